import { MAX_NODES, overLimit } from '../../shared/limits.js'
import type { Branch } from '../builder.js'
import { hasExtension } from '../kinds.js'
import { type Block, type Line, linesOf } from '../source-block.js'
import { noteDropped, type Reading } from './contract.js'
import { type Entry, readEntry } from './entry.js'
import { isPromptOrFooter, isProse, isWindowsRoot } from './noise.js'
import { habitsOf, type Prefix, readPrefix } from './prefix.js'

interface Row {
  prefix: Prefix
  entry: Entry
  offset: number
  parent?: Row
  firstChild?: Row
  branch?: Branch
}

/** Reads diagrams and indented lists alike: an entry's parent is the nearest line above that starts further left. */
export function readOutline(block: Block, reading: Reading): void {
  const { builder } = reading
  const rows = readRows(block, reading)
  findParents(rows)
  const isWindows = isWindowsListing(rows)
  const repeatsPaths = rows.every(repeatsParent)
  for (const row of rows) {
    const { entry, parent, prefix, firstChild } = row
    // A remark in brackets that has children is the only name their folder has.
    if (entry.isEllipsis && firstChild && /^[([].*\w/.test(entry.comment)) entry.name = entry.comment
    if (!entry.name) {
      row.branch = parent?.branch
      continue
    }
    let { name, type } = entry
    if (!parent && !entry.isQuoted) name = rootName(name)
    if (parent && repeatsPaths) name = name.slice(parent.entry.name.replace(/\/$/, '').length + 1)
    if (isWindows && parent) type = prefix.connector === undefined ? 'file' : 'dir'
    // `tree -l` lists what is behind a link; a folder is the nearest we can make.
    if (firstChild) type = 'dir'
    const at = { source: block.source, offset: row.offset }
    const facts = { at, type, slashed: entry.slashed, target: type === 'link' ? entry.target : undefined }
    row.branch = builder.add(parent?.branch ?? builder.root, name, facts)
  }
}

function readRows(block: Block, reading: Reading): Row[] {
  const lines = withoutMargin(linesOf(block).filter(({ text }) => text.trim() !== ''))
  const habits = habitsOf(lines.map(({ text }) => text))
  const isDrawn = lines.some(({ text }) => readPrefix(text, habits).isDrawn)
  const header = lines.slice(0, 6).findIndex(({ text }) => isWindowsRoot(text.trimStart()))
  const rows: Row[] = []
  let commentColumn = Infinity
  for (const [index, line] of lines.entries()) {
    const prefix = readPrefix(line.text, habits)
    const text = line.text.slice(prefix.length)
    const at = { source: block.source, offset: line.offset + prefix.length }
    if (rows.length > MAX_NODES) throw overLimit('nodes', { at })
    if (text === '') continue
    const entry = index === header ? { name: text.trimEnd(), comment: '' } : readEntry(text)
    const isBare = prefix.connector === undefined
    const continuesComment = isBare && prefix.column >= commentColumn && (isDrawn || !looksLikeAName(entry))
    const isSentence = isBare && (isDrawn || prefix.column === 0) && header < 0 && isProse(entry.name, text)
    const isNoise =
      index < header || (!prefix.isDrawn && isPromptOrFooter(line.text.trimStart())) || continuesComment || isSentence
    if (isNoise || entry.comment.trim()) noteDropped(reading, at, isNoise ? text : entry.comment)
    if (isNoise || (!entry.name && !entry.isEllipsis)) continue
    rows.push({ prefix, entry, offset: at.offset })
    commentColumn = entry.comment.trim()
      ? prefix.column + Math.max(text.trimEnd().length - entry.comment.trimStart().length, 8)
      : Infinity
  }
  return rows
}

/** A tree in a source comment or a Markdown quote has the same marks before every line. */
function withoutMargin(lines: Line[]): Line[] {
  const margin = /^\s*(?:\/\/[/!]?|[#*>])(?=\s|$)/
  if (!lines.every(({ text }) => margin.test(text)) || !lines.some(({ text }) => /[├└]|[|`]--/.test(text))) return lines
  return lines.map((line) => ({ ...line, text: line.text.replace(margin, (marks) => ' '.repeat(marks.length)) }))
}

function looksLikeAName({ name, slashed }: Entry): boolean {
  return slashed === true || (hasExtension(name) && !name.includes(' '))
}

function findParents(rows: Row[]): void {
  const open: Row[] = []
  for (const row of rows) {
    // A bare `...` lines up with nothing in particular, so it closes no folder.
    const isLoose = row.entry.isEllipsis && row.prefix.connector === undefined
    const above = open.at(-1)
    if (isLoose && !(above && isInside(row, above))) continue
    while (open.length > 0 && !isInside(row, open.at(-1) as Row)) open.pop()
    row.parent = open.at(-1)
    if (row.parent) row.parent.firstChild ??= row
    open.push(row)
  }
}

function isInside({ prefix: inner }: Row, { prefix: outer, entry, firstChild }: Row): boolean {
  const haveConnectors = outer.connector !== undefined && inner.connector !== undefined
  const indent = haveConnectors ? (inner.connector ?? 0) - (outer.connector ?? 0) : inner.column - outer.column
  const mayBeFolder = !hasExtension(entry.name)
  // Some people show depth by the length of the dashes alone.
  if (haveConnectors && indent === 0) {
    return mayBeFolder && inner.glyphs.length - outer.glyphs.length >= (outer.isDrawn ? 2 : 1)
  }
  if (indent !== 1 || !outer.isDrawn) return indent > 0
  // Hand-drawn lines are often a column off. So small a step counts only where it is the one that the folder uses.
  return haveConnectors && mayBeFolder && (!firstChild || firstChild.prefix.connector === inner.connector)
}

/** Windows `tree` gives folders a connector of three dashes, and files none. */
function isWindowsListing(rows: Row[]): boolean {
  const inner = rows.filter((row) => row.parent && !row.entry.isEllipsis)
  const connected = inner.filter(({ prefix }) => prefix.connector !== undefined)
  const isGlued = ({ prefix }: Row): boolean =>
    /^[├└+\\][─-]+$/.test(prefix.glyphs) && prefix.column === (prefix.connector ?? 0) + prefix.glyphs.length
  const hasDrive = !rows[0]?.entry.isQuoted && isWindowsRoot(rows[0]?.entry.name ?? '')
  const hasBareFiles = connected.length < inner.length
  const connectsFiles = connected.some(
    ({ entry, firstChild }) => !firstChild && /^[^.].*\.[a-z]{1,4}$/.test(entry.name),
  )
  const signs = [hasDrive, hasBareFiles, connected.length > 0 && !connectsFiles].filter(Boolean)
  return connected.every(isGlued) && signs.length >= 2
}

/** `tree -f` starts each name with its parent's whole path. */
function repeatsParent({ entry, parent }: Row): boolean {
  if (!parent || entry.isEllipsis) return true
  const start = `${parent.entry.name.replace(/\/$/, '')}/`
  return entry.name.startsWith(start) && entry.name !== start
}

/** A root on someone's drive or in their home folder stands for a folder of that name here. */
function rootName(name: string): string {
  if (/^[A-Z]:(?:$|[./\\])/i.test(name)) return name.slice(2).split(/[\\/]/).findLast(Boolean) ?? '.'
  return name.replace(/^~(?:\/|$)/, './')
}
