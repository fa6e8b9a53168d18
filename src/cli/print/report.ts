import path from 'node:path'
import { MARK } from '../../notation/marks.js'
import { isInside, toPosix } from '../../shared/disk.js'
import type { TplError } from '../../shared/errors.js'
import { hideSecrets } from '../../shared/secrets.js'
import { quoteForShell } from '../../shared/shell.js'
import type { Flags } from '../invocation.js'
import { paint, printData, printLine, STDERR, STDOUT } from './terminal.js'

const SHOWN_COLUMNS = 120
const MOST_WARNINGS = 20
/** The keys whose values programs switch on, and which never come from a value. */
const OUR_WORDS = new Set(
  'action type code status stage kind state outcome reason method cached notation dir group id'.split(' '),
)
const warnings = new Set<string>()

/** Prints a command's result: the object with `--json`, else the text. */
export function report(flags: Flags, json: object, text: () => string): void {
  if (flags.json) printJson({ ...json, warnings: [...warnings] })
  else if (!flags.quiet) say(text())
}

/** For commands whose result is the very thing that was asked for, so that `-q` keeps it. */
export function answer(flags: Flags, json: object, text: () => string): void {
  report({ ...flags, quiet: false }, json, text)
}

export function warn(flags: Flags, warning: string): void {
  if (warnings.has(warning)) return
  warnings.add(warning)
  if (flags.verbose || warnings.size <= MOST_WARNINGS) inform(flags, asWarning(warning))
  else if (warnings.size === MOST_WARNINGS + 1) inform(flags, 'there are more warnings: -v shows all')
}

export function asWarning(text: string): string {
  return `${paint('yellow', 'warning:')} ${text}`
}

export function inform(flags: Flags, text: string): void {
  if (!flags.quiet) printLine(STDERR, text)
}

export function printJson(json: object): void {
  const hidden = (key: string, value: unknown): unknown =>
    typeof value === 'string' && !OUR_WORDS.has(key) ? hideSecrets(value) : value
  printData(`${JSON.stringify(json, hidden, 2)}\n`)
}

/** Problems in a row that share a hint give it once. */
export function formatError(error: TplError, label = paint('red', 'error:')): string {
  const problems = error.errors ?? [error]
  const blocks = problems.map((problem, index) => {
    const { message, file, line, column, hint } = problem
    const lines = [`${label} ${message}`]
    const isNamed =
      line === undefined && (problem.code === 'conflict' || (file !== undefined && message.includes(file)))
    if (file && !isNamed) lines.push(`  ${[shortPath(file), line, column].filter(Boolean).join(':')}`)
    lines.push(...excerpt(problem))
    if (hint && hint !== problems[index + 1]?.hint) lines.push(`  ${paint('cyan', 'hint:')} ${hint}`)
    return lines.join('\n')
  })
  return blocks.join('\n')
}

export function shortPath(file: string): string {
  return path.isAbsolute(file) && isInside(process.cwd(), file) ? path.relative('.', file) || '.' : file
}

/** A group's folder as it can be typed in a command, where it must not look like a name. */
export function asGroupArgument(folder: string): string {
  const short = toPosix(shortPath(folder))
  return quoteForShell(path.isAbsolute(short) || short === '.' ? short : `./${short}`)
}

/** Lines up rows, leaving the last column as it is. */
export function columns(rows: string[][], margin = ''): string {
  const widths: number[] = []
  for (const row of rows) {
    for (const [index, cell] of row.entries()) widths[index] = Math.max(widths[index] ?? 0, cell.length)
  }
  const padded = rows.map((row) =>
    row.map((cell, index) => (index < row.length - 1 ? cell.padEnd(widths[index] ?? 0) : cell)),
  )
  return padded.map((row) => (margin + row.join('  ')).trimEnd()).join('\n')
}

function say(text: string): void {
  if (text) printLine(STDOUT, text)
}

function excerpt({ sourceLine, line, column = 1 }: TplError): string[] {
  if (!sourceLine?.trim()) return []
  const start = Math.max(0, column - SHOWN_COLUMNS + 20)
  const shown = sourceLine.slice(start, start + SHOWN_COLUMNS).replace(MARK, (mark) => '…'.padEnd(mark.length, '…'))
  const lead = shown.slice(0, column - 1 - start).replace(/[^\t]/g, ' ')
  const gutter = String(line)
  return [
    `  ${paint('dim', `${gutter} |`)} ${shown}`,
    `  ${paint('dim', `${' '.repeat(gutter.length)} |`)} ${lead}${paint('red', '^')}`,
  ]
}
