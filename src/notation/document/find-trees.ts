import type { Source } from '../../shared/errors.js'
import { detectNotation, detectStructured } from '../detect.js'
import { isListing } from '../readers/listing.js'
import { type Block, type Line, linesOf, textOfBlock } from '../source-block.js'
import { type Fence, fencesOf, languageOf } from './fences.js'
import { isDrawing, isNestedList, isSentence, looksLikeATree } from './likeness.js'
import { treesOnScreen } from './screen.js'
import { heredocTarget } from './shell-steps.js'

export interface Found {
  trees: Block[]
  /** It is an answer with code that has lost its fences. */
  isFromScreen?: boolean
}

/**
 * The trees in a text. Plain input is one; a document has one for each fence or run of lines that looks like one.
 * `hasBodies` says that the document gives its files' contents.
 */
export function findTrees(source: Source, hasBodies: boolean): Found {
  const whole = { source, start: 0, end: source.text.length }
  if (detectStructured(source.text)) return { trees: [whole] }
  const fences = fencesOf(source)
  if (fences.length > 0) return { trees: treesAmongFences(whole, fences, hasBodies) }
  if (isListing(source.text.split('\n', 5000))) return { trees: [whole] }
  const onScreen = treesOnScreen(whole)
  if (onScreen) return { trees: onScreen.trees, isFromScreen: onScreen.hasBodies }

  const lines = linesOf(whole)
  const isBlank = (index: number): boolean => (lines[index]?.text.trim() ?? '') === ''
  const isParagraph = (line: Line, index: number): boolean =>
    (isBlank(index - 1) || isBlank(index + 1)) && isSentence(line)
  if (!/\.(?:md|mdx|markdown)$/i.test(source.file) && !lines.some(isParagraph)) return { trees: [whole] }
  const runs = runsOf(whole)
  const trees = runs.filter(looksLikeATree)
  if (trees.length > 0) return { trees }
  return { trees: lines.some(isSentence) ? runs.filter(isNestedList) : [whole] }
}

function treesAmongFences(whole: Block, fences: Fence[], hasBodies: boolean): Block[] {
  const starts = [0, ...fences.map(({ after }) => after)]
  const runs = starts.flatMap((start, index) =>
    runsOf({ ...whole, start, end: fences[index]?.opener.offset ?? whole.end }),
  )
  const fenced = fences
    .filter((fence) => !languageOf(fence).endsWith('ignore') && !heredocTarget(textOfBlock(fence)))
    .map(withFirstLine)
    .filter(looksLikeATree)
  // Where there is more than that, a flat list in the prose only talks about the files.
  const isTalk = (run: Block): boolean => (hasBodies || fenced.length > 0) && !isDrawing(run) && !isNestedList(run)
  const trees = [...fenced, ...runs.filter((run) => looksLikeATree(run) && !isTalk(run))]
  if (trees.length > 0) return trees.sort((a, b) => a.start - b.start)

  // A lone fence may be in any notation if it is all there is, or if it plainly is one.
  const [fence, second] = fences as [Fence, Fence?]
  const isAlone = runs.every((run) => textOfBlock(run).trim() === '')
  const isNotation = (): boolean => !['paths', 'indent', 'diagram'].includes(detectNotation(textOfBlock(fence)))
  if (second || hasBodies || heredocTarget(textOfBlock(fence))) return []
  return isAlone || isNotation() || isNestedList(fence) ? [fence] : []
}

/** Some people start the tree on the line of the fence. */
function withFirstLine(fence: Fence): Block {
  const { info, opener } = fence
  return /^[├└]|^\S+\/$/.test(info) ? { ...fence, start: opener.offset + opener.text.indexOf(info) } : fence
}

/** The pieces between headings and sentences. */
function runsOf(block: Block): Block[] {
  const runs: Block[] = []
  let start = block.start
  const lines = linesOf(block).filter(({ text }) => text.trim() !== '')
  // Bold lines below a list, and whatever follows them, introduce the fence that comes next.
  const lastItem = lines.findLastIndex(({ text }) => /^[^\p{L}\p{N}*]|^\*\s/u.test(text))
  const bold = lines.findIndex(({ text }, index) => index > lastItem && text.startsWith('**'))
  const labelsFrom = bold >= 0 && block.end < block.source.text.length ? bold : lines.length
  for (const [index, line] of lines.entries()) {
    const isLabel = index >= labelsFrom
    if (!/^#{1,6} /.test(line.text) && !isSentence(line) && !isLabel) continue
    runs.push({ ...block, start, end: line.offset })
    start = Math.min(block.end, line.offset + line.text.length + 1)
  }
  return [...runs, { ...block, start }]
}
