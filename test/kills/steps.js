import fs from 'node:fs'
import fc from 'fast-check'
import { expect, vi } from 'vitest'
import { undo } from '../../src/output/undo/undo.js'
import { LookUps } from '../../src/update/source/found.js'
import { projectStatus } from '../../src/update/status.js'
import { faultAt, ok, tpl, tree } from '../support/index.js'

vi.setConfig({ testTimeout: 300_000 })

const CHANGING = 'mkdir writeFile copyFile cp link symlink rename chmod unlink rmdir rm'.split(' ')
const CALLS = CHANGING.map((name) => `${name}Sync`)

/** Every byte and mode of the project `p`, its record and any temporary files included. */
export const everything = () => tree('p', { exact: true })

/** Runs the command, and kills it just before its nth change to the disk. Returns false if it ends before that. */
function killed(nth, ...args) {
  return tpl(...args, faultAt(CALLS, nth, 'SIGKILL')).status === null
}

/** Saves the project and the journals. Returns the function that brings both back. */
export function checkpoint(name = 'saved') {
  const places = ['p', `${process.env.TPL_HOME}/state`]
  const copy = (from, to) => {
    fs.rmSync(to, { recursive: true, force: true })
    if (fs.existsSync(from)) fs.cpSync(from, to, { recursive: true, verbatimSymlinks: true })
  }
  for (const [index, place] of places.entries()) copy(place, `${name}/${index}`)
  return () => {
    for (const [index, place] of places.entries()) copy(`${name}/${index}`, place)
  }
}

/**
 * Kills a command at each step in turn. `again` must then give what the command gives when it is not killed, and say
 * what it did about the killed run. It returns its warnings. `look` is what must be the same.
 */
export async function holdsAtEveryStep(args, { again, look = everything, afterKill }) {
  const restore = checkpoint()
  const before = everything()
  ok(...args)
  const after = look()
  let halfDone = 0
  restore()
  for (let nth = 1; killed(nth, ...args); nth++) {
    const step = `killed at step ${nth}`
    const left = everything()
    const isHalfDone = !isSame(left, before) && !isSame(look(), after)
    if (isHalfDone) {
      halfDone++
      const status = projectStatus({ dir: 'p', lookUps: new LookUps() })
      await expect(status, step).rejects.toMatchObject({ code: 'unfinished' })
    }
    afterKill?.(step)
    // Every other step is followed by an undo, which must take back that run and no other. The seed picks which.
    const isUndone = (nth + fc.readConfigureGlobal().seed) % 2 === 0 && isHalfDone && args[0] !== 'undo'
    if (isUndone) {
      await undo({ dir: 'p' })
      expect(everything(), `${step}, and undone`).toEqual(before)
    }
    const warnings = await again()
    expect(look(), step).toEqual(after)
    if (isHalfDone && !isUndone) expect(warnings.join('\n'), step).toMatch(/was killed/)
    restore()
  }
  expect(halfDone).toBeGreaterThan(5)
}

function isSame(one, other) {
  const sorted = (files) => JSON.stringify(Object.entries(files).sort())
  return sorted(one) === sorted(other)
}
