import type fs from 'node:fs'
import path from 'node:path'
import { inspect, namesIn, stampOf } from '../shared/disk.js'
import type { DiskChange } from './change.js'

/** Finds what the user has saved where a run has already put its files. A rollback must leave that. */
export class SavedMeanwhile {
  readonly paths = new Set<string>()
  /** The time of the first rename by the disk's own clock. All that the run wrote is older. */
  private stagedBy?: number
  private planned?: Set<string>

  constructor(private readonly changes: DiskChange[]) {}

  noteRenamed(file: string): void {
    this.stagedBy ??= inspect(file)?.ctimeMs
  }

  /** Whether a change's place no longer holds just `placed`. If so, it is added to `paths`. */
  spares({ entry, file }: DiskChange, placed: fs.Stats | undefined): boolean {
    const now = inspect(file)
    if (!now) return false
    const isSaved =
      now.isDirectory() && placed?.isDirectory() ? this.holdsSaved(file) : stampOf(now) !== stampOf(placed)
    if (isSaved) this.paths.add(entry.path)
    return isSaved
  }

  /** A file that was moved in keeps its old time, so names count too. */
  private holdsSaved(folder: string): boolean {
    this.planned ??= new Set(this.changes.map(({ file }) => file))
    return namesIn(folder).some((name) => {
      const file = path.join(folder, name)
      const stats = inspect(file)
      if (!stats) return false
      if (!this.planned?.has(file)) return true
      return stats.isDirectory() ? this.holdsSaved(file) : stats.ctimeMs > (this.stagedBy ?? Infinity)
    })
  }
}
