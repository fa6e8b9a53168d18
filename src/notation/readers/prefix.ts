import { matchAt } from '../../shared/text.js'

/** What stands before a name on a line of a drawn or indented tree. */
export interface Prefix {
  /** Where the rest of the line starts. */
  length: number
  /** The screen column of the name. */
  column: number
  /** The screen column of the connector or bullet just before the name. */
  connector?: number
  /** That connector as written. */
  glyphs: string
  /** Whether there is anything but spaces and bullets. */
  isDrawn: boolean
}

const TAB_WIDTH = 4
const VERTICAL = /[|¦│┃║┆┊╎｜]/y
const VERTICALS = '|¦│┃║┆┊╎｜'
const DASHES = '[-–—─━═╌┄]'
const CONNECTOR = new RegExp(
  [
    // A space may have slipped in, as in `| --` and `├ ─`.
    `[${VERTICALS}+\`├└] (?:${DASHES}{2,}|─)(?= )`,
    // A corner or a tee with what trails it, as in `├──`, `├─┬`, `└>` or `┗`.
    `[┌-╋╒-╳∟⌞↳](?:${DASHES}|[┬┳╦┐╴╸])*[>▶►]?`,
    // The same in ASCII, or with a vertical for the tee: `|--`, `+--`, `\\---`, `│──`.
    `[${VERTICALS}+\\\\']${DASHES}+[>+]?`,
    // A backtick is a corner unless it opens a code span.
    `\`${DASHES}{1,40}(?![^\\s\`]{0,80}\`)`,
    '-{1,40}(?=\\|)',
    '[─━]+',
    '\\\\(?= )',
  ].join('|'),
  'y',
)
const UNDERSCORES = /[|\\│]_+/y
const BULLET = /(?:[-+*>•·◦▪‣–▸▾▼▶►]|-{2,})(?=\s)/y
const NUMBER = /\d{1,3}[.)](?= )/y
const GLUED_DASHES = /-+(?=\S)/y

/** Habits that show only in the tree as a whole. */
export interface Habits {
  /** How many underscores a `|__` connector has, as the rest belong to names like `__init__.py`. */
  underscores: number
  /** Whether `-name` is a bullet, and not a name that starts with a dash. */
  gluedDashes: boolean
}

export function habitsOf(lines: string[]): Habits {
  let underscores = Infinity
  let glued = 0
  let indented = 0
  for (const line of lines) {
    underscores = Math.min(underscores, /[|\\│](_+)[^\s_]/.exec(line)?.[1]?.length ?? Infinity)
    if (/^[\s|]*-+[^\s-]/.test(line)) glued++
    if (/^\s+-[^\s-]/.test(line)) indented++
  }
  return { underscores, gluedDashes: glued > 1 && (glued * 2 >= lines.length || indented > 2) }
}

export function readPrefix(line: string, habits: Habits): Prefix {
  const prefix: Prefix = { length: 0, column: 0, glyphs: '', isDrawn: false }
  const at = (pattern: RegExp): string | undefined => matchAt(pattern, line, prefix.length)
  const pass = (length: number): void => {
    prefix.length += length
    prefix.column += length
  }
  for (;;) {
    const character = line.charAt(prefix.length)
    if (character === ' ') pass(1)
    else if (/\s/.test(character)) {
      prefix.length++
      prefix.column += character === '\t' ? TAB_WIDTH - (prefix.column % TAB_WIDTH) : 1 + Number(character === '\u3000')
    } else if (/[A-Za-z]/.test(character)) return prefix
    else {
      const run = at(UNDERSCORES)
      const isGlued = run && /\S/.test(line.charAt(prefix.length + run.length))
      const drawn = at(CONNECTOR) ?? (isGlued ? gluedConnector(run, line.slice(prefix.length), habits) : run)
      const isFirst = prefix.connector === undefined
      const glyphs = drawn ?? at(BULLET) ?? (isFirst && habits.gluedDashes && at(GLUED_DASHES))
      const marker = glyphs || (isFirst && !prefix.isDrawn && at(NUMBER))
      if (marker) Object.assign(prefix, { connector: prefix.column, glyphs: marker })
      else if (at(VERTICAL)) Object.assign(prefix, { connector: undefined, glyphs: '' })
      else return prefix
      prefix.isDrawn ||= drawn !== undefined || !marker
      pass(marker ? marker.length : 1)
    }
  }
}

function gluedConnector(run: string, text: string, { underscores }: Habits): string {
  const isDunder = run.length > 3 && /^._+[a-z]+__/.test(text.slice(0, 80))
  return run.slice(0, Math.min(underscores + 1, isDunder ? run.length - 2 : Infinity))
}
