import { SaxesParser } from 'saxes'
import { checkCount, MAX_VALUES } from '../../shared/data-limits.js'
import type { Spot } from '../../shared/errors.js'
import { MAX_DEPTH, MAX_NODES, overLimit } from '../../shared/limits.js'
import { type Block, textOfBlock, unreadable } from '../source-block.js'

export interface Element {
  name: string
  attributes: Record<string, string | undefined>
  children: Element[]
  at: Spot
}

/** saxes never fetches a DOCTYPE and knows no entities but XML's own five. */
export function parseXml(block: Block): Element {
  const whole = textOfBlock(block)
  const text = whole.trimStart()
  const spot = (offset: number): Spot => ({
    source: block.source,
    offset: block.start + whole.length - text.length + offset,
  })
  checkCount(text, /=/g, 'attributes', MAX_VALUES, { file: block.source.file })
  const parser = new SaxesParser({ position: false, xmlns: false })
  const document: Element = { name: '', attributes: {}, children: [], at: spot(0) }
  const open = [document]
  let count = 0
  parser.on('error', ({ message }) => {
    const hint = message.includes('entity')
      ? 'entities are never expanded: write the text itself, and & as &amp;'
      : 'mend the XML here'
    throw unreadable(
      `invalid XML: ${message.replace(/\.$/, '')}`,
      spot(Math.min(text.length, Math.max(0, parser.position - 1))),
      hint,
    )
  })
  parser.on('opentag', ({ name, attributes }) => {
    const element: Element = { name, attributes, children: [], at: spot(text.lastIndexOf('<', parser.position - 1)) }
    if (open.length > MAX_DEPTH + 1) throw overLimit('depth', { at: element.at })
    if (count++ > MAX_NODES) throw overLimit('nodes', { at: element.at })
    open.at(-1)?.children.push(element)
    open.push(element)
  })
  parser.on('closetag', () => open.pop())
  parser.write(text).close()
  return document.children[0] as Element
}
