import type { Source } from '../../shared/errors.js'
import { linesOf } from '../source-block.js'
import { bodyOf, type Fence, fencesOf, languageOf } from './fences.js'
import { fitOf } from './fit.js'
import { type IsListed, namesIn, soleName } from './mentions.js'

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
}

/** Below every heading. */
const BOLD_LEVEL = 7
const BOLD_LINE = /^(?:\S{1,4} )?\*\*[^*]+\*\*(?: *\([^()]*\))? ?:?$|<summary>/
const AFTERWORD = /^(?:save|put|paste) (?:this|that|it|the (?:\w+ )?above)\b(?!.*(?:[:：]$|below|following))/i

export function sectionsOf(source: Source, isListed: IsListed): Section[] {
  const sections = [nameless()]
  let previous: Introduced | undefined
  const fences = fencesOf(source)
  for (const fence of [...fences, undefined]) {
    const lead = linesOf({ source, start: previous?.fence.after ?? 0, end: fence?.opener.offset ?? source.text.length })
      .map(({ text }) => text.replace(/^[\s>]+/, '').trimEnd())
      .filter(Boolean)
    if (previous && AFTERWORD.test(lead[0]?.slice(0, 1000) ?? '')) previous.afterword = lead.shift()
    if (!fence) break
    for (const [index, line] of lead.entries()) {
      const next = sectionAt(line, index === lead.length - 1, sections.at(-1) as Section, isListed)
      if (next) sections.push(next)
    }
    const section = sections.at(-1) as Section
    const last = lead.at(-1) ?? ''
    const intro = section.isSole && last === section.heading ? '' : last
    previous = { fence, body: bodyOf(fence), language: languageOf(fence), intro }
    section.blocks.push(previous)
  }
  return sections
}

/** The section that a line starts, if any. */
function sectionAt(line: string, isLast: boolean, open: Section, isListed: IsListed): Section | undefined {
  const marked = /^(#{1,6})\s/.exec(line)?.[1]?.length ?? (BOLD_LINE.test(line.slice(0, 1000)) ? BOLD_LEVEL : 0)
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
