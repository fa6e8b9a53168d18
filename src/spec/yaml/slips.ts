/** A hint for a line of broken YAML, if it shows one of the slips that come with pasting. */
export function slipIn(line: string): string | undefined {
  if (/^ *\t/.test(line)) return 'indent with spaces, not tabs'
  if (line.startsWith('```')) return 'remove the ``` lines, which belong to Markdown'
  if (/^\s*\/\//.test(line)) return 'remove this comment, or start it with #'
  return line.includes('\u00a0') ? 'the line has a no-break space: put a plain space in its place' : undefined
}
