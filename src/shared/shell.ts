/** A word as a user would type it into a POSIX shell. For display only: tpl never builds a command line from values. */
export function quoteForShell(word: string): string {
  if (/^[\w./@:=+,-]+$/.test(word)) return word
  return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`
}
