import path from 'node:path'
import { type FindOptions, isPath, onOneVersion, splitName } from '../registry/find.js'
import { isGitSource } from '../registry/git/source.js'
import { projectFolder } from '../registry/registries.js'
import type { Plan } from '../render/plan/plan.js'
import { inspectTarget, realPathOf, relativePath } from '../shared/disk.js'
import { collect, TplError } from '../shared/errors.js'
import { hashFile, hashOf } from '../shared/hash.js'
import { readText } from '../shared/text.js'
import { descendants, type Group, sourceFilesOf } from '../spec/model.js'
import type { Generation } from './record.js'

/** How a record names its group, in terms that hold on a teammate's machine. */
export async function describeGroup(group: Group, plan: Plan, root: string): Promise<Generation['group']> {
  const { kind, source } = group.origin ?? { kind: 'name', source: group.name }
  const relative = kind === 'path' ? relativePath(root, realPathOf(source)) : ''
  // On Windows no relative path leads to another drive.
  const byPath = path.isAbsolute(relative) ? group.name : `./${relative}`.replace(/^\.\/(?=\.\.(?:\/|$))/, '')
  return { name: group.name, source: kind === 'path' ? byPath : source, hash: await hashGroup(group, plan) }
}

/** Runs a task on a generation's group as it is now. A teammate may have it elsewhere, so its bare name is tried too. */
export async function withCurrentGroup<T>(
  generation: Generation,
  root: string,
  { source: named, find: options = {} }: { source?: string; find?: FindOptions },
  task: (group: Group) => Promise<T>,
): Promise<T> {
  if (named !== undefined) return onOneVersion(named, options, task)
  const { name, source } = generation.group
  const cwd = projectFolder(root) ? root : options.cwd
  const first = isPath(source) ? path.resolve(root, source) : source
  for (const candidate of isGitSource(source) ? [source] : new Set([first, splitName(name)[1]])) {
    if (!mayBeGroup(path.resolve(cwd ?? '.', candidate))) continue
    let isFound = false
    try {
      return await onOneVersion(candidate, { ...options, cwd }, (group) => {
        isFound = true
        return task(group)
      })
    } catch (error) {
      if (isFound || !(error instanceof TplError) || error.code !== 'not-found' || error.line) throw error
    }
  }
  throw new TplError(
    'not-found',
    `cannot find the group "${source}", which the generation ${generation.id} came from`,
    { hint: `register it as ${name} with \`tpl add\` or \`tpl registry add\`, or name it with --source` },
  )
}

/** A record could name any file of this machine, and an error would then show its lines. */
function mayBeGroup(location: string): boolean {
  const stats = inspectTarget(location)
  if (!stats || stats.isDirectory()) return true
  const text = stats.isFile() ? collect([], () => readText(location).text) : undefined
  return /^tree:|"tree":/m.test(text ?? '')
}

/** Covers the specs and every file that they name, but not where those lie. */
async function hashGroup(group: Group, plan: Plan): Promise<string> {
  const files = new Set(plan.origin?.files)
  const groups = new Set([group])
  for (const one of groups) {
    for (const file of sourceFilesOf(one)) files.add(file)
    for (const { rules } of [one.root, ...descendants(one.root)]) if (rules?.use?.group) groups.add(rules.use.group)
  }
  const hashes = [...groups].map(({ spec }) => hashOf(spec.text))
  for (const file of files) hashes.push(await hashFile(file))
  return `sha256:${hashOf(hashes.sort().join())}`
}
