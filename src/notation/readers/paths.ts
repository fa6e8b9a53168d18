import { isPlainlyFile } from '../kinds.js'
import { type Block, linesOf } from '../source-block.js'
import { noteDropped, type Reading } from './contract.js'
import { type Entry, readEntry } from './entry.js'
import { isListing, readListing } from './listing.js'
import { evidenceIn, isCopyButton, isPromptOrFooter } from './noise.js'
import { examine } from './suspicion.js'

/** One path a line, as `find`, `tar -t` and `git ls-files` print them, or else what `ls` prints. */
export function readPaths(block: Block, reading: Reading): void {
  const { builder } = reading
  const lines = linesOf(block)
  if (isListing(lines.map(({ text }) => text))) {
    readListing(block, reading)
    return
  }
  builder.isFlat = true
  const names = new Set<string>()
  for (const line of lines) {
    const text = line.text.trim()
    if (text === '') continue
    const at = { source: block.source, offset: line.offset + line.text.indexOf(text.charAt(0)) }
    if (isPromptOrFooter(text) || isCopyButton(text)) {
      noteDropped(reading, at, text)
      Object.assign(builder.evidence, evidenceIn(text))
      continue
    }
    for (const entry of entriesOf(text)) {
      const { name, type, slashed, target, comment, isQuoted } = entry
      if (comment.trim()) noteDropped(reading, at, comment)
      if (!name && text !== '..') continue
      examine(entry, at, reading)
      names.add(name)
      builder.add(builder.root, (isQuoted ? name : name.replace(/^[A-Z]:\//i, '')) || text, {
        at,
        type,
        slashed,
        target,
      })
    }
  }
  // An archive lists each folder ahead of what is in it, with its slash.
  const parents = [...names].flatMap((name) => /^.*\/(?=.)/.exec(name)?.[0] ?? [])
  builder.evidence.isExact ||= parents.length > 0 && parents.every((parent) => names.has(parent))
}

function entriesOf(text: string): Entry[] {
  const columns = text.split(/\s\s+|\t/, 1000)
  const isFile = (word: string): boolean => !word.includes(' ') && isPlainlyFile(word)
  if (columns.every((word) => /^[\w.@+-]+\/?$/.test(word)) && columns.slice(1).some(isFile))
    return columns.map(readEntry)
  const entry = readEntry(unquoteGit(text))
  // Programs print paths with no comments, so here only the clearest markers start one.
  const isWhole =
    entry.type !== 'link' &&
    !entry.isGlob &&
    /^[^"#]*\/[^"#]*\.\w+$/.test(text.slice(-300)) &&
    /^ [^\s#/<]/.test(entry.comment)
  return isWhole ? [{ ...entry, name: text, comment: '' }] : [...(entry.earlier ?? []), entry]
}

/** git quotes a path that is not ASCII, and writes its bytes in octal. */
function unquoteGit(text: string): string {
  if (!text.startsWith('"')) return text
  return text.replace(/\\\\|(?:\\[23][0-7]{2})+/g, (run) =>
    run === '\\\\'
      ? run
      : Buffer.from(
          run
            .split('\\')
            .slice(1)
            .map((octal) => Number.parseInt(octal, 8)),
        ).toString(),
  )
}
