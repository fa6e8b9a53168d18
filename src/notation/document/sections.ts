import type { Source } from '../../shared/errors.js'
import { linesOf } from '../source-block.js'
import { bodyOf, type Fence, fencesOf, languageOf } from './fences.js'
import { fitOf } from './fit.js'
import { isCommands } from './languages.js'
import { folderInHeading, folderInSentence, type IsListed, namesIn, soleName } from './mentions.js'
import { editorTarget } from './shell-steps.js'

/** The blocks below a heading or bold line that names files. Other blocks have a section with no names. */
export interface Section {
  heading: string
  level: number
  names: string[]
  /** The heading is a file's name and little else. */
  isSole: boolean
  blocks: Introduced[]
}

/** A fenced block with the words around it. */
export interface Introduced {
  fence: Fence
  body: string
  language: string
  /** The line before it. Empty if that is its file's heading. */
  intro: string
  /** The line after it, if that is like "Save this as a.js." */
  afterword?: string
  /** The file that the commands just before it open in an editor. */
  opened?: string
  /** Where the sentence before it, or else a heading above, says that it belongs. With its slash. */
  folder?: string
}

/** Below every heading. */
const BOLD_LEVEL = 7
const BOLD_LINE = /^(?:\S{1,4} )?\*\*[^*]+\*\*(?: *\([^()]*\))? ?:?$|<summary>/
const AFTERWORD = /^(?:save|put|paste) (?:this|that|it|the (?:\w+ )?above)\b(?!.*(?:below|following))/i

export function sectionsOf(source: Source, isListed: IsListed): Section[] {
  const sections = [nameless()]
  /** What the open heading of each level names. */
  const folders: (string | undefined)[] = []
  let previous: Introduced | undefined
  for (const fence of [...fencesOf(source), undefined]) {
    const lead = linesOf({ source, start: previous?.fence.after ?? 0, end: fence?.opener.offset ?? source.text.length })
      .map(({ text }) => text.replace(/^[\s>]+/, '').trimEnd())
      .filter(Boolean)
    if (previous && isAfterword(lead[0]?.slice(0, 1000) ?? '', fence)) previous.afterword = lead.shift()
    if (!fence) break
    for (const [index, line] of lead.entries()) {
      const next = sectionAt(line, index === lead.length - 1, sections.at(-1) as Section, isListed)
      if (next) sections.push(next)
      const level = levelOf(line)
      if (level === 0) continue
      folders.length = level
      folders.push(folderInHeading(line))
    }
    const section = sections.at(-1) as Section
    const last = lead.at(-1) ?? ''
    const intro = section.isSole && last === section.heading ? '' : last
    const opened = previous && !lead.some(levelOf) ? editorTarget(previous.body) : undefined
    const folder = folderInSentence(last) ?? folders.findLast(Boolean)
    previous = { fence, body: bodyOf(fence), language: languageOf(fence), intro, opened, folder }
    section.blocks.push(previous)
  }
  return sections
}

/** A colon points to the next block, unless that has the commands of "Save it as a.sh and run it:". */
function isAfterword(line: string, next: Fence | undefined): boolean {
  if (!AFTERWORD.test(line)) return false
  return (
    !/[:：]$/.test(line) || (next !== undefined && / and /.test(line) && isCommands(bodyOf(next), languageOf(next)))
  )
}

/** 0 for a line that is no heading. */
function levelOf(line: string): number {
  return /^(#{1,6})\s/.exec(line)?.[1]?.length ?? 0
}

/** The section that a line starts, if any. */
function sectionAt(line: string, isLast: boolean, open: Section, isListed: IsListed): Section | undefined {
  const marked = levelOf(line) || (BOLD_LINE.test(line.slice(0, 1000)) ? BOLD_LEVEL : 0)
  const sole = marked || isLast ? soleName(line, isListed) : undefined
  if (!marked && !sole) return undefined
  const level = marked || BOLD_LEVEL
  const names = sole ? [sole] : namesIn(line, isListed)
  if (names.length > 0) return { heading: line, level, names, isSole: sole !== undefined, blocks: [] }
  // "Code:" below a file's heading does not end its section, but the next bold line after its block may.
  const isBelow = level > open.level || level === BOLD_LEVEL
  return isBelow && !open.blocks.slice(-10).some((block) => isLikeItsFile(block, open)) ? undefined : nameless()
}

function isLikeItsFile(block: Introduced, { names }: Section): boolean {
  return names.some((name) => ['good', 'fair'].includes(fitOf(block, name)))
}

function nameless(): Section {
  return { heading: '', level: 0, names: [], isSole: false, blocks: [] }
}
