import { hasExtension } from '../kinds.js'
import { readColumns, withoutColumns } from '../readers/columns.js'
import { type Entry, readEntry } from '../readers/entry.js'
import { isListing } from '../readers/listing.js'
import { isPromptOrFooter, isProse } from '../readers/noise.js'
import { habitsOf, type Prefix, readPrefix } from '../readers/prefix.js'
import { type Block, type Line, linesOf, textOfBlock } from '../source-block.js'

/** What a piece of a document looks like. */

type Named = Entry & { prefix: Prefix }

const NO_HABITS = habitsOf([])

/** Drawn with connectors, a listing, or a list of single words that are mostly paths. Code and tables are none. */
export function looksLikeATree(block: Block): boolean {
  if (isListing(textOfBlock(block).split('\n', 5000))) return true
  const named = namesOf(block)
  if (named.some(isDrawn)) return named.some(isDrawnName)
  const paths = named.filter(({ name, slashed }) => slashed || name.includes('/') || hasExtension(name))
  return named.length > 1 && named.every(isPlain) && paths.length * 3 >= named.length
}

export function isDrawing(block: Block): boolean {
  return namesOf(block).some(isDrawnName)
}

/** Single words at several depths, whether or not they look like paths. */
export function isNestedList(block: Block): boolean {
  const named = namesOf(block)
  return named.every(isPlain) && new Set(named.map(({ prefix }) => prefix.column)).size > 1
}

export function isSentence({ text }: Line): boolean {
  if (!/^[\p{L}*_[]/u.test(text) || !/[ 。：]/.test(text) || / (?:<<?|[>$]) |^[^\s[]*\//.test(text)) return false
  return (
    readPrefix(text, NO_HABITS).length === 0 &&
    isProse(readEntry(text).name, text) &&
    !/^(?:Folder PATH|Volume|Permissions +Size)/.test(text) &&
    !readColumns(text) &&
    !isPromptOrFooter(text)
  )
}

function namesOf(block: Block): Named[] {
  if (/[┐┘╗╝]|-\+$|-\|$/m.test(textOfBlock(block))) return []
  const texts = linesOf(block)
    .map(({ text }) => withoutColumns(text))
    .filter((text) => text.trim() !== '' && !isPromptOrFooter(text.trim()))
  const habits = habitsOf(texts)
  return texts.flatMap((text) => {
    const prefix = readPrefix(text, habits)
    const entry = readEntry(text.slice(prefix.length))
    return entry.name === '' ? [] : { prefix, ...entry }
  })
}

function isDrawn({ prefix }: Named): boolean {
  return prefix.isDrawn && prefix.glyphs !== ''
}

function isDrawnName(named: Named): boolean {
  return isDrawn(named) && (/[\p{L}\p{N}]/u.test(named.name) || /^[├└]──$/.test(named.prefix.glyphs))
}

function isPlain({ name, comment, slashed, prefix }: Named): boolean {
  const isCode = /[=;"]|:\/|[{(]$|^[})]/.test(name) || (!prefix.glyphs && /^(?:: | = )/.test(comment))
  return !isCode && (slashed || !name.includes(' ') || (hasExtension(name) && prefix.column > 0))
}
