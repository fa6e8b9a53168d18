import path from 'node:path'
import { inspectTarget } from '../shared/disk.js'
import { userFolder } from '../shared/user-folders.js'
import { readValueFile } from './given.js'
import type { Var } from './model.js'
import type { GivenValues } from './read-value.js'

/** Adds what the user's `defaults.yml` has for those of the vars that are not given. */
export async function addPersonalDefaults(given: GivenValues, vars: Var[]): Promise<void> {
  const open = vars.filter(({ name }) => !given.has(name))
  const file = path.join(userFolder('config'), 'defaults.yml')
  if (open.length === 0 || !inspectTarget(file)) return
  const defaults = await readValueFile(file)
  for (const { name } of open) {
    const value = defaults.get(name)
    // Without its place, no error can quote a line that holds another group's secret.
    if (value) given.set(name, { node: value.node, isSaved: true, isPersonal: true })
  }
}
