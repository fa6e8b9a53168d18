import {
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Pair,
  type ParsedNode,
  parseDocument,
  stringify,
} from 'yaml'
import { lineEndOf, withLineEnds } from '../../shared/text.js'
import type { Format, KeyPath } from './format.js'
import { columnOf } from './lines.js'
import { outlineYaml } from './yaml-outline.js'

type Member = Pair<ParsedNode, ParsedNode | null> | ParsedNode

const OPTIONS = { merge: true, logLevel: 'error', prettyErrors: false } as const

/** Splices the text at the places that `yaml` finds, because printing a whole document would reformat it. */
export const yamlFormat: Required<Format> = {
  name: 'YAML',
  outline: outlineYaml,
  parse(text, fail) {
    const document = parseDocument(text, OPTIONS)
    const [error] = document.errors
    if (error) throw fail(error.code === 'MULTIPLE_DOCS' ? 'it holds several documents' : error.message, error.pos[0])
    try {
      return document.toJS({ maxAliasCount: 10_000 }) ?? undefined
    } catch (cause) {
      throw fail((cause as Error).message, 0)
    }
  },
  set(text, keys, value) {
    const parent = nodeAt(text, keys.slice(0, -1))
    if (keys.length === 0) return insertLines(text, text.length, block(value, text, 0))
    if (!isCollection(parent)) return text
    const member = memberOf(parent, keys.at(-1))
    if (member && !isNode(member)) return replaceValue(text, member, value, parent.flow)
    const added = isMap(parent) ? { [String(keys.at(-1))]: value } : [value]
    const last = parent.items.at(-1) as Member | undefined
    if (!parent.flow) {
      return insertLines(text, endOf(last ?? parent), block(added, text, columnOf(text, parent.range[0])))
    }
    const place = last ? endOf(last) : parent.range[0] + 1
    return text.slice(0, place) + (last ? ', ' : '') + inline(added).slice(1, -1) + text.slice(place)
  },
  remove(text, keys) {
    const parent = nodeAt(text, keys.slice(0, -1))
    const member = parent && memberOf(parent, keys.at(-1))
    if (!isCollection(parent) || !member) return text
    const start = (isNode(member) ? member : member.key).range[0]
    if (/(?:^|\s)#/.test(text.slice(start, nextLine(text, endOf(member))))) return text
    if (parent.flow) {
      const [before, after] = [text.slice(0, start), text.slice(endOf(member))]
      return /^\s*,/.test(after) ? before + after.replace(/^\s*,\s*/, '') : before.replace(/,\s*$/, '') + after
    }
    const lineStart = start - columnOf(text, start)
    const hasOwnLine = (isSeq(parent) ? /^\s*-\s*$/ : /^\s*$/).test(text.slice(lineStart, start))
    return hasOwnLine ? text.slice(0, lineStart) + text.slice(nextLine(text, endOf(member))) : text
  },
}

function replaceValue(text: string, pair: Exclude<Member, ParsedNode>, value: unknown, inFlow = false): string {
  const [start, keyEnd] = pair.key.range
  const old = pair.value
  const isOneLine = typeof value === 'string' ? !value.includes('\n') : typeof value !== 'object' || value === null
  const hasValue = old && old.range[1] > old.range[0]
  if (inFlow) {
    const lead = hasValue ? text.slice(0, old.range[0]) : `${text.slice(0, keyEnd)}: `
    return lead + inline([value]).slice(1, -1) + text.slice(old?.range[1] ?? keyEnd)
  }
  if (hasValue && isOneLine && !text.slice(keyEnd, old.range[1]).includes('\n')) {
    return text.slice(0, old.range[0]) + stringify(value, { lineWidth: 0 }).trimEnd() + text.slice(old.range[1])
  }
  const [firstLine = '', ...lines] = block({ key: value }, text, columnOf(text, start)).trimStart().split('\n')
  const end = nextLine(text, endOf(pair))
  const comment = /\s+#.*/.exec(text.slice(endOf(pair), end))?.[0] ?? ''
  const printed = [firstLine.slice('key'.length) + comment, ...lines].join('\n')
  return text.slice(0, keyEnd) + withLineEnds(printed, lineEndOf(text)) + text.slice(end)
}

function nodeAt(text: string, keys: KeyPath): ParsedNode | null | undefined {
  let node: ParsedNode | null | undefined = parseDocument(text, OPTIONS).contents
  for (const key of keys) {
    const member: Member | undefined = node ? memberOf(node, key) : undefined
    node = isNode(member) ? member : member?.value
  }
  return node
}

function memberOf(node: ParsedNode, key: string | number | undefined): Member | undefined {
  if (isSeq(node)) return node.items[Number(key)]
  return isMap(node) ? node.items.find((pair) => isScalar(pair.key) && String(pair.key.value) === key) : undefined
}

/** Where a member's own text ends, before any comments that follow it. */
function endOf(member: Member): number {
  if (!isNode(member)) {
    const { key, value } = member
    return value && value.range[1] > value.range[0] ? endOf(value) : key.range[1]
  }
  const last = isCollection(member) && !member.flow ? (member.items.at(-1) as Member | undefined) : undefined
  return last ? endOf(last) : member.range[1]
}

function insertLines(text: string, after: number, lines: string): string {
  const place = nextLine(text, after)
  const lineBreak = place > 0 && text[place - 1] !== '\n' ? '\n' : ''
  return text.slice(0, place) + withLineEnds(lineBreak + lines, lineEndOf(text)) + text.slice(place)
}

function nextLine(text: string, offset: number): number {
  return offset === 0 ? 0 : text.indexOf('\n', offset - 1) + 1 || text.length
}

function block(value: unknown, text: string, column: number): string {
  const indent = /:[ \t]*\r?\n( +)[^\s#-]/.exec(text)?.[1]?.length ?? 2
  const indentSeq = !/^( *)[^\s#-].*:[ \t]*\r?\n\1- /m.test(text)
  const printed = stringify(value, { indent, indentSeq, lineWidth: 0, aliasDuplicateObjects: false })
  return printed.replace(/^(?=.)/gm, ' '.repeat(column))
}

function inline(value: unknown): string {
  const options = { collectionStyle: 'flow', flowCollectionPadding: false, lineWidth: 0, blockQuote: false } as const
  const printed = stringify(value, options).trimEnd()
  return printed.includes('\n') ? JSON.stringify(value) : printed
}
