import fs from 'node:fs'
import path from 'node:path'
import {
  foldersUpFrom,
  IS_WINDOWS,
  inspect,
  inspectTarget,
  modeOf,
  removeTree,
  renameFirmly,
  stampOf,
} from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { type Lock, newToken, TEMPORARY_PREFIX } from '../shared/lock.js'
import { Pace, type PaceOptions } from '../shared/pace.js'
import { attempt, explain, systemCode } from '../shared/system-errors.js'
import { someOf } from '../shared/text.js'
import { type Comparison, type DiskChange, writes } from './change.js'
import { modeAfter } from './fate.js'
import { entriesFor } from './journal/entries.js'
import type { OpenJournal } from './journal/open.js'
import type { JournalEntry } from './journal/stored.js'
import { announce, lockOutput } from './output-lock.js'
import { SavedMeanwhile } from './saved-meanwhile.js'
import { stage } from './stage.js'
import { inSwapOrder } from './swap-order.js'

interface CommitOptions extends PaceOptions {
  /** An undo has none, as it is not itself undone. */
  journal?: OpenJournal
  /** Whether what the plan was made from has changed. */
  isStale?: () => boolean
}

/**
 * Carries out all the changes or none. New content is written in full under temporary names, then journalled,
 * then renamed into place. Returns false, with nothing changed, if the disk is no longer as it was compared.
 */
export async function commit(comparison: Comparison, options: CommitOptions): Promise<boolean> {
  const { root, changes } = comparison
  const isOutdated = (): boolean => changes.some(hasMoved) || options.isStale?.() === true
  const transaction = new Transaction(comparison, options)
  let isDone = false
  try {
    try {
      if (!(await transaction.prepare())) return false
    } catch (error) {
      // Another run may have taken away a file, or the output folder that it had made.
      if (systemCode(error) === 'ENOENT' && !inspect(root)) return false
      if (!options.signal?.aborted && isOutdated()) return false
      throw explain(error, 'write to', root)
    }
    isDone = !isOutdated() && (await transaction.swap())
    return isDone
  } finally {
    transaction.close(isDone)
  }
}

class Transaction {
  private readonly outermost: DiskChange[]
  private readonly staged = new Map<DiskChange, string>()
  private readonly asides = new Map<DiskChange, string>()
  private readonly temporaries = new Set<string>()
  private readonly madeFolders: string[] = []
  private readonly rollback: (() => void)[] = []
  private readonly pace: Pace
  private readonly saved: SavedMeanwhile
  private lock?: Lock
  private token = ''
  private count = 0
  /** The journal's entries without those of this transaction. */
  private readonly earlierEntries: JournalEntry[]

  constructor(
    private readonly comparison: Comparison,
    private readonly options: CommitOptions,
  ) {
    this.outermost = comparison.changes.filter((change) => writes(change) && !change.nested)
    this.earlierEntries = options.journal?.content.entries ?? []
    this.pace = new Pace(options)
    this.saved = new SavedMeanwhile(comparison.changes)
  }

  /**
   * Does all that can fail for lack of space or rights, and touches nothing of the user's. Returns false if the run
   * that it waited for was killed, as that has to be taken back first.
   */
  async prepare(): Promise<boolean> {
    const { root, warnings } = this.comparison
    const changes = this.comparison.changes.filter(writes)
    this.makeOutputFolder()
    const lock = await lockOutput(root, this.options.signal)
    this.lock = lock
    if (lock?.wasBroken) return false
    this.token = lock?.token ?? newToken()
    const replaced: [string, string][] = []
    for (const change of this.outermost) {
      const aside = change.before && change.action !== 'chmod' ? this.nameBeside(change.file) : undefined
      if (aside) this.asides.set(change, aside)
      if (needsStaging(change)) this.staged.set(change, this.nameBeside(change.file))
      if (aside && needsStaging(change)) replaced.push([aside, change.file])
    }
    const files = this.outermost.map(({ file }) => file)
    if (lock) announce(lock, root, files, replaced)

    const hasOwners = changes.some(({ entry }) => entry.owner || entry.group)
    const owners = hasOwners ? new (await import('./owners.js')).Owners() : undefined
    await stage(changes.filter(needsStaging), this.staged, owners, this.pace)
    warnings.push(...(owners?.warnings ?? []))
    const { journal } = this.options
    await journal?.write(
      async () => journal.content.entries.concat(await entriesFor(changes, journal, this.pace)),
      changes.every(({ action }) => action === 'create'),
      warnings,
    )
    await this.pace.breathe()
    return true
  }

