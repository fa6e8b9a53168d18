import path from 'node:path'
import { entryFromDisk, hasBytes } from '../render/plan/content.js'
import { ancestorsOf, parentOf } from '../render/plan/paths.js'
import type { PlanEntry } from '../render/plan/plan.js'
import { inspect, isInside, isUnreadableName, namesIn, realPathOf, stampOf } from '../shared/disk.js'
import { ignoresCase } from '../shared/letter-case.js'
import { throughLink } from './confine.js'

/** A folder as it will be: changes laid over the disk, for work that takes several steps to one plan. */
export class Draft {
  /** `undefined` marks a removal. */
  private readonly pending = new Map<string, PlanEntry | undefined>()
  /** The paths that were removed from the disk, by their lower case. */
  private readonly removed = new Map<string, string>()
  private readonly secrets = new Set<string>()
  private readonly seen = new Map<string, string>()
  /** How many entries have been put below each folder. */
  private readonly putBelow = new Map<string, number>()
  private readonly checkedFolders = new Set<string>()

  /** `root` is a real path. */
  constructor(readonly root: string) {}

  read(file: string): PlanEntry | undefined {
    if (this.pending.has(file)) return this.pending.get(file)
    if (this.isBelowReplacement(file) || this.removedTwinOf(file)) return undefined
    this.confine(file)
    const stats = inspect(this.absolute(file))
    if (!this.seen.has(file) && !stats?.isDirectory()) this.seen.set(file, stampOf(stats))
    return stats && entryFromDisk(file, this.absolute(file), stats)
  }

  /** Whether a file has been saved since it was read, so that writing the draft would lose that. */
  isStale(): boolean {
    return [...this.seen].some(
      ([file, stamp]) => this.pending.has(file) && stampOf(inspect(this.absolute(file))) !== stamp,
    )
  }

  put(entry: PlanEntry): void {
    this.set(entry.path, entry)
  }

  /** Removes a file, a link or an empty folder. Returns false for a folder that still holds something. */
  remove(file: string, isSecret = false): boolean {
    if (isSecret) this.secrets.add(file)
    if (this.read(file)?.type === 'dir' && !this.isEmpty(file)) return false
    this.set(file, undefined)
    if (!this.removedTwinOf(file)) this.removed.set(file.toLowerCase(), file)
    return true
  }

  /** Whether something can be put at a path, which it cannot below a file. */
  hasRoomFor(file: string): boolean {
    return ancestorsOf(file).every((folder) => this.read(folder)?.type !== 'file')
  }

  /** The files, links and empty folders that stay below a folder of the disk. A `.git` or `node_modules` is one. */
  contentsOf(folder: string): string[] {
    return namesIn(this.absolute(folder)).flatMap((name) => {
      const file = `${folder}/${name}`
      const type = this.read(file)?.type
      const inside = type === 'dir' && name !== '.git' && name !== 'node_modules' ? this.contentsOf(file) : []
      return inside.length > 0 || !type ? inside : file
    })
  }

  /** The removed path that is this one in another case, if the disk takes the two for one. */
  removedTwinOf(file: string): string | undefined {
    const twin = this.removed.size > 0 ? this.removed.get(file.toLowerCase()) : undefined
    if (twin === undefined || twin === file || this.pending.get(twin)) return undefined
    return ignoresCase(this.absolute(parentOf(file))) ? twin : undefined
  }

  entries(): PlanEntry[] {
    const entries = this.inPathOrder()
    const heirs = new Set(entries.filter((entry) => !entry.action && this.removedTwinOf(entry.path)))
    if (heirs.size === 0) return entries
    // The old spelling has to go before the new one can come.
    const twins = new Set([...heirs].map((entry) => this.removedTwinOf(entry.path)))
    const rest = entries.filter((entry) => !twins.has(entry.path))
    return [
      ...entries.filter((entry) => twins.has(entry.path)),
      ...rest.map((entry) => (heirs.has(entry) ? { ...entry, hasTwin: true } : entry)),
    ]
  }

  private set(file: string, entry: PlanEntry | undefined): void {
    const gain = Number(entry !== undefined) - Number(this.pending.get(file) !== undefined)
    for (const folder of ancestorsOf(file)) this.putBelow.set(folder, (this.putBelow.get(folder) ?? 0) + gain)
    this.pending.set(file, entry)
  }

  private inPathOrder(): PlanEntry[] {
    return [...this.pending]
      .sort(([one], [other]) => (one < other ? -1 : 1))
      .flatMap(([file, entry]): PlanEntry | [] => {
        if (entry?.type === 'file' && !hasBytes(entry)) return { ...entry, content: '', exists: 'replace' }
        if (entry) return { ...entry, exists: 'replace' }
        const goesWithFolder = this.pending.has(parentOf(file)) && this.pending.get(parentOf(file))?.type !== 'dir'
        return goesWithFolder || this.removedTwinOf(file) || !inspect(this.absolute(file))
          ? []
          : { path: file, type: 'file', action: 'delete', secret: this.secrets.has(file) }
      })
  }

  private isEmpty(folder: string): boolean {
    const onDisk = inspect(this.absolute(folder))?.isDirectory() ? namesIn(this.absolute(folder)) : []
    if (onDisk.some((name) => isUnreadableName(this.absolute(folder), name) || this.read(`${folder}/${name}`)))
      return false
    return !this.putBelow.get(folder)
  }

  private isBelowReplacement(file: string): boolean {
    return ancestorsOf(file).some(
      (folder) => this.pending.has(folder) && !inspect(this.absolute(folder))?.isDirectory(),
    )
  }

  /** Paths may come from a cloned project's record, so reads too must stay inside. */
  private confine(file: string): void {
    const folder = parentOf(file)
    if (path.isAbsolute(file) || this.checkedFolders.has(folder)) return
    if (!isInside(this.root, realPathOf(this.absolute(folder)))) throw throughLink({ path: file, type: 'file' }, folder)
    this.checkedFolders.add(folder)
  }

  private absolute(file: string): string {
    return path.resolve(this.root, file)
  }
}
