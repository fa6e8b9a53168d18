import type { AST } from 'toml-eslint-parser'
import { checkData } from '../../shared/data-limits.js'
import { deletion, insertion, linesBelow, nextLine, type Splice } from '../splice.js'
import { type Collection, meaningOf, type WrittenEntry } from '../written.js'
import { appended, type CommaList, endOfContent, lineLike, removed, withCommas } from './comma-list.js'
import type { EditableFormat, Fail, KeyPath } from './format.js'
import { JSON_NUMBER } from './json.js'
import { columnOf, commentsAbove, endOfSection, indented, isFirstOnLine, marginAt } from './lines.js'
import { outlineToml, parseToml } from './toml-outline.js'
import { inlineMembers, isSection, printInline, printPair, printSections } from './toml-print.js'
import { readToml, type Site } from './toml-read.js'

const OTHER_LITERAL =
  /^(?:0x[\da-fA-F]+|0o[0-7]+|[1-9]\d*(?:_\d+)+|\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\d(?:Z|[+-]\d\d:\d\d)?)?)$/

export const tomlFormat: EditableFormat = {
  name: 'TOML',
  outline: outlineToml,
  takesSpelling: (yaml) => JSON_NUMBER.test(yaml) || OTHER_LITERAL.test(yaml),
  open(text, fail) {
    const program = parse(text, fail)
    const root = readToml(text, program)
    checkData(meaningOf(root.written))
    const find = (keys: KeyPath): Site | undefined =>
      keys.reduce<Site | undefined>((site, key) => site?.children.get(key), root)
    return {
      root: root.written,
      set(keys, value) {
        const [start, end] = find(keys)?.node?.range ?? []
        return start === undefined || end === undefined ? [] : [{ start, end, text: printInline(value) }]
      },
      add(keys, members) {
        const site = find(keys) as Site
        if (site.node) return addInline(text, site.node, members)
        const path = keys.map(String)
        if (members.kind === 'map') return addToTable(text, site, path, members.entries)
        return members.items.every(({ kind }) => kind === 'map')
          ? sectionsAfter(text, site, printSections(path, members))
          : []
      },
      remove(keys) {
        const [parent, site] = [find(keys.slice(0, -1)), find(keys)]
        if (!parent || !site) return []
        const splices = parent.node
          ? removeInline(text, parent.node, site)
          : site.statements.map((one) => removeStatement(text, one))
        const hasComment = ({ start, end }: Splice): boolean =>
          program.comments.some(({ range }) => range[0] >= start && range[0] < end)
        return splices.some(hasComment) ? [] : splices
      },
    }
  },
}

function parse(text: string, fail: Fail): AST.TOMLProgram {
  try {
    return parseToml(text)
  } catch (error) {
    const { message, index } = error as Error & { index?: number }
    if (index === undefined) throw error
    // A value that is missing is noticed only on a later line.
    const before = endOfContent(text, index)
    throw fail(message, text[before - 1] === '=' ? before : index)
  }
}

function addInline(text: string, node: AST.TOMLContentNode, members: Collection): Splice[] {
  const list = listOf(text, node)
  const printed = inlineMembers(members)
  const model = list.items.findLast(({ start }) => isFirstOnLine(text, start))
  const isOneLine = !text.slice(list.items.at(-1)?.end ?? list.start, list.end).includes('\n')
  const like = model ?? (isOneLine ? undefined : list.items[0])
  if (list.items.length > 0) return appended(text, list, printed, like ? lineLike(text, like) : ' ')
  if (isOneLine)
    return [{ start: list.start, end: list.end, text: printInline({ ...members, text: undefined }).slice(1, -1) }]
  const margin = `${marginAt(text, list.start)}    `
  return [insertion(endOfContent(text, list.end), printed.map((member) => `\n${margin}${member},`).join(''))]
}

/** A table that holds inline tables, as Cargo's `[dependencies]` does, gets more of those. */
function addToTable(text: string, site: Site, path: string[], entries: WrittenEntry[]): Splice[] {
  const isInline = site.prefix || [...site.children.values()].some(({ node }) => node?.type === 'TOMLInlineTable')
  const inner = entries.filter(({ value }) => !(isInline && path.length > 0) && isSection(value))
  const pairs = entries.filter((entry) => !inner.includes(entry))
  const sections = inner.flatMap(({ key, value }) => printSections([...path, key], value))
  if (pairs.length === 0) return sectionsAfter(text, site, sections)

  const lines = pairs.map((entry) => printPair(entry, site.prefix)).join('\n')
  const last = site.header?.body.at(-1) ?? site.statements.findLast(({ type }) => type === 'TOMLKeyValue')
  if (last?.parent.type === 'TOMLInlineTable') return [insertion(last.range[1], `, ${lines.replaceAll('\n', ', ')}`)]
  const above = last ?? site.header
  if (above) {
    return [
      linesBelow(text, above.range[1], indented(lines, marginAt(text, above.range[0]))),
      ...sectionsAfter(text, site, sections),
    ]
  }
  if (path.length > 0) return sectionsAfter(text, site, printSections(path, { kind: 'map', entries }))
  const first = site.statements[0]?.range[0]
  if (first === undefined) return [linesBelow(text, text.length, [lines, ...sections].join('\n\n'))]
  const top = first - columnOf(text, first) - commentsAbove(text, first).length
  return [insertion(top, `${lines}\n\n`), ...sectionsAfter(text, site, sections)]
}

function sectionsAfter(text: string, { statements }: Site, sections: string[]): Splice[] {
  if (sections.length === 0) return []
  const last = statements.findLast(({ type }) => type === 'TOMLTable')
  const end = last ? endOfSection(text, last.range[1]) : text.length
  const gap = /(?:^|\n\s*\n)$/.test(text.slice(0, nextLine(text, end))) ? '' : '\n'
  return [linesBelow(text, end, gap + sections.join('\n\n'))]
}

function removeInline(text: string, parent: AST.TOMLContentNode, { node, statements }: Site): Splice[] {
  const list = listOf(text, parent)
  const index = list.items.findIndex(({ start }) => start === (statements[0] ?? node)?.range[0])
  return statements.length > 1 || index < 0 ? [] : removed(text, list, index)
}

/** A section takes the blank line above it along. */
function removeStatement(text: string, { type, range, parent }: Site['statements'][number]): Splice {
  if (parent.type === 'TOMLInlineTable') return deletion(range[0], range[0])
  const start =
    type === 'TOMLTable' ? nextLine(text, endOfContent(text, range[0])) : range[0] - columnOf(text, range[0])
  return deletion(start, nextLine(text, range[1]))
}

function listOf(text: string, node: AST.TOMLContentNode): CommaList {
  const members = node.type === 'TOMLArray' ? node.elements : node.type === 'TOMLInlineTable' ? node.body : []
  const items = members.map(({ range: [start, end] }) => ({ start, end }))
  return withCommas(text, node.range[0] + 1, node.range[1] - 1, items)
}
