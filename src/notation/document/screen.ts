import { isPlainlyFile } from '../kinds.js'
import { readEntry } from '../readers/entry.js'
import { isCode, isCopyButton, isPromptOrFooter } from '../readers/noise.js'
import { habitsOf, readPrefix } from '../readers/prefix.js'
import { type Block, type Line, linesOf } from '../source-block.js'
import { isLanguage } from './languages.js'
import { isSentence, looksLikeATree } from './likeness.js'
import { soleName } from './mentions.js'

/** An answer that was copied from the screen has lost its fences, so its trees, labels and code run together. */

type Look = 'drawn' | 'blank' | 'button' | 'code' | 'prose' | 'other'
type Seen = Line & { look: Look }

const HABITS = habitsOf([])
const COPY = /^(?:Copy|Kopieren|Copier|Copiar|Копировать)$/
const AFTER_COPY = /^(?:Edit|Download|Bearbeiten|Modifier|Editar|Редактировать|编辑|下载)$/
/** The languages that a chat shows above a tree. Others, such as `go`, may be the root. */
const PLAIN_LANGUAGE = /^(?:text|txt|plaintext|bash|sh|shell|console|markdown)$/i

/** Nothing if the text has no sign of being such an answer. */
export function treesOnScreen(whole: Block): { trees: Block[]; hasBodies: boolean } | undefined {
  const lines = linesOf(whole).map((line) => Object.assign(line, { look: lookOf(line) }))
  const firstDrawn = lines.findIndex(({ look }) => look === 'drawn')
  markShortButtons(lines, firstDrawn >= 0)
  const lastOfTree = firstDrawn < 0 ? Infinity : endOfDrawing(lines, firstDrawn)
  const hasCode = lines.some(({ look }, index) => look === 'code' && index > lastOfTree) || hasLabel(lines, lastOfTree)
  if (!hasCode && !lines.some(({ look }) => look === 'button')) return undefined

  const blocks: Block[] = []
  const take = (first: number, last: number): void => {
    const block = { ...whole, start: lines[first]?.offset ?? whole.end, end: lines[last + 1]?.offset ?? whole.end }
    if (!(blocks.length > 0 && isBody(lines, first)) && looksLikeATree(block)) blocks.push(block)
  }
  for (let index = 0; index < lines.length; index++) {
    const look = lines[index]?.look
    if (look === 'drawn') {
      const last = endOfTree(lines, endOfDrawing(lines, index))
      take(startOfTree(lines, index), last)
      index = last
    } else if (look === 'button' && firstDrawn < 0 && blocks.length === 0 && !isBody(lines, index + 1)) {
      take(index + 1, endOfList(lines, index + 1))
    }
  }
  return {
    trees: blocks,
    hasBodies: hasCode || lines.some(({ look }, index) => look === 'button' && isBody(lines, index + 1)),
  }
}

function lookOf(line: Line): Look {
  const { text } = line
  if (text.trim() === '') return 'blank'
  if (isCopyButton(text)) return 'button'
  const { isDrawn, glyphs, length } = readPrefix(text, HABITS)
  if (isDrawn && (glyphs !== '' || /^\s*[│┃]/.test(text) || length === text.length)) return 'drawn'
  if (isCode(readEntry(text.slice(length)).name) || /^\s*[\w.-]+ = |^\s*[)\]}]+[;,]?$/.test(text)) return 'code'
  return isSentence(line) ? 'prose' : 'other'
}

/** Alone, these words may be names. */
function markShortButtons(lines: Seen[], hasDrawing: boolean): void {
  for (const [index, line] of lines.entries()) {
    const [above, below] = [lines[index - 1], lines[index + 1]]
    const isCopy = COPY.test(line.text)
    if (below && AFTER_COPY.test(below.text) && (isCopy || line.look === 'button')) {
      line.look = below.look = 'button'
    } else if (isCopy && hasDrawing && (below?.look !== 'drawn' || isLanguage(above?.text ?? ''))) {
      line.look = 'button'
    }
  }
}

