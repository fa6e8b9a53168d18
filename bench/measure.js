import { spawnSync } from 'node:child_process'
import crypto from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'

export const TPL = [process.execPath, path.join(import.meta.dirname, '../dist/tpl.cjs')]

/** That variable makes every Node process read a file of certificates as it starts. */
const { NODE_EXTRA_CA_CERTS: _, TPL_PATH: __, ...ENV } = process.env

export function run([program, ...args], { cwd, env, exitCode = 0 }) {
  const start = performance.now()
  const result = spawnSync(program, args, { cwd, env: { ...ENV, ...env }, encoding: 'utf8', maxBuffer: 2 ** 30 })
  const milliseconds = performance.now() - start
  if (result.status !== exitCode)
    throw new Error(`${[program, ...args].join(' ')} failed:\n${result.stderr ?? result.error}`)
  return { milliseconds, stderr: result.stderr }
}

/**
 * The median time of each contender. They take turns, so that a slow moment of the machine hits them alike,
 * and the first round only warms the file cache.
 */
export function race(contenders, rounds) {
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]))
  for (let round = 0; round <= rounds; round++) {
    for (const [name, contender] of Object.entries(contenders)) {
      contender.before?.()
      const { milliseconds } = run(contender.command, contender)
      if (round > 0) times[name].push(milliseconds)
      else contender.verify?.()
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]))
}

/** The peak resident memory of one run of tpl, in megabytes. */
export function peakMemory(args, options) {
  const probe = path.join(import.meta.dirname, 'report-memory.cjs')
  const { stderr } = run([TPL[0], '--require', probe, TPL[1], ...args], options)
  return Number(/peak (\d+)/.exec(stderr)[1]) / 1024
}

export function digestOf(folder) {
  const hash = crypto.createHash('sha256')
  for (const name of fs.readdirSync(folder, { recursive: true }).sort()) {
    const file = path.join(folder, name)
    hash.update(`${name}\0`).update(fs.statSync(file).isFile() ? fs.readFileSync(file) : '')
  }
  return hash.digest('hex')
}

/** Removes a run's output, and lets the disk catch up so that the next run does not pay for it. */
export function clear(folder) {
  fs.rmSync(folder, { recursive: true, force: true })
  spawnSync('sync')
}

function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}
