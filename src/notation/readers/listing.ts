import type { Spot } from '../../shared/errors.js'
import type { Branch } from '../branch.js'
import { hasExtension, isKnownFolder, isPlainlyFile } from '../kinds.js'
import { type Block, type Line, linesOf } from '../source-block.js'
import { CONNECTOR } from '../tidy/tidy.js'
import { type Columns, readColumns } from './columns.js'
import { noteDropped, type Reading } from './contract.js'
import type { Entry } from './entry.js'
import { isPromptOrFooter, isProse } from './noise.js'
import { examine } from './suspicion.js'

interface Section {
  /** Missing for the first, where BSD's `ls` prints no heading. */
  folder?: string
  lines: Line[]
}

const LS_COMMAND = /(?:^|[$#%>❯] ?)(?:ls|ll|exa|eza|lsd)(?: [^|]*)?$/
const WINDOWS_HEADING = /^Directory(?: of|:) ([A-Z]:\\.*|\/.*)$/
/** A quoted name as GNU's `ls` prints it, or a bare one up to a gap. */
const NAME = /(?:'[^']*'(?:\\''[^']*')*|"[^"]*")[/*@|=]?(?=\s|$)|\S+(?: [^\s'"]\S*)*/g
const ICON = /[\ue000-\uf8ff\u{f0000}-\u{ffffd}] +/gu

/** Whether these lines are what `ls` and its like print: rows with columns, or a run of names under each folder's path. */
export function isListing(texts: string[]): boolean {
  const lines = texts.map((text) => text.trimEnd()).filter((text) => text !== '')
  if (lines.some((text) => CONNECTOR.test(text.slice(0, 300)) || /^\s*[-*+] /.test(text))) return false
  const rows = lines.filter((text) => readColumns(text)).length
  if (rows > 0 && (rows * 3 >= lines.length || lines.some((text) => headingOf(text.trim())))) return true
  const margin = lines[0]?.search(/\S/) ?? 0
  if (lines.some((text) => text.search(/\S/) > margin + 1)) return false
  if (
    lines.length > 1 &&
    isPromptOrFooter((lines[0] as string).trim()) &&
    LS_COMMAND.test((lines[0] as string).slice(0, 300))
  ) {
    return true
  }
  const seen = new Set<string>()
  return lines.some((text) => {
    const folder = headingOf(text.trim())
    if (folder !== undefined) return /^\.$|^\.\/|^\S+\/[^/]/.test(folder) || seen.has(folder)
    for (const word of text.slice(0, 1000).split(/\s+/)) seen.add(word)
    return false
  })
}

export function readListing(block: Block, reading: Reading): void {
  const { builder, doubts } = reading
  const sections = sectionsOf(block, reading)
  const folders = new Set(sections.flatMap(({ folder }) => folder ?? []))
  const isLong = sections.some(({ lines }) => lines.some(({ text }) => readColumns(text)))
  builder.isFlat = true
  builder.evidence.isExact = true
  // In a recursive listing each folder has a heading, which marks it as a slash does.
  if (folders.size > 1) builder.evidence.slashed = Infinity
  for (const { folder = '.', lines } of sections) {
    const start = { source: block.source, offset: lines[0]?.offset ?? block.start }
    const parent = folder === '.' ? builder.root : builder.add(builder.root, folder, { at: start, type: 'dir' })
    const isFolder = (name: string): boolean => folders.has(folder === '.' ? name : `${folder}/${name}`)
    for (const { text, offset } of lines) {
      const at = { source: block.source, offset }
      const columns = readColumns(text)
      const rest = text.slice(columns?.length).replace(ICON, '').trim()
      if (columns) addName(rest, columns, parent, at, reading)
      else if (isLong || rest.startsWith('# ') || isSentence(rest)) {
        noteDropped(reading, at, text)
        if (/^\S[-rwx]{6}/.test(rest)) doubts.add(at, 'dropped this row, as no date shows where its name starts')
      } else for (const written of namesOf(rest, isFolder)) addName(written, undefined, parent, at, reading)
    }
  }
}

function addName(written: string, columns: Columns | undefined, parent: Branch, at: Spot, reading: Reading): void {
  const { name, ...facts } = factsOf(written, columns)
  if (/^(?:\.{1,3}|…)\/?$/.test(name)) return
  examine({ name, comment: '', isQuoted: columns !== undefined || /^['"]/.test(written) }, at, reading)
  if (!facts.target && (columns?.type === 'link' || /.@$/.test(written))) {
    reading.doubts.add(at, `"${name}" is a link whose target is not shown, so it is made as a file`)
  }
  reading.builder.add(parent, name, { ...facts, at })
}

function sectionsOf(block: Block, reading: Reading): Section[] {
  const sections: Section[] = [{ lines: [] }]
  let above: string | undefined
  for (const line of linesOf(block)) {
    const text = line.text.trim()
    const heading = readColumns(line.text) ? undefined : headingOf(text)
    if (isPromptOrFooter(text)) noteDropped(reading, { source: block.source, offset: line.offset }, text)
    else if (heading !== undefined) {
      // A root on someone's drive stands for a folder of that name here.
      above ??= /^[A-Z]:\/(?:.*\/)?/.exec(heading)?.[0] ?? ''
      const folder = heading.startsWith(above) ? heading.slice(above.length) : heading
      sections.push({ folder: folder.replace(/^(?:[.~]\/)+|\/+$/g, '') || '.', lines: [] })
    } else if (text !== '') sections.at(-1)?.lines.push(line)
  }
  const [first, second] = sections as [Section, Section?]
  const parts = second?.folder?.split('/') ?? []
  const name = parts.pop()
  if (name && name !== '.' && first.lines.some(({ text }) => text.includes(name))) first.folder = parts.join('/') || '.'
  return sections
}

function headingOf(text: string): string | undefined {
  if (text.length > 4096) return undefined
  const windows = WINDOWS_HEADING.exec(text)?.[1]
  if (windows) return windows.replaceAll('\\', '/')
  if (!text.endsWith(':')) return undefined
  const path = unquote(text.slice(0, -1))
  return path.includes(' ') && !/^\S*\//.test(path) && !/^['"]/.test(text) ? undefined : path
}

function isSentence(text: string): boolean {
  return !/\s\s|\t/.test(text) && isProse(text, text) && !hasExtension(text)
}

/** One space parts two names only if each of them is a name by itself. */
function namesOf(text: string, isFolder: (name: string) => boolean): string[] {
  return (text.match(NAME) ?? []).flatMap((piece) => {
    const words = piece.split(' ')
    const isName = (word: string): boolean =>
      isFolder(word) || /[/*@]$/.test(word) || isPlainlyFile(word) || isKnownFolder(word)
    return !isFolder(piece) && words.every(isName) ? words : piece
  })
}

function factsOf(written: string, columns: Columns | undefined): Omit<Entry, 'comment'> {
  const mayLink = !columns || columns.type === 'link'
  const [label = '', target] = mayLink ? written.split(/ (?:->|⇒) /, 2) : [written.replace(/ link to .*/, '')]
  const mark = /(?<=.)[/*@]$/.exec(label)?.[0] ?? ''
  const name = unquote(label.slice(0, label.length - mark.length))
  if (target) return { name, type: 'link', target: unquote(target.replace(/\*$/, '')) }
  if (mark === '/') return { name, type: 'dir', slashed: true }
  return { name, type: mark || columns?.type === 'link' ? 'file' : columns?.type }
}

function unquote(name: string): string {
  if (/^'.*'$/.test(name)) return name.slice(1, -1).replaceAll("'\\''", "'")
  return /^".*"$/.test(name) ? name.slice(1, -1) : name.replaceAll('\\ ', ' ')
}
