import { IS_WINDOWS } from './disk.js'

/** A word as it is typed in this system's shell. For display only: tpl never builds a command line from values. */
export function quoteForShell(word: string): string {
  if (/^[\w./@:=+,-]+$/.test(word)) return word
  // cmd knows no single quotes. Backslashes are plain there, unless a quote follows them.
  if (IS_WINDOWS) return `"${word.replace(/(\\*)("|$)/g, '$1$1$2$2')}"`
  return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`
}
