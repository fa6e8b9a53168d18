import type fs from 'node:fs'
import path from 'node:path'
import { entryFromDisk } from '../../render/plan/content.js'
import { leavesOutput, parentOf } from '../../render/plan/paths.js'
import type { Effects } from '../../render/plan/plan.js'
import { inspect, isUnreadableName, namesIn, typeOf } from '../../shared/disk.js'
import { isIgnored, type Layer, layersAbove, layersInside } from '../../shared/gitignore.js'
import { sleep } from '../../shared/pace.js'
import { unlessRefused } from '../../shared/system-errors.js'
import { isGitName } from '../confine.js'

interface Seen {
  isFolder: boolean
  isIgnored: boolean
  size: number
  /** Differs after any change to a file. Of a folder only the mode counts. */
  stamp: string
  changedAt: number
  /** These two stay the same when a file is moved. */
  inode: number
  bornAt: number
}

/** By path from the output folder, parents first. */
type Listing = Map<string, Seen>

/** What another process needs to go on with a watch. */
export interface SavedWatch {
  projects: string[]
  /** The paths outside `projects` that are watched. */
  named: string[]
  start: [string, Seen][]
  closed: string[]
  neighbours: string[]
}

/** File times move in steps, so a change right after a look could hide in the same one. */
export const CLOCK_STEP_MS = 20

/** Sees what hooks do to their project folders, by looking before and after. */
export class Watch {
  readonly start: Listing
  /** The folders that were there at the start and were not entered, such as those that git ignores. */
  readonly closed: Set<string>
  private readonly neighbours: Set<string>
  private readonly wanted = new Set<string>()

  /** `projects` are watched whole. `named` are the paths that tpl itself may write. */
  constructor(
    readonly root: string,
    private readonly projects: string[],
    readonly named: string[],
    saved?: SavedWatch,
  ) {
    for (const file of [...projects, ...named].filter((one) => !leavesOutput(one))) {
      for (let above = file; above !== '.'; above = parentOf(above)) this.wanted.add(above)
    }
    this.closed = new Set(saved?.closed)
    this.neighbours = new Set(saved?.neighbours ?? namesIn(root))
    this.start = saved ? new Map(saved.start) : this.look(true)
  }

  saved(): SavedWatch {
    const { projects, start, closed, neighbours } = this
    // A name that is still to be written may hold a secret, and inside a project it is watched anyway.
    const named = this.named.filter((file) => !projects.some((one) => one === '.' || file.startsWith(`${one}/`)))
    return { projects, named, start: [...start], closed: [...closed], neighbours: [...neighbours] }
  }

  look(isFirst = false): Listing {
    const seen: Listing = new Map()
    // A hook may rename the project folder, or move its contents up.
    const hasMoved = !isFirst && this.projects.some((project) => !inspect(path.join(this.root, project)))
    const visit = (folder: string, outer: Layer[], inside: { project: boolean; ignored: boolean }): void => {
      const absolute = path.join(this.root, folder)
      const layers = inside.ignored ? outer : layersInside(absolute, outer)
      for (const name of unlessRefused(() => namesIn(absolute)) ?? []) {
        const file = folder === '.' ? name : `${folder}/${name}`
        const project =
          inside.project || this.projects.includes(file) || (hasMoved && folder === '.' && !this.neighbours.has(name))
        const isWatched = (project || this.wanted.has(file)) && !isGitName(name) && !isUnreadableName(absolute, name)
        const stats = isWatched ? inspect(path.join(absolute, name)) : undefined
        if (!stats || !(stats.isFile() || stats.isDirectory() || stats.isSymbolicLink())) continue
        const ignored = inside.ignored || isIgnored(path.join(absolute, name), typeOf(stats), layers)
        seen.set(file, seenIn(stats, ignored))
        if (isFirst && ignored && stats.isDirectory() && !this.wanted.has(file)) this.closed.add(file)
        if (stats.isDirectory() && !this.closed.has(file)) visit(file, layers, { project, ignored })
      }
    }
    visit('.', layersAbove(this.root), { project: this.projects.includes('.'), ignored: false })
    return seen
  }

  /** Runs hooks, and adds what they did to `effects`. */
  async during(effects: Effects, run: () => Promise<void>): Promise<void> {
    const before = this.look()
    sleep(CLOCK_STEP_MS)
    await run()
    const after = this.look()
    for (const file of changedPaths(before, after)) {
      const seen = after.get(file)
      const entry = seen && entryFromDisk(file, path.join(this.root, file))
      effects.set(file, entry && { ...entry, isIgnored: seen.isIgnored })
    }
  }
}

/** Those that were there, children first, and then the new ones, parents first. */
export function changedPaths(before: Listing, after: Listing): string[] {
  const changed = [...before].filter(([file, { stamp }]) => after.get(file)?.stamp !== stamp)
  return [...changed.map(([file]) => file).reverse(), ...[...after.keys()].filter((file) => !before.has(file))]
}

function seenIn(stats: fs.Stats, isIgnored: boolean): Seen {
  const { mode, ino, size, mtimeMs, ctimeMs } = stats
  // A file with a second name, as in a package store, is no one's only copy, and so counts as new.
  const bornAt = stats.isFile() && stats.nlink > 1 ? ctimeMs : stats.birthtimeMs || mtimeMs
  const isFolder = stats.isDirectory()
  const stamp = isFolder ? String(mode) : `${mode} ${ino} ${size} ${mtimeMs} ${ctimeMs}`
  return { isFolder, isIgnored, size, stamp, changedAt: ctimeMs, inode: ino, bornAt }
}
