import { isAlias, isCollection, isMap, isNode, isSeq, type Pair, type ParsedNode, parseDocument, visit } from 'yaml'
import { checkData } from '../../shared/data-limits.js'
import { overLimit } from '../../shared/limits.js'
import { checkYaml } from '../../shared/yaml-limits.js'
import { deletion, insertion, linesBelow, nextLine, type Splice } from '../splice.js'
import { type Collection, meaningOf, type Written } from '../written.js'
import { appended, type CommaList, lineLike, removed, withCommas } from './comma-list.js'
import type { EditableFormat, Fail, KeyPath } from './format.js'
import { columnOf, hanging, indented, isFirstOnLine } from './lines.js'
import { MOST_TOKENS, outlineYaml } from './yaml-outline.js'
import { afterKey, flowMembers, isRetyped, printBlock, printFlow, styleOf, type YamlStyle } from './yaml-print.js'
import { keyOf, readYaml } from './yaml-read.js'

type ParsedPair = Pair<ParsedNode, ParsedNode | null>
type Member = ParsedPair | ParsedNode
type Parent = ParsedNode & { flow?: boolean; items: unknown[] }

/** The library's own search for doubled keys is quadratic. */
const OPTIONS = { uniqueKeys: false, logLevel: 'error', prettyErrors: false } as const

/** Splices the text at the places that `yaml` finds, because printing a whole document would reformat it. */
export const yamlFormat: EditableFormat = {
  name: 'YAML',
  outline: outlineYaml,
  takesSpelling: () => true,
  isMisread: isRetyped,
  open(text, fail) {
    const top = parse(text, fail)
    const root = readYaml(text, top)
    checkData(meaningOf(root))
    const style = styleOf(text)
    const find = (keys: KeyPath): [Parent?, Member?] => {
      const parent = keys
        .slice(0, -1)
        .reduce<ParsedNode | null | undefined>((node, key) => valueIn(memberOf(text, node, key)), top)
      return isCollection(parent) ? [parent, memberOf(text, parent, keys.at(-1))] : []
    }
    return {
      root: root.kind === 'scalar' && root.value === null ? undefined : root,
      set(keys, value) {
        if (keys.length === 0)
          return value.kind === 'scalar' ? [] : [linesBelow(text, text.length, printBlock(value, style))]
        const [parent, member] = find(keys)
        // The key comes from a `<<`, and is overridden here.
        if (parent && !member)
          return addMembers(text, parent, { kind: 'map', entries: [{ key: String(keys.at(-1)), value }] }, style)
        if (isNode(member)) return [{ start: member.range[0], end: member.range[1], text: printFlow(value) }]
        return member ? [replaceValue(text, member, value, style, parent?.flow)] : []
      },
      add(keys, members) {
        const parent = keys.length > 0 ? valueIn(find(keys)[1]) : top
        return isCollection(parent) ? addMembers(text, parent, members, style) : []
      },
      remove(keys) {
        const [parent, member] = find(keys)
        return parent && member ? removeMember(text, parent, member) : []
      },
    }
  },
}

function parse(text: string, fail: Fail): ParsedNode | null {
  checkYaml(text, MOST_TOKENS)
  const document = parseDocument(text, OPTIONS)
  const [error] = document.errors
  if (error?.code === 'RESOURCE_EXHAUSTION') throw overLimit('depth')
  if (error) throw fail(error.code === 'MULTIPLE_DOCS' ? 'it holds several documents' : error.message, error.pos[0])
  const anchors = new Set<string | undefined>()
  visit(document, {
    Node(_, node) {
      if (isAlias(node) && !anchors.has(node.source))
        throw fail(`the alias *${node.source} has no anchor`, node.range?.[0] ?? 0)
      anchors.add(node.anchor)
      const seen = new Set<string>()
      for (const { key } of isMap(node) ? (node.items as ParsedPair[]) : []) {
        const name = keyOf(text, key)
        if (seen.has(name) && name !== '<<') throw fail(`"${name}" is given twice`, key.range[0])
        seen.add(name)
      }
    },
  })
  return document.contents
}

function replaceValue(text: string, pair: ParsedPair, value: Written, style: YamlStyle, inFlow = false): Splice {
  const [start, keyEnd] = pair.key.range
  const old = pair.value
  const hasValue = old && old.range[1] > old.range[0]
  const oldStart = hasValue ? (old.tag ? text.indexOf('!', keyEnd) : old.range[0]) : keyEnd
  const end = old?.range[1] ?? keyEnd
  if (inFlow) return { start: oldStart, end, text: (hasValue ? '' : ': ') + printFlow(value) }
  const printed = hanging(afterKey(value, style), ' '.repeat(columnOf(text, start)))
  if (hasValue && !printed.includes('\n') && !text.slice(keyEnd, end).includes('\n')) {
    return { start: oldStart, end, text: printed.trimStart() }
  }
  const lineEnd = nextLine(text, endOf(pair))
  const comment = /[ \t]+#[^\r\n]*/.exec(text.slice(endOf(pair), lineEnd))?.[0] ?? ''
  return { start: keyEnd, end: lineEnd, text: `:${printed}\n`.replace('\n', () => `${comment}\n`) }
}

function addMembers(text: string, parent: Parent, members: Collection, style: YamlStyle): Splice[] {
  const last = parent.items.at(-1) as Member | undefined
  if (!parent.flow) {
    const lines = indented(printBlock(members, style), ' '.repeat(columnOf(text, parent.range[0])))
    return [linesBelow(text, endOf(last ?? parent), lines)]
  }
  const list = listOf(text, parent)
  const model = list.items.at(-1)
  if (!model) return [insertion(list.start, flowMembers(members).join(', '))]
  if (isFirstOnLine(text, model.start)) return appended(text, list, flowMembers(members), lineLike(text, model))
  return [insertion(model.end, `, ${flowMembers(members).join(', ')}`)]
}

function removeMember(text: string, parent: Parent, member: Member): Splice[] {
  const start = startOf(text, member)
  const end = nextLine(text, endOf(member))
  if (/(?:^|\s)#/.test(text.slice(start, end))) return []
  if (parent.flow) return removed(text, listOf(text, parent), parent.items.indexOf(member))
  const lineStart = start - columnOf(text, start)
  const hasOwnLine = (isSeq(parent) ? /^\s*-\s*$/ : /^\s*$/).test(text.slice(lineStart, start))
  return hasOwnLine ? [deletion(lineStart, end)] : []
}

function listOf(text: string, { range, items }: Parent): CommaList {
  const spans = (items as Member[]).map((item) => ({ start: startOf(text, item), end: endOf(item) }))
  return withCommas(text, range[0] + 1, range[1] - 1, spans)
}

function memberOf(
  text: string,
  node: ParsedNode | null | undefined,
  key: string | number | undefined,
): Member | undefined {
  if (isSeq(node)) return node.items[Number(key)]
  return isMap(node) ? node.items.find((pair) => keyOf(text, pair.key) === key) : undefined
}

function valueIn(member: Member | undefined): ParsedNode | null | undefined {
  return isNode(member) ? member : member?.value
}

function startOf(text: string, member: Member): number {
  const node = isNode(member) ? member : member.key
  return node.tag ? text.lastIndexOf('!', node.range[0]) : node.range[0]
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
