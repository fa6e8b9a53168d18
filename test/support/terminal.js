import { execFileSync, spawnSync } from 'node:child_process'
import path from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { BIN, write } from './index.js'

/** `test`, where tmux and these programs are installed. CI installs them, and skips nothing. */
export function testWith(...programs) {
  return test.runIf(
    process.env.CI || ['tmux', ...programs].every((program) => !spawnSync(program, ['--version']).error),
  )
}

/** A real terminal, in a tmux server of its own, with `tpl` on its PATH. */
export function openTerminal(shell = 'bash --norc --noprofile') {
  write({ tpl: { link: BIN } }, '../bin')
  const env = { ...process.env, PATH: `${path.resolve('../bin')}:${process.env.PATH}`, LANG: 'C.UTF-8' }
  for (const name of ['CI', 'TMUX']) delete env[name]
  const socket = path.resolve('../tmux')
  const tmux = (...args) =>
    execFileSync('tmux', ['-u', '-S', socket, '-f', '/dev/null', ...args], { env, encoding: 'utf8' })
  const server = Number(tmux('new-session', '-d', '-P', '-F', '#{pid}', '-x', '140', '-y', '70', shell))
  onTestFinished(() => process.kill(server))
  const screen = (...flags) => tmux('capture-pane', '-p', '-J', ...flags)
  const press = (...keys) => tmux('send-keys', ...keys)
  const type = (text) => press('-l', '--', text)
  return {
    screen,
    press,
    type,
    enter(text) {
      type(text)
      press('Enter')
    },
    sees: (text) => expect.poll(screen, { timeout: 20_000, interval: 50 }).toMatch(text),
  }
}
