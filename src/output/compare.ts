import type fs from 'node:fs'
import path from 'node:path'
import { parentOf } from '../render/plan/paths.js'
import type { Plan, PlanEntry } from '../render/plan/plan.js'
import {
  IS_WINDOWS,
  inspect,
  inspectTarget,
  isInside,
  readableNamesIn,
  realPathOf,
  resolveLinks,
  typeOf,
} from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { type Action, type Comparison, type DiskChange, writes } from './change.js'
import {
  confinedPath,
  followInside,
  isGitName,
  type Output,
  refuseFillingSetuid,
  refuseOwnFolders,
  refuseReservedName,
  throughLink,
} from './confine.js'
import { fateOfExisting, fateOfNew, type Policy, settleConflict, settleMode } from './fate.js'
import { refuseEscapingLinks } from './links.js'

interface Folder {
  file: string
  /** `new` is made by this run, so nothing is in it; so is the `missing` output folder, but ahead of the rest. */
  state: 'existing' | 'missing' | 'new' | 'skipped' | 'outside'
}

/** Holds a plan against the disk. It changes nothing. */
export async function compare(plan: Plan, dir: string, policy: Policy): Promise<Comparison> {
  const output = { root: realPathOf(dir), named: path.resolve(dir), trust: policy.trust === true }
  const stats = inspectTarget(output.root)
  if (stats && !stats.isDirectory()) {
    throw new TplError('io', `the output folder ${dir} is a file`, { file: dir, hint: 'choose another with -d' })
  }
  if (output.root.split(path.sep).some(isGitName)) {
    throw new TplError('unsafe-path', `the output folder ${dir} is inside .git`, {
      hint: 'tpl never changes a .git folder',
    })
  }
  const unfit = mayHaveUnfitNames(plan) ? await import('./unfit-names.js') : undefined
  if (!stats) unfit?.refuseUnfitFolder(output.root)
  const hint = 'nothing was written; change the name in the tree, or the value that goes into it'
  const vacated = unfit?.refuseUnfitNames(plan.entries, output.root, hint)
  const comparer = new Comparer(output, policy, stats ? 'existing' : 'missing', vacated)
  for (const planned of plan.entries) {
    const confined = confinedPath(planned, output)
    const entry = confined === planned.path ? planned : { ...planned, path: confined }
    if (confined === '.' && (entry.type !== 'dir' || entry.action === 'delete')) {
      throw new TplError('unsafe-path', `"${planned.path}" is the output folder itself`, { at: entry.at })
    }
    const pending = confined === '.' ? undefined : comparer.add(entry)
    if (pending) await pending
  }
  const { changes } = comparer.result
  if (!output.trust) {
    for (const change of changes) refuseFillingSetuid(change)
    refuseEscapingLinks(changes, output.root)
    refuseOwnFolders(changes, output.root)
  }
  return comparer.result
}

/** Whether the names in a plan need to be held against what the disk can hold. */
export function mayHaveUnfitNames({ entries }: Plan): boolean {
  return IS_WINDOWS || entries.some(({ hasTwin }) => hasTwin)
}

class Comparer {
  readonly result: Comparison
  private readonly folders = new Map<string, Folder>()
  private readonly byFile = new Map<string, DiskChange>()

  constructor(
    private readonly output: Output,
    private readonly policy: Policy,
    rootState: Folder['state'],
    private readonly vacated?: Set<string>,
  ) {
    this.result = { root: output.root, changes: [], inspected: [], warnings: [] }
    this.folders.set('.', { file: output.root, state: rootState })
  }

  /** Waits only where a file has to be read: a promise for each of many new files would cost time. */
  add(entry: PlanEntry): Promise<void> | undefined {
    const parent = this.folderAt(parentOf(entry.path), entry)
    const name = path.posix.basename(entry.path)
    const file = parent.file.endsWith(path.sep) ? parent.file + name : parent.file + path.sep + name
    if (parent.state === 'outside') throw throughLink(entry, parentOf(entry.path))
    const isVacated = this.vacated?.has(entry.path)
    const before = parent.state === 'existing' && !isVacated ? inspect(file) : undefined
    const change: DiskChange = { action: 'create', entry, file, before, nested: parent.state === 'new', isVacated }
    refuseReservedName(name, entry)
    if (entry.action === 'inspect' || entry.action === 'pass') this.addInspected(change)
    else if (parent.state === 'skipped' || (entry.action === 'delete' && !before)) this.skip(change)
    else if (entry.action === 'delete') this.addDeletion(change)
    else if (entry.type === 'dir') this.addFolder(change)
    else if (before || entry.edits) return this.addFileOrLink(change)
    else this.record(change)
    return undefined
  }

  private folderAt(folder: string, child: PlanEntry): Folder {
    if (!this.folders.has(folder)) {
      // A drive that is missing cannot be made, and `realPathOf` says so.
      if (path.isAbsolute(folder) && (parentOf(folder) === folder || inspectTarget(folder)?.isDirectory())) {
        const file = realPathOf(folder)
        for (const name of file.split(path.sep)) refuseReservedName(name, child)
        this.folders.set(folder, { file, state: 'existing' })
      } else {
        this.add({ path: folder, type: 'dir', at: child.at, action: child.action && 'pass' })
      }
    }
    return this.folders.get(folder) as Folder
  }

