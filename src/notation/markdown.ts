import type { Source } from '../shared/errors.js'
import { detectNotation, detectStructured } from './detect.js'
import { hasExtension } from './kinds.js'
import { readEntry } from './readers/entry.js'
import { isPromptOrFooter, isProse } from './readers/noise.js'
import { habitsOf, readPrefix } from './readers/prefix.js'
import { type Block, type Line, linesOf, textOfBlock } from './source-block.js'

const FENCE = /^[\s>]*(`{3,}|~{3,})[^`]*$/
const NO_HABITS = habitsOf([])

/** The trees in a text. Plain input is one; a document has one for each fence or run of lines that looks like one. */
export function findTrees(source: Source): Block[] {
  const whole = { source, start: 0, end: source.text.length }
  if (detectStructured(source.text)) return [whole]
  const lines = linesOf(whole)
  const isBlank = (index: number): boolean => (lines[index]?.text.trim() ?? '') === ''
  const isParagraph = (index: number): boolean =>
    (isBlank(index - 1) || isBlank(index + 1)) && isSentence(lines[index] as Line)
  const isDocument =
    /\.(?:md|mdx|markdown)$/i.test(source.file) ||
    lines.some(({ text }, index) => FENCE.test(text) || isParagraph(index))
  if (!isDocument) return [whole]

  const fenced: Block[] = []
  const blocks: Block[] = []
  let start = 0
  let fence: string | undefined
  for (const [index, { text, offset }] of lines.entries()) {
    const marks = FENCE.exec(text)?.[1]
    const isBoundary = fence
      ? marks?.startsWith(fence)
      : marks || /^#{1,6} /.test(text) || isSentence(lines[index] as Line)
    if (!isBoundary) continue
    blocks.push({ source, start, end: offset })
    if (fence) fenced.push(blocks.at(-1) as Block)
    fence = fence ? undefined : marks
    start = lines[index + 1]?.offset ?? whole.end
  }
  blocks.push({ source, start, end: whole.end })
  if (fence) fenced.push(blocks.at(-1) as Block)

  const trees = blocks.filter(looksLikeATree)
  if (trees.length > 0) return trees
  if (fenced.length === 1 && isOnlyNotation(fenced[0] as Block, blocks)) return fenced
  return fenced.length === 0 && !lines.some(isSentence) ? [whole] : []
}

/** A lone fence may be in any notation if it is all there is, or if it plainly is one. */
function isOnlyNotation(fence: Block, blocks: Block[]): boolean {
  const isAlone = blocks.length === 3 && blocks.every((block) => block === fence || textOfBlock(block).trim() === '')
  return isAlone || !['paths', 'indent', 'diagram'].includes(detectNotation(textOfBlock(fence)))
}

function isSentence({ text }: Line): boolean {
  if (!/^[\p{L}*_[]/u.test(text) || !/[ 。：]/.test(text) || / (?:<<?|[>$]) |^[^\s[]*\//.test(text)) return false
  return (
    readPrefix(text, NO_HABITS).length === 0 &&
    isProse(readEntry(text).name, text) &&
    !/^(?:Folder PATH|Volume)/.test(text)
  )
}

/** Drawn with connectors, or a list of single words that are mostly paths. Code and tables are neither. */
function looksLikeATree(block: Block): boolean {
  const texts = linesOf(block)
    .map(({ text }) => text)
    .filter((text) => text.trim() !== '' && !isPromptOrFooter(text.trim()))
  const habits = habitsOf(texts)
  const rows = texts.map((text) => {
    const prefix = readPrefix(text, habits)
    return { prefix, ...readEntry(text.slice(prefix.length)) }
  })
  const named = rows.filter(({ name }) => name !== '')
  const drawn = named.filter(({ prefix }) => prefix.isDrawn && prefix.glyphs)
  if (/[┐┘╗╝]|-\+$|-\|$/m.test(textOfBlock(block))) return false
  if (drawn.length > 0) return drawn.some(({ name }) => /[\p{L}\p{N}]/u.test(name))
  const isPlain = named.every(({ name, comment, slashed, prefix }) => {
    const isCode = /[=;"]|:\/|[{(]$|^[})]/.test(name) || (!prefix.glyphs && /^(?:: | = )/.test(comment))
    return !isCode && (slashed || !name.includes(' ') || (hasExtension(name) && prefix.column > 0))
  })
  const paths = named.filter(({ name, slashed }) => slashed || name.includes('/') || hasExtension(name))
  return named.length > 1 && isPlain && paths.length * 3 >= named.length
}