  /** Returns false if a file was saved before its turn came. Many renames take long enough for that. */
  async swap(): Promise<boolean> {
    for (const change of inSwapOrder(this.comparison.changes.filter(writes))) {
      if (hasMoved(change)) return false
      if (change.nested) continue
      try {
        this.swapOne(change)
      } catch (error) {
        throw explain(error, change.action === 'delete' ? 'delete' : 'write', change.file)
      }
      if (this.pace.isDue) await this.pace.breathe()
    }
    await this.pace.breathe()
    return true
  }

  close(isDone: boolean): void {
    const isRestored = !isDone && this.rollback.reverse().filter((step) => !attempt(step)).length === 0
    const spared = [...this.saved.paths]
    const { journal } = this.options
    if (isRestored && spared.length === 0) journal?.retract(this.earlierEntries)
    // If even the rollback failed, the next command has to take the run back.
    if (!isDone && !isRestored) journal?.abandon()
    if (isDone || isRestored) for (const temporary of this.temporaries) removeQuietly(temporary)
    this.lock?.release()
    if (!isDone) for (const folder of this.madeFolders.reverse()) attempt(() => fs.rmdirSync(folder))
    if (spared.length === 0) return
    throw new TplError('busy', `the run was taken back, but for ${someOf(spared)}, which you saved meanwhile`, {
      hint: 'look at what you saved, and run the command again; `tpl undo` tells where any earlier version is',
    })
  }

  private swapOne(change: DiskChange): void {
    const { action, entry, file, before } = change
    const staged = this.staged.get(change)
    if (before && action === 'chmod') {
      fs.chmodSync(file, modeAfter(entry, before))
      this.rollback.push(() => fs.chmodSync(file, modeOf(before)))
      return
    }
    const aside = this.asides.get(change)
    // With a second name to roll back to, a file is replaced in one step and is never absent.
    const staysInPlace =
      before &&
      aside &&
      staged &&
      canRenameOver(before) &&
      entry.type !== 'dir' &&
      attempt(() => fs.linkSync(file, aside))
    let placed = staysInPlace ? before : undefined
    if (aside) {
      if (!staysInPlace) renameFirmly(file, aside)
      this.rollback.push(() => this.saved.spares(change, placed) || renameFirmly(aside, file))
    }
    if (staged) {
      const stats = inspect(staged)
      renameFirmly(staged, file)
      placed = stats
      this.temporaries.delete(staged)
      this.saved.noteRenamed(file)
      if (!staysInPlace) this.rollback.push(() => this.saved.spares(change, placed) || removeTree(file))
    }
  }

  /** Beside its destination, so that the rename stays on one disk and the folder's group and ACLs are inherited. */
  private nameBeside(file: string): string {
    const name = path.join(path.dirname(file), `${TEMPORARY_PREFIX}${this.token}-${this.count++}`)
    this.temporaries.add(name)
    return name
  }

  private makeOutputFolder(): void {
    const chain = foldersUpFrom(this.comparison.root)
    for (const folder of chain
      .slice(
        0,
        chain.findIndex((one) => inspectTarget(one)),
      )
      .reverse()) {
      try {
        fs.mkdirSync(folder)
        this.madeFolders.push(folder)
      } catch (error) {
        if (systemCode(error) !== 'EEXIST' || !inspectTarget(folder)) throw error
      }
    }
  }
}

/** Windows lets a read-only file be moved away, but not replaced. */
function canRenameOver(before: fs.Stats): boolean {
  return before.isFile() && !(IS_WINDOWS && (before.mode & 0o200) === 0)
}

function needsStaging({ action }: DiskChange): boolean {
  return action !== 'delete' && action !== 'chmod'
}

function hasMoved({ action, file, before, nested, isVacated }: DiskChange): boolean {
  if (!before && (nested || isVacated || action === 'skip')) return false
  const now = inspect(file)
  if (!before || !now) return before !== now
  // A folder that stays is free to gain and lose other files, our temporary ones among them.
  if (before.isDirectory() && action !== 'delete' && action !== 'overwrite') return !now.isDirectory()
  return stampOf(now) !== stampOf(before)
}

function removeQuietly(file: string): void {
  attempt(() => removeTree(file))
}
