import fs from 'node:fs'
import path from 'node:path'
import { inspect, isInside, relativePath, toPosix } from '../shared/disk.js'
import { unlessRefused } from '../shared/system-errors.js'
import { normalized } from '../shared/unicode.js'
import { type DiskChange, writes } from './change.js'
import { needsTrust } from './confine.js'

/** The target of the link at a path; nothing if there is none. */
type LinkAt = (file: string) => string | undefined

const MOST_LINK_HOPS = 40

/**
 * Follows links as the system will once the plan is written: `a/..` is not `.` if `a` is a link. So a link that comes or
 * goes can also lead one that is there already out of the output folder.
 */
export function refuseEscapingLinks(changes: DiskChange[], root: string): void {
  const relinked = changes.filter(
    ({ action, entry, before }) =>
      (writes({ action }) || action === 'conflict') && (entry.type === 'link' || before?.isSymbolicLink()),
  )
  const [cause] = relinked
  if (!cause) return
  const targetOf = ({ action, entry }: DiskChange): string | undefined =>
    entry.type === 'link' && action !== 'delete' ? (entry.target ?? '') : undefined
  // Checked both ways, since only some file systems tell upper from lower case.
  const futures = [(file: string) => file, (file: string) => normalized(file).toLowerCase()].map((fold): LinkAt => {
    const planned = new Map(relinked.map((change) => [fold(change.file), targetOf(change)]))
    return (file) => (planned.has(fold(file)) ? planned.get(fold(file)) : linkOnDisk(file))
  })
  const leaves = (link: string, target: string, linkAt: LinkAt): boolean =>
    !isInside(root, destinationOf(link, target, linkAt) ?? root)
  for (const change of relinked) {
    const target = targetOf(change)
    if (target === undefined || !futures.some((linkAt) => leaves(change.file, target, linkAt))) continue
    throw needsTrust(`the link "${change.entry.path}" points outside the output folder, to ${target}`, change.entry)
  }
  const changed = new Set(relinked.map(({ file }) => file))
  for (const link of linksBelow(root)) {
    const target = changed.has(link) ? undefined : linkOnDisk(link)
    if (
      target === undefined ||
      leaves(link, target, linkOnDisk) ||
      !futures.some((linkAt) => leaves(link, target, linkAt))
    )
      continue
    throw needsTrust(
      `this run would make the link "${relativePath(root, link)}" point outside the output folder`,
      cause.entry,
    )
  }
}

function linkOnDisk(file: string): string | undefined {
  return unlessRefused(() => (inspect(file)?.isSymbolicLink() ? fs.readlinkSync(file) : undefined))
}

function linksBelow(folder: string, found: string[] = []): string[] {
  for (const entry of unlessRefused(() => fs.readdirSync(folder, { withFileTypes: true })) ?? []) {
    if (entry.isSymbolicLink()) found.push(path.join(folder, entry.name))
    else if (entry.isDirectory() && entry.name !== '.git') linksBelow(path.join(folder, entry.name), found)
  }
  return found
}

/** Nothing for a loop, which leads nowhere. */
function destinationOf(link: string, target: string, linkAt: LinkAt): string | undefined {
  let place = path.dirname(link)
  const pending: string[] = []
  const enter = (next: string): void => {
    const { root } = path.parse(next)
    if (root) place = path.resolve(place, root)
    pending.push(...toPosix(next.slice(root.length)).split('/').reverse())
  }
  enter(target)
  for (let hops = 0, name = pending.pop(); name !== undefined; name = pending.pop()) {
    const file = path.join(place, name)
    const next = linkAt(file)
    if (next === undefined) place = file
    else if (++hops > MOST_LINK_HOPS) return undefined
    else enter(next)
  }
  return place
}