/** Whether a file of the drawing is named again below it, above a language or above lines that are no names. */
function hasLabel(lines: Seen[], lastOfTree: number): boolean {
  const after = lines.slice(lastOfTree + 1, lastOfTree + 500)
  if (!after.some(({ look }) => look === 'other')) return false
  const drawn = new Set(lines.slice(0, lastOfTree + 1).flatMap(({ text }) => text.split(/[\s/─]+/)))
  return after.some(({ text, look }, index) => {
    const name = look === 'other' && /^\S/.test(text) && soleName(text, () => false)
    const below = after[index + 1]?.look === 'blank' ? after[index + 2] : after[index + 1]
    if (!name || !drawn.has(name.slice(name.lastIndexOf('/') + 1)) || below?.look !== 'other') return false
    return PLAIN_LANGUAGE.test(below.text) || (after[index - 1]?.look === 'blank' && !isEntry(below))
  })
}

/** The last drawn line before code, prose or a button. */
function endOfDrawing(lines: Seen[], first: number): number {
  let last = first
  for (let index = first; /drawn|blank|other/.test(lines[index]?.look ?? ''); index++) {
    if (lines[index]?.look === 'drawn') last = index
  }
  return last
}

/** The root is the line above, unless that is the block's language. Files may stand beside it. */
function startOfTree(lines: Seen[], firstDrawn: number): number {
  const isName = (index: number): boolean =>
    lines[index]?.look === 'other' && !PLAIN_LANGUAGE.test(lines[index]?.text.trim() ?? '')
  let first = firstDrawn
  if (lines[first - 1]?.look === 'blank' && lines[first - 2]?.text.trimEnd().endsWith('/')) first--
  if (isName(first - 1)) first--
  while (isName(first - 1) && (isEntry(lines[first - 1] as Seen) || /^\s/.test(lines[first]?.text ?? ''))) first--
  return first
}

/** Indented lines still belong to the tree. Others do if a gap follows them, and else are the next block's label. */
function endOfTree(lines: Seen[], lastDrawn: number): number {
  let last = lastDrawn
  while (lines[last + 1]?.look === 'other' && /^\s/.test(lines[last + 1]?.text ?? '')) last++
  let end = last
  while (lines[end + 1]?.look === 'other' && isEntry(lines[end + 1] as Seen)) end++
  const name = lines[end]?.text.trim().split('/').at(-1)
  const isLabel = name && lines.slice(Math.max(0, last - 500), last + 1).some(({ text }) => text.includes(name))
  return (lines[end + 1]?.look ?? 'blank') === 'blank' && !isLabel ? end : last
}

/** A list ends at a gap with no indented line after it, or ahead of the two lines that label the next block. */
function endOfList(lines: Seen[], first: number): number {
  let last = first
  const isInnerGap = (index: number): boolean =>
    lines[index]?.look === 'blank' && /^\s+\S/.test(lines[index + 1]?.text ?? '')
  while (lines[last + 1]?.look === 'other' || isInnerGap(last + 1)) last++
  if (lines[last + 1]?.look !== 'button') return last
  for (let labels = 0; labels < 2 && last > first && /^\S/.test(lines[last]?.text ?? ''); labels++) last--
  return last
}

function isEntry({ text }: Seen): boolean {
  const { name, slashed } = readEntry(text.trim())
  return slashed === true || (isPlainlyFile(name) && !name.includes(' ')) || isPromptOrFooter(text.trim())
}

/** Whether a file's name stands just above the button that is just above this line. */
function isBody(lines: Seen[], first: number): boolean {
  const above = lines.slice(Math.max(0, first - 6), first).filter(({ look }) => look !== 'blank')
  return (
    above.some(({ look }) => look === 'button') &&
    above.slice(-4).some(({ text, look }) => look !== 'drawn' && soleName(text, () => false))
  )
}
