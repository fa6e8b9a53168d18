import { dataOfBlock, type Format, type Place, rootBlock } from './format.js'
import { lengthWithoutSpace } from './lines.js'

/** A line that is no comment, with those that a backslash joins to it. */
const LOGICAL_LINE = /^([ \t]*)([^ \t\r\n#](?:\\\r?\n|[^\n])*)/gm
const PACKAGE = /^[a-z\d][\w.-]*(?=\s*(?:$|[[(<>=!~;@\\]|--))/i
const SINGLE_OPTION = /^(?:-i|--index-url)\b/
const OPTION_OR_PLACE = /^(?:-|\.|[\w+]+:|[\w.${}-]*\/)/

/** pip's requirements files. A package is known by its name; an option, path or address by all of its text. */
export const requirementsFormat: Format = {
  name: 'requirements file',
  outline(text) {
    const places: Place[] = []
    for (const { 1: margin = '', 2: line = '', index } of text.matchAll(LOGICAL_LINE)) {
      const written = line.slice(0, lengthWithoutSpace(line.split(/[ \t]#/)[0] ?? ''))
      const identity = identify(written)
      if (!identity) return undefined
      const start = index + margin.length
      const value = written.slice(identity.length).replace(/[\s\\]+/g, '')
      const { key, variant } = identity
      places.push({ key, variant, start, valueStart: start + identity.length, end: start + written.length, value })
    }
    const root = rootBlock(text, 'map', places)
    return { root, data: dataOfBlock(root) }
  },
}

/** `length` is that of the name with which the line starts. */
function identify(line: string): { key: string; variant?: string; length: number } | undefined {
  const name = PACKAGE.exec(line)?.[0]
  const variant = /;([^\\]*)/.exec(line)?.[1]?.replace(/[\s"']+/g, '')
  const named = name ?? /[#&]egg=([\w.-]+)/.exec(line)?.[1]
  if (named) return { key: named.toLowerCase().replace(/[-_.]+/g, '-'), variant, length: name?.length ?? 0 }
  if (SINGLE_OPTION.test(line)) return { key: '--index-url', length: 0 }
  return OPTION_OR_PLACE.test(line) ? { key: line.replace(/\s+/g, ' '), length: 0 } : undefined
}
