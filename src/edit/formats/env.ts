import { dataOfBlock, type Format, type Place, rootBlock } from './format.js'
import { linesOf } from './lines.js'

const NAME = /^(?:export[ \t]+)?([\w.-]+)(?:[ \t]*=(?:[ \t]+(?=[^ \t#]))?|$)/
/** A quoted value may span lines. A bare one ends at a `#` that follows a space. */
const VALUE = /"(?:\\[\s\S]|[^"\\])*"|'[^']*'|`[^`]*`|(?!["'`])(?:[^ \t\r\n]|[ \t]+(?=[^ \t\r\n#]))*/y
const REST = /[ \t]*(?:#|\r?\n|$)/y

/** `.env` files: `NAME=value`, with or without `export` and quotes. */
export const envFormat: Format = {
  name: 'env file',
  outline(text) {
    const places: Place[] = []
    for (const { text: line, start } of linesOf(text)) {
      if (line === '' || line.startsWith('#') || start < (places.at(-1)?.end ?? 0)) continue
      const [head, key] = NAME.exec(line) ?? []
      if (head === undefined) return undefined
      const valueStart = start + head.length
      const written = matchAt(VALUE, text, valueStart)
      if (written === undefined || matchAt(REST, text, valueStart + written.length) === undefined) return undefined
      // Quotes around anything but a plain word may change its meaning.
      const value = written.replace(/^(["'])([\w.,:/@+-]*)\1$/, '$2')
      places.push({ key, start, valueStart, end: valueStart + written.length, value })
    }
    const root = rootBlock(text, 'map', places)
    return { root, data: dataOfBlock(root) }
  },
}

function matchAt(sticky: RegExp, text: string, offset: number): string | undefined {
  sticky.lastIndex = offset
  return sticky.exec(text)?.[0]
}