  private addFolder(change: DiskChange): void {
    const { entry, before } = change
    // A missing folder above the output is made along with it.
    if (!before && path.isAbsolute(entry.path) && isInside(change.file, this.output.root)) {
      this.folders.set(entry.path, { file: change.file, state: 'missing' })
      return
    }
    const existing = before && entry.exists !== 'replace' ? this.existingFolder(change) : undefined
    if (existing || before?.isDirectory()) {
      this.folders.set(entry.path, existing ?? { file: change.file, state: 'existing' })
      const action = before?.isDirectory() ? settleMode(entry, before, this.policy, this.result.warnings) : 'unchanged'
      this.record({ ...change, action })
      return
    }
    const action: Action = before ? settleConflict(entry, this.policy) : 'create'
    this.folders.set(entry.path, { file: change.file, state: action === 'skip' ? 'skipped' : 'new' })
    this.record({ ...change, action })
  }

  private existingFolder({ entry, file, before }: DiskChange): Folder | undefined {
    if (before?.isDirectory()) return { file, state: 'existing' }
    if (!before?.isSymbolicLink() || !inspectTarget(file)?.isDirectory()) return undefined
    const real = followInside(file, entry, this.output.root)
    return real ? { file: real, state: 'existing' } : { file, state: 'outside' }
  }

  private async addFileOrLink(given: DiskChange): Promise<void> {
    const change = this.throughFileLink(inOwnSpelling(given))
    const { entry, file, before } = change
    const [action, settled] = before
      ? await fateOfExisting(entry, file, before, this.policy, this.result.warnings)
      : await fateOfNew(entry, this.result.warnings)
    if (action === 'overwrite' && before?.isDirectory()) this.addContents(file, entry.path, entry)
    this.record({ ...change, action, entry: settled })
  }

  /** A link to a file of the project stands for that file. */
  private throughFileLink(change: DiskChange): DiskChange {
    const { entry, file, before } = change
    if (entry.type !== 'file' || entry.exists === 'replace' || !before?.isSymbolicLink()) return change
    const target = inspectTarget(file)
    const real = target?.isFile() ? followInside(file, entry, this.output.root) : undefined
    if (real) return { ...change, file: real, before: target }
    if (target && entry.edits) throw throughLink(entry, entry.path)
    return change
  }

  private addInspected(change: DiskChange): void {
    const { entry, file, before } = change
    if (before && entry.action === 'inspect') this.result.inspected.push({ path: entry.path, file })
    if (entry.type === 'dir') this.folders.set(entry.path, this.existingFolder(change) ?? { file, state: 'skipped' })
  }

  private skip(change: DiskChange): void {
    if (change.entry.type === 'dir') this.folders.set(change.entry.path, { file: change.file, state: 'skipped' })
    this.record({ ...change, action: 'skip' })
  }

  private addDeletion(change: DiskChange): void {
    const { entry, file } = change
    const before = change.before as fs.Stats
    if (this.output.root.startsWith(file + path.sep)) {
      throw new TplError('unsafe-path', `"${entry.path}" holds the output folder`, { at: entry.at })
    }
    if (before.isDirectory()) this.addContents(file, entry.path, entry)
    this.record({ ...change, action: 'delete', entry: { ...entry, type: typeOf(before) } })
  }

  /** Lists all that goes with a folder, children first, so that previews show it and the journal saves it. */
  private addContents(folder: string, shownAs: string, cause: PlanEntry): void {
    for (const name of readableNamesIn(folder)) {
      const file = path.join(folder, name)
      const before = inspect(file)
      if (!before) continue
      const entry: PlanEntry = {
        path: `${shownAs}/${name}`,
        type: typeOf(before),
        action: 'delete',
        at: cause.at,
        secret: cause.secret,
      }
      if (!name.startsWith('.tpl-')) refuseReservedName(name, entry)
      if (before.isDirectory()) this.addContents(file, entry.path, cause)
      this.record({ action: 'delete', entry, file, before, nested: true })
    }
  }

  /** Links and absolute names can bring two paths of a plan to one place. */
  private record(change: DiskChange): void {
    const { action, entry, before } = change
    if (before && writes({ action }) && !before.isFile() && typeOf(before) === 'file') {
      const hint = 'undo could not bring it back: remove it yourself'
      throw new TplError('conflict', `${entry.path} is a pipe, a socket or a device`, { at: entry.at, hint })
    }
    const earlier = this.byFile.get(change.file)
    if (!earlier) {
      this.byFile.set(change.file, change)
      this.result.changes.push(change)
    } else if ([earlier, change].every((one) => one.entry.type === 'dir' && one.action !== 'delete')) {
      earlier.entry = { ...change.entry, ...earlier.entry }
    } else if (earlier.action !== 'unchanged' || change.action !== 'unchanged') {
      throw new TplError('duplicate-path', `"${earlier.entry.path}" and "${change.entry.path}" are the same place`, {
        at: change.entry.at,
        hint: 'remove one of the nodes, or the link that joins them',
      })
    }
  }
}

/** Windows finds a file under a name in any case, and would rename it to that one when it is replaced. */
function inOwnSpelling(change: DiskChange): DiskChange {
  if (!IS_WINDOWS || !change.before?.isFile()) return change
  return { ...change, file: path.join(path.dirname(change.file), path.basename(resolveLinks(change.file))) }
}
