import fs from 'node:fs'
import { IS_WINDOWS } from '../../shared/disk.js'
import { sleep } from '../../shared/pace.js'
import { hideSecrets } from '../../shared/secrets.js'
import { systemCode } from '../../shared/system-errors.js'
import { unicodeEscape } from '../../shared/text.js'

export type Stream = 1 | 2
export type Style = keyof typeof STYLES

/** `util.styleText` would start Node's output streams, which takes a tenth of a small run. */
const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 }

export const STDOUT = 1
export const STDERR = 2

/** Stands for ESC in our own colours until printing, so that any real ESC can only be a stranger's. */
const OUR_ESCAPE = `\u{f0000}${Math.random()}`
const CONTROL = /\r(?!\n)|[^\t\n\r -~\u00a0-\u2029\u202f-\u2065\u206a-\uffff]/g
const CLEAR_LINE = '\r\x1b[K'

let isShowingStatus = false
const terminals = new Map<number, boolean>()

/** Asks `node:tty` only when it must, as loading it takes milliseconds. */
export function isTerminal(descriptor: 0 | Stream): boolean {
  if (!terminals.has(descriptor)) {
    const stats = IS_WINDOWS ? undefined : fs.fstatSync(descriptor)
    const mayBe = !stats || (stats.isCharacterDevice() && stats.rdev !== fs.statSync('/dev/null').rdev)
    terminals.set(descriptor, mayBe && process.getBuiltinModule('node:tty').isatty(descriptor))
  }
  return terminals.get(descriptor) === true
}

/** How wide standard output is. A pipe has no width. */
export function outputColumns(): number {
  return (isTerminal(STDOUT) && process.stdout.columns) || Infinity
}

export function paint(style: Style, text: string): string {
  return `${OUR_ESCAPE}[${STYLES[style]}m${text}${OUR_ESCAPE}[0m`
}

/** Prints a line for people. Secrets are hidden, and control characters are shown, never obeyed. */
export function printLine(stream: Stream, text: string): void {
  const pieces = `${text}\n`
    .split(OUR_ESCAPE)
    .map((piece, index) => piece.replace(index > 0 ? /(?<=^\[\d+m).*/s : /.*/s, printable))
  const plain = (): string => pieces.map((piece, index) => (index > 0 ? piece.replace(/^\[\d+m/, '') : piece)).join('')
  write(stream, pieces.length > 1 && hasColour(stream) ? pieces.join('\x1b') : plain())
}

/** Prints data for programs, byte for byte unless it goes to a terminal. */
export function printData(text: string): void {
  write(STDOUT, isTerminal(STDOUT) ? showControls(text) : text)
}

/** Any text as it may be shown. Prompts, which write to the terminal by themselves, call this too. */
export function printable(text: string): string {
  return showControls(hideSecrets(text))
}

function showControls(text: string): string {
  return text.replace(CONTROL, unicodeEscape)
}

/** Shows one line on the terminal, which the next output replaces. */
export function showStatus(text: string): void {
  if (!isTerminal(STDERR) || process.env.TERM === 'dumb') return
  write(STDERR, printable(text).slice(0, (process.stderr.columns || 80) - 1))
  isShowingStatus = true
}

export function clearStatus(): void {
  if (!isShowingStatus) return
  isShowingStatus = false
  write(STDERR, CLEAR_LINE)
}

function hasColour(stream: Stream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env
  if (NO_COLOR) return false
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false'
  return TERM !== 'dumb' && isTerminal(stream)
}

/** Direct writes spare us Node's streams at start-up. A Windows console needs them for Unicode. */
function write(stream: Stream, text: string): void {
  clearStatus()
  if (IS_WINDOWS && isTerminal(stream)) return void (stream === STDOUT ? process.stdout : process.stderr).write(text)
  const bytes = Buffer.from(text)
  for (let written = 0; written < bytes.length; ) {
    try {
      written += fs.writeSync(stream, bytes, written)
    } catch (error) {
      // A reader that has seen enough, such as `head`, is no failure of the run.
      if (systemCode(error) === 'EPIPE' || (stream === STDERR && systemCode(error) !== 'EAGAIN')) return
      if (systemCode(error) !== 'EAGAIN') throw error
      sleep(2)
    }
  }
}
