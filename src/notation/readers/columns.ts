/** The columns that a long listing prints before a name. */
export interface Columns {
  length: number
  type?: 'file' | 'dir' | 'link'
}

const TYPES: Record<string, Columns['type']> = { d: 'dir', l: 'link', '-': 'file', '.': 'file', h: 'file' }
/** `find -ls` and `ls -is` print numbers first. */
const PERMISSIONS = /^\s*(?:\d+\s+){0,2}([-.dlhbcps])[-r][-w][-xsS][-r][-w][-xsS][-r][-w][-xtT][@+.]?\s/
/** The columns end with the date, whatever stands between. A file that is not recent has a year for its time. */
const DATES = [
  / \d\d?:\d\d(?::\d\d(?:\.\d+)?(?: [+-]\d{4}| \d{4})?)? /,
  /(?:\p{L}{3,}\.?|\d月)\s+\d\d?日?\s+(?:19|20)\d\d年? | \d{4}-\d\d-\d\d (?!\d\d:)/u,
  / \d\d?\.? +\p{L}{3,}\.? +(?:19|20)\d\d /u,
]
const STAMP = String.raw`\d{1,4}[-/.]\d\d?[-/.]\d{1,4}\s+\d\d?:\d\d(?: ?[AP]M)?\s+`
const WINDOWS_DIR = new RegExp(String.raw`^\s*${STAMP}(?:(<DIR>)|[\d,.]+)\s+`)
const POWERSHELL = new RegExp(String.raw`^\s*(?:(d)[-arhsl]{4,5}\s+${STAMP}|-[-arhsl]{4,5}\s+${STAMP}\d+ )`)
/** `unzip -l` and `du`. */
const SIZES = new RegExp(String.raw`^\s*(?:\d+\s+${STAMP}|[\d.,]+[KMGT]?\t(?=\.$|\S*\/))`)

export function readColumns(line: string): Columns | undefined {
  const head = line.slice(0, 200)
  const letter = PERMISSIONS.exec(head)?.[1]
  if (letter) {
    const [time, monthFirst, dayFirst] = DATES.map((pattern) => pattern.exec(head) ?? undefined)
    // A name may hold what looks like a date, so the earlier one counts.
    const date = time && !(monthFirst && monthFirst.index < time.index) ? time : (monthFirst ?? dayFirst)
    return date && { length: date.index + date[0].length, type: TYPES[letter] }
  }
  if (!/^\s*[\dd-]/.test(head)) return undefined
  const windows = WINDOWS_DIR.exec(head) ?? POWERSHELL.exec(head)
  if (windows) return { length: windows[0].length, type: windows[1] ? 'dir' : 'file' }
  const length = SIZES.exec(head)?.[0].length
  return length === undefined ? undefined : { length }
}

export function withoutColumns(line: string): string {
  return line.slice(readColumns(line)?.length ?? 0)
}
