import type { Block } from '../source-block.js'
import { noteDropped, type Reading } from './contract.js'
import { findParents } from './nesting.js'
import { isWindowsRoot } from './noise.js'
import { type Row, readRows } from './rows.js'
import { examine } from './suspicion.js'

/** Reads diagrams and indented lists alike. */
export function readOutline(block: Block, reading: Reading): void {
  const { builder, doubts } = reading
  const rows = readRows(block, reading)
  findParents(rows, builder.evidence.isExact === true, doubts)
  const isWindows = isWindowsListing(rows)
  const repeatsPaths = rows.every(repeatsParent)
  for (const row of rows) {
    const { entry, parent, prefix, firstChild, at } = row
    if (parent?.entry.isGlob) {
      entry.isGlob = true
      noteDropped(reading, at, entry.name)
      if (parent.firstChild === row && parent.branch)
        doubts.add(parent.at, 'this is a pattern, so it and all below it make nothing')
      continue
    }
    // A remark in brackets that has children is the only name their folder has.
    if (entry.isEllipsis && firstChild && /^[([].*\w/.test(entry.comment)) entry.name = entry.comment
    row.branch = parent?.branch ?? builder.root
    const folder = row.branch
    for (const one of [...(entry.earlier ?? []), entry].filter(({ name }) => name !== '')) {
      let { name, type } = one
      if (isWindows && parent) type = prefix.connector === undefined ? 'file' : 'dir'
      // `tree -l` lists what is behind a link; a folder is the nearest we can make.
      if (firstChild && one === entry) type = 'dir'
      examine(one, at, reading, prefix.connector === undefined && !prefix.isDrawn && !isWindows)
      if (!parent && !one.isQuoted) name = rootName(name)
      if (parent && repeatsPaths) name = name.slice(parent.entry.name.replace(/\/$/, '').length + 1)
      row.branch = builder.add(folder, name, {
        at,
        type,
        slashed: one.slashed,
        target: type === 'link' ? one.target : undefined,
      })
    }
  }
}

/** Windows `tree` gives folders a connector of three dashes, and files none. */
function isWindowsListing(rows: Row[]): boolean {
  const inner = rows.filter((row) => row.parent && !row.entry.isEllipsis)
  const connected = inner.filter(({ prefix }) => prefix.connector !== undefined)
  const isGlued = ({ prefix }: Row): boolean =>
    /^[├└+\\][─-]+$/.test(prefix.glyphs) && prefix.column === (prefix.connector ?? 0) + prefix.glyphs.length
  const hasDrive = !rows[0]?.entry.isQuoted && isWindowsRoot(rows[0]?.entry.name ?? '')
  const hasBareFiles = connected.length < inner.length
  const connectsFiles = connected.some(
    ({ entry, firstChild }) => !firstChild && /^[^.].*\.[a-z]{1,4}$/.test(entry.name),
  )
  const signs = [hasDrive, hasBareFiles, connected.length > 0 && !connectsFiles].filter(Boolean)
  return connected.every(isGlued) && signs.length >= 2
}

/** `tree -f` starts each name with its parent's whole path. */
function repeatsParent({ entry, parent }: Row): boolean {
  if (!parent || entry.isEllipsis) return true
  const start = `${parent.entry.name.replace(/\/$/, '')}/`
  return entry.name.startsWith(start) && entry.name !== start
}

/** A root on someone's drive or in their home folder stands for a folder of that name here. */
function rootName(name: string): string {
  if (/^[A-Z]:(?:$|[./\\])/i.test(name)) return name.slice(2).split(/[\\/]/).findLast(Boolean) ?? '.'
  return name.replace(/^~(?:\/|$)/, './')
}
