// Runs the built command in a real terminal (tmux), answers its questions, and saves the screen as docs/run.svg.
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { setTimeout } from 'node:timers/promises'

const ROOT = path.join(import.meta.dirname, '..')
const COLUMNS = 72
const CELL = { width: 8.4, height: 17 }
const MARGIN = 16
const COLOURS = { 31: '#f47067', 32: '#6bc46d', 33: '#daaa3f', 34: '#6cb6ff', 36: '#56d4dd', 90: '#768390' }
/** What to wait for, and what to type then. */
const DIALOGUE = [
  ['$', 'tpl'],
  ['Which group?', 'ts'],
  ['Into which folder?', 'my-lib'],
  ["package's name", 'my-lib'],
  ['description', 'Parses durations'],
  ['license', ''],
  ['.gitignore', ''],
]

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'tpl-screenshot-'))
try {
  fs.writeFileSync(path.join(ROOT, 'docs/run.svg'), toSvg(await screenOfRun()))
} finally {
  fs.rmSync(scratch, { recursive: true })
}

async function screenOfRun() {
  fs.symlinkSync(path.join(ROOT, 'dist/tpl.cjs'), path.join(scratch, 'tpl'))
  const env = { PATH: `${scratch}:${process.env.PATH}`, HOME: scratch, LANG: 'C.UTF-8' }
  const tmux = (...args) =>
    execFileSync('tmux', ['-u', '-S', 'tmux', '-f', '/dev/null', ...args], { env, cwd: scratch, encoding: 'utf8' })
  const sees = async (text) => {
    for (let tries = 0; !tmux('capture-pane', '-p').includes(text); tries++) {
      if (tries > 200) throw new Error(`the screen never showed "${text}":\n${tmux('capture-pane', '-p')}`)
      await setTimeout(50)
    }
  }
  tmux('new-session', '-d', '-x', String(COLUMNS), '-y', '60', "PS1='$ ' bash --norc --noprofile")
  try {
    for (const [question, answer] of DIALOGUE) {
      await sees(question)
      if (answer) tmux('send-keys', '-l', answer)
      tmux('send-keys', 'Enter')
    }
    await sees('npm test\n$')
    return tmux('capture-pane', '-p', '-e').trimEnd().split('\n').slice(0, -1)
  } finally {
    tmux('kill-server')
  }
}

function toSvg(lines) {
  const [width, height] = [COLUMNS * CELL.width + 2 * MARGIN, lines.length * CELL.height + 2 * MARGIN]
  const style = {}
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${Math.round(width)}" height="${height}">`,
    '<title>tpl asks its questions, and then shows the tree that it made</title>',
    '<rect width="100%" height="100%" rx="8" fill="#1c2128"/>',
    '<g font-family="Menlo, Consolas, DejaVu Sans Mono, monospace" font-size="14" fill="#cdd9e5">',
    ...lines.map((line, row) => `<text y="${MARGIN + row * CELL.height + 13}">${spansOf(line, style)}</text>`),
    '</g>',
    '</svg>\n',
  ].join('\n')
}

/** Each word is put at its own column, since viewers have different fonts. `style` carries over to the next line. */
function spansOf(line, style) {
  let column = 0
  const spans = line.split('\x1b[').flatMap((piece, index) => {
    const [, codes, text = piece] = (index > 0 && /^([\d;]*)m(.*)/.exec(piece)) || []
    for (const code of codes?.split(';').map(Number) ?? []) {
      if (code in COLOURS || code === 0 || code === 39) style.fill = COLOURS[code]
      if (code === 0 || code === 2 || code === 22) style.isDim = code === 2
    }
    const start = column
    column += text.length
    const look = (style.fill ? ` fill="${style.fill}"` : '') + (style.isDim ? ' fill-opacity="0.65"' : '')
    return Array.from(text.matchAll(/\S+/g), (word) => {
      const escaped = word[0].replaceAll('&', '&amp;').replaceAll('<', '&lt;')
      return `<tspan x="${(MARGIN + (start + word.index) * CELL.width).toFixed(1)}"${look}>${escaped}</tspan>`
    })
  })
  return spans.join('')
}
