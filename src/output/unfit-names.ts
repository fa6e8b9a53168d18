import path from 'node:path'
import { parentOf } from '../render/plan/paths.js'
import type { PlanEntry } from '../render/plan/plan.js'
import { foldersUpFrom, IS_WINDOWS, inspect } from '../shared/disk.js'
import { TplError, throwAll } from '../shared/errors.js'
import { ignoresCase } from '../shared/letter-case.js'
import { unlessRefused } from '../shared/system-errors.js'
import { whyWindowsForbids } from '../shared/windows-names.js'

/**
 * Refuses all the names that the disk at `root` cannot hold. Returns the paths that only seem to be taken there, by
 * something in another case that an earlier entry deletes.
 */
export function refuseUnfitNames(entries: PlanEntry[], root: string, hint: string): Set<string> {
  const problems = IS_WINDOWS ? forbiddenNames(entries, root, hint) : []
  const vacated = new Set<string>()
  const clashing = new Set<string>()
  for (const [earlier, { path: file, at, action }] of twinsIn(entries, root)) {
    if (earlier.action === 'delete' && !action) vacated.add(file)
    else {
      clashing.add(file.toLowerCase())
      if (clashing.has(parentOf(file).toLowerCase())) continue
      const message = `"${earlier.path}" and "${file}" differ only by case, so this disk cannot hold both`
      problems.push(new TplError('duplicate-path', message, { at, hint }))
    }
  }
  throwAll(problems)
  return vacated
}

/** For an output folder that is still to be made. */
export function refuseUnfitFolder(root: string): void {
  for (const folder of IS_WINDOWS ? foldersUpFrom(root) : []) {
    const name = path.basename(folder)
    if (!whyWindowsForbids(name) || isThere(folder)) continue
    const hint = name.includes('"')
      ? 'leave out any \\ before the closing quote of -d, as it makes that quote a part of the name'
      : 'choose another output folder with -d'
    throw new TplError('invalid-tree', forbids(name, name), { hint })
  }
}

/** What is there already, from another system or program, may stay in use. */
function forbiddenNames(entries: PlanEntry[], root: string, hint: string): TplError[] {
  const problems = new Map<string, TplError>()
  for (const { path: file, at, action } of entries) {
    const top = path.isAbsolute(file) ? path.parse(file).root : ''
    const names = action ? [] : file.slice(top.length).split('/')
    const index = names.findIndex(whyWindowsForbids)
    if (index < 0 || isThere(top ? file : path.join(root, file))) continue
    const named = top + names.slice(0, index + 1).join('/')
    if (problems.has(named)) continue
    problems.set(named, new TplError('invalid-tree', forbids(named, names[index] as string), { at, hint }))
  }
  return [...problems.values()]
}

/** The entries that are one place on this disk, in their order. */
function twinsIn(entries: PlanEntry[], root: string): [PlanEntry, PlanEntry][] {
  const suspects = new Set(entries.filter(({ hasTwin }) => hasTwin).map((entry) => entry.path.toLowerCase()))
  const latest = new Map<string, PlanEntry>()
  const isIgnoredIn = new Map<string, boolean>()
  const twins: [PlanEntry, PlanEntry][] = []
  for (const entry of suspects.size > 0 ? entries : []) {
    const folded = entry.path.toLowerCase()
    if (!suspects.has(folded) || (entry.action && entry.action !== 'delete')) continue
    const earlier = latest.get(folded)
    latest.set(folded, entry)
    if (!earlier) continue
    const folder = path.resolve(root, parentOf(entry.path))
    if (!isIgnoredIn.has(folder)) isIgnoredIn.set(folder, ignoresCase(folder))
    if (isIgnoredIn.get(folder)) twins.push([earlier, entry])
  }
  return twins
}

function forbids(file: string, name: string): string {
  return `Windows forbids the name "${file}": ${whyWindowsForbids(name)}`
}

function isThere(file: string): boolean {
  return unlessRefused(() => inspect(file)) !== undefined
}
