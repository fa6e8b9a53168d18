import type { Source } from '../../shared/errors.js'
import { withoutBom } from '../../shared/text.js'
import { unscramble } from './code-pages.js'
import { withoutHtml } from './html.js'

/** What terminals and web pages add to text: colour codes and invisible marks. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: colour codes start with ESC
const INVISIBLE = /\x1b\[[\d;]*[mK]|[\u200b\u200e\u200f]/g
const NUMBERED = /^ *(\d+)(?:[ \t|:]|$)/
export const CONNECTOR = /[├└┣┗]|[|`+]--/

/** Takes out what the way from the writer to us has added. Structured notations have their own ways with markup. */
export function tidy({ text, file }: Source, isStructured: boolean, onWarning?: (warning: string) => void): string {
  let plain = withoutBom(text)
    .replace(INVISIBLE, '')
    .replace(/\r(?!\n)/g, '\n')
  if (!isStructured) plain = withoutLineNumbers(withoutHardBreaks(withoutHtml(unscramble(plain, file, onWarning))))
  // No-break spaces stay only inside double quotes, where a name or a content means them.
  return plain.replace(/"[^"\n]{0,1000}"|[\u00a0\u2007\u202f]/g, (found) => (found.length > 1 ? found : ' '))
}

/** Markdown ends a line with a backslash. So does Windows a folder, but not a file. */
function withoutHardBreaks(text: string): string {
  const files = text.match(/\.[a-z]{1,4} ?\\\r?$/gm)?.length ?? 0
  return files > 1 && CONNECTOR.test(text) ? text.replace(/ ?\\(?=\r?$)/gm, '') : text
}

function withoutLineNumbers(text: string): string {
  const first = Number(NUMBERED.exec(text.slice(0, 100))?.[1])
  if (Number.isNaN(first) || !CONNECTOR.test(text)) return text
  const lines = text.trimEnd().split('\n')
  const isCounted = lines.every((line, index) => Number(NUMBERED.exec(line.trimEnd())?.[1]) === first + index)
  return isCounted && lines.length > 1 ? lines.map((line) => line.replace(NUMBERED, '')).join('\n') : text
}
