import { type Block, linesOf } from '../source-block.js'
import { noteDropped, type Reading } from './contract.js'
import { readEntry } from './entry.js'
import { isPromptOrFooter } from './noise.js'

/** One path a line, as `find` and `git ls-files` print them. */
export function readPaths(block: Block, reading: Reading): void {
  const { builder } = reading
  builder.isFlat = true
  for (const line of linesOf(block)) {
    const text = line.text.trim()
    if (text === '') continue
    const at = { source: block.source, offset: line.offset + line.text.indexOf(text.charAt(0)) }
    const entry = readEntry(unquoteGit(text))
    // Programs print paths with no comments, so here only the clearest markers start one.
    const isWhole =
      entry.type !== 'link' && /^[^"#]*\/[^"#]*\.\w+$/.test(text.slice(-300)) && /^ [^\s#/<]/.test(entry.comment)
    const { name, type, slashed, target, comment } = isWhole ? { ...entry, name: text, comment: '' } : entry
    const isNoise = isPromptOrFooter(text)
    if (isNoise || comment.trim()) noteDropped(reading, at, isNoise ? text : comment)
    if (!isNoise && (name || text === '..')) {
      builder.add(builder.root, (entry.isQuoted ? name : name.replace(/^[A-Z]:\//i, '')) || text, {
        at,
        type,
        slashed,
        target,
      })
    }
  }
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
