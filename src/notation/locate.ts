import { bounded, checkText, newClock } from '../shared/data-limits.js'
import type { Source } from '../shared/errors.js'
import { withoutBom } from '../shared/text.js'
import { detectNotation, detectStructured } from './detect.js'
import { bodiesOf, withoutBodies } from './document/bodies.js'
import { findTrees } from './document/find-trees.js'
import type { NamedBlock } from './document/named-blocks.js'
import type { ReadOptions } from './options.js'
import { type Block, textOfBlock, unreadable } from './source-block.js'
import { tidy } from './tidy/tidy.js'
import { type Notation, requireNotation } from './tree.js'

export interface Located {
  block: Block
  notation: Notation
}

/** What an input consists of. */
export interface Survey {
  trees: Located[]
  /** The blocks that are files' contents. */
  bodies: NamedBlock[]
  /** The input without them. */
  rest: Source
  hasFences: boolean
  /** It is an answer with code that has lost its fences. */
  isFromScreen?: boolean
}

export function survey(given: Source, options: ReadOptions, clock = newClock()): Survey {
  if (options.from !== undefined) requireNotation(options.from)
  checkText(given.text, given.file)
  return bounded({ file: given.file }, given.text.length, () => partsOf(given, options), clock)
}

function partsOf(given: Source, options: ReadOptions): Survey {
  const nul = given.text.indexOf('\0')
  if (nul >= 0) throw unreadable('the input is binary, not text', { source: given, offset: nul }, 'give a text file')
  const hasFences = /```|~~~/.test(given.text) && !detectStructured(withoutBom(given.text))
  const bodies = hasFences ? bodiesOf(given) : []
  const rest = withoutBodies(given, bodies)
  const found = locateTrees(rest, options, bodies.length > 0)
  if (found.trees.length > 0 || bodies.length === 0 || options.fill) return { ...found, bodies, rest, hasFences }
  // A tree may have a file's name over it, as a spec has.
  const named = locateTrees(given, options, false)
  const isTree = ({ notation }: Located): boolean => notation === options.from || /diagram|spec|dirtt/.test(notation)
  const isOnlyTrees = named.trees.length === bodies.length && named.trees.every(isTree)
  return isOnlyTrees ? { ...named, bodies: [], rest: given, hasFences } : { ...found, bodies, rest, hasFences }
}

export function isSpec(source: Source, options: ReadOptions): boolean {
  if (options.from === 'spec') return true
  return (
    /^\ufeff?tree:/m.test(source.text) &&
    survey(source, { ...options, onWarning: undefined }).trees[0]?.notation === 'spec'
  )
}

export function locateTrees(
  given: Source,
  { from, label, onWarning }: ReadOptions,
  hasBodies: boolean,
): Pick<Survey, 'trees' | 'isFromScreen'> {
  const named = from === 'markdown' ? undefined : (from ?? (label === undefined ? undefined : 'shorthand'))
  const structured = detectStructured(withoutBom(given.text))
  const isStructured = /json|dirtt|oneline|shorthand/.test(named ?? structured ?? '')
  const text = (named ?? structured) === 'spec' ? withoutBom(given.text) : tidy(given, isStructured, onWarning)
  const source = { ...given, text }
  const mayBeDocument = named === undefined || named === 'diagram' || named === 'indent' || /^(?:```|~~~)/m.test(text)
  const { trees, isFromScreen } = mayBeDocument
    ? findTrees(source, hasBodies)
    : { trees: [{ source, start: 0, end: text.length }] }
  return {
    trees: trees.map((block) => ({ block, notation: named ?? detectNotation(textOfBlock(block)) })),
    isFromScreen,
  }
}
