import type { Spot } from '../../shared/errors.js'
import { MAX_NODES, overLimit } from '../../shared/limits.js'
import type { Branch } from '../branch.js'
import { hasExtension } from '../kinds.js'
import { type Block, type Line, linesOf } from '../source-block.js'
import { CONNECTOR } from '../tidy/tidy.js'
import { type Columns, readColumns } from './columns.js'
import { noteDropped, type Reading } from './contract.js'
import { type Entry, readEntry } from './entry.js'
import { evidenceIn, isCopyButton, isPromptOrFooter, isProse, isTitle, isWindowsRoot } from './noise.js'
import { type Habits, habitsOf, type Prefix, readPrefix } from './prefix.js'
import { examineDropped } from './suspicion.js'

/** A line of a diagram or an indented list that names something. */
export interface Row {
  prefix: Prefix
  entry: Entry
  at: Spot
  /** Its prefix has no two spaces in a row. */
  isTight: boolean
  parent?: Row
  firstChild?: Row
  lastChild?: Row
  branch?: Branch
}

type Listed = Line & Pick<Columns, 'type'>

const TABLE_RULE = /^\s*\|(?:\s*:?-+:?\s*\|){2,}\s*$/
/** A command, or the language that a chat shows above a block. */
const LEAD_IN = /^(?:(?:tree|ls|exa|eza|lsd)(?: .*)?|text|plaintext|bash|shell|sh|Copy|Edit|Code)$|^Permissions +Size /

export function readRows(block: Block, reading: Reading): Row[] {
  const lines = withoutMargin(linesOf(block).filter(({ text }) => text.trim() !== '')).map(afterColumns)
  const habits = habitsOf(lines.map(({ text }) => text))
  const isDrawn = lines.some(({ text }) => readPrefix(text, habits).isDrawn)
  const drive = lines.slice(0, 6).findIndex(({ text }) => isWindowsRoot(text.trimStart()))
  const first = drive >= 0 ? drive : leadLength(lines, habits, isDrawn)
  const rows: Row[] = []
  let commentColumn = Infinity
  for (const [index, line] of lines.entries()) {
    const prefix = readPrefix(line.text, habits)
    const text = line.text.slice(prefix.length)
    const at = { source: block.source, offset: line.offset + prefix.length }
    if (rows.length > MAX_NODES) throw overLimit('nodes', { at })
    if (text === '') continue
    const entry = index === drive ? { name: text.trimEnd(), comment: '' } : readEntry(text)
    if (line.type && line.type !== 'link') entry.type = line.type
    if (line.type) reading.builder.evidence.isExact = true
    const isBare = prefix.connector === undefined
    const isInColumn = prefix.column >= commentColumn && (isDrawn || !looksLikeAName(entry))
    const continuesComment = isBare && (isInColumn || (!isDrawn && wrapsBullet(rows.at(-1), prefix, entry)))
    const isSentence = isBare && (isDrawn || prefix.column === 0) && drive < 0 && isProse(entry.name, text)
    const isAround =
      index < first ||
      TABLE_RULE.test(line.text) ||
      (!prefix.isDrawn && (isPromptOrFooter(line.text.trimStart()) || isCopyButton(line.text)))
    if (isAround) Object.assign(reading.builder.evidence, evidenceIn(line.text.trim()))
    const isNoise = isAround || continuesComment || isSentence
    if (isNoise || entry.comment.trim()) noteDropped(reading, at, isNoise ? text : entry.comment)
    if (isNoise || (!entry.name && !entry.isEllipsis)) {
      if (!isAround) examineDropped(text, at, reading)
      continue
    }
    rows.push({ prefix, entry, at, isTight: !/\s\s|\t/.test(line.text.slice(0, prefix.length)) })
    commentColumn = entry.comment.trim()
      ? prefix.column + Math.max(text.trimEnd().length - entry.comment.trimStart().length, 8)
      : Infinity
  }
  return reading.builder.evidence.isExact ? rows : rows.map(cutAt(sharedColumn(rows)))
}

/** The column where several remarks start. */
function sharedColumn(rows: Row[]): number | undefined {
  const counts = new Map<number, number>()
  for (const { prefix, entry } of rows) {
    const gap = /^ {2,}(?=\S)/.exec(entry.comment)?.[0]
    const column = prefix.column + entry.name.length + (gap?.length ?? 0)
    if (gap) counts.set(column, (counts.get(column) ?? 0) + 1)
  }
  return [...counts].find(([, count]) => count > 1)?.[0]
}

/** The longest name leaves just one space before that column. */
function cutAt(column = 0): (row: Row) => Row {
  return (row) => {
    const { name, isQuoted, comment, slashed } = row.entry
    const end = column - row.prefix.column - 1
    if (isQuoted || comment || name.indexOf(' ') !== end || end < 1 || slashed || hasExtension(name)) return row
    return { ...row, entry: { ...row.entry, name: name.slice(0, end), comment: name.slice(end) } }
  }
}

/** How many lines stand ahead of the tree: a title, a table's head, or a command that the root then follows. */
function leadLength(lines: Line[], habits: Habits, isDrawn: boolean): number {
  // Words above the root `.` are a prompt or a caption, whatever the shell or the language.
  const dot = isDrawn ? lines.slice(0, 6).findIndex(({ text }) => text.trim() === '.') : -1
  const isWords = ({ text }: Line): boolean =>
    /\S\s+\S/.test(text) && !readPrefix(text, habits).isDrawn && !looksLikeAName(readEntry(text.trim()))
  if (dot > 0 && lines.slice(0, dot).every(isWords)) return dot
  const isAhead = ({ text }: Line, index: number): boolean => {
    const next = lines[index + 1]?.text
    if (next === undefined) return false
    if (TABLE_RULE.test(next)) return true
    const [own, below] = [readPrefix(text, habits), readPrefix(next, habits)]
    if (own.isDrawn) return false
    const { name, slashed, isQuoted } = readEntry(text.slice(own.length))
    if (isQuoted || slashed || own.connector !== undefined) return false
    const isRootBelow = isDrawn && below.connector === undefined && !below.isDrawn && below.column <= own.column
    return isTitle(name) || isCopyButton(text) || (LEAD_IN.test(text.trim()) && (isRootBelow || /^Perm/.test(text)))
  }
  return Math.max(
    0,
    lines.findIndex((line, index) => !isAhead(line, index)),
  )
}

function afterColumns(line: Line): Listed {
  const columns = readColumns(line.text)
  return columns
    ? { text: line.text.slice(columns.length), offset: line.offset + columns.length, type: columns.type }
    : line
}

/** A tree in a source comment or a Markdown quote has the same marks before every line. */
function withoutMargin(lines: Line[]): Line[] {
  const margin = /^\s*(?:\/\/[/!]?|[#*>])(?=\s|$)/
  if (!lines.every(({ text }) => margin.test(text)) || !lines.some(({ text }) => CONNECTOR.test(text))) return lines
  return lines.map((line) => ({ ...line, text: line.text.replace(margin, (marks) => ' '.repeat(marks.length)) }))
}

/** In a list, a long remark goes on below its bullet, with none of its own. */
function wrapsBullet(above: Row | undefined, { column }: Prefix, entry: Entry): boolean {
  if (above?.prefix.connector === undefined || above.entry.comment.trim() === '') return false
  return column >= above.prefix.column && !looksLikeAName(entry) && entry.name.split(' ', 3).length === 3
}

function looksLikeAName({ name, slashed }: Entry): boolean {
  return slashed === true || (hasExtension(name) && !name.includes(' '))
}
