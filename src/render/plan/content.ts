import fs from 'node:fs'
import { inspect, isExecutable, modeOf, toPosix, typeOf } from '../../shared/disk.js'
import { hashFile, hashOf } from '../../shared/hash.js'
import { toBuffer } from '../../shared/text.js'
import type { PlanEntry } from './plan.js'

/** What is at `file`, as the entry that would make it again under `path`. */
export function entryFromDisk(path: string, file: string, stats = inspect(file)): PlanEntry | undefined {
  if (!stats) return undefined
  const type = typeOf(stats)
  if (type === 'link') return { path, type, target: toPosix(fs.readlinkSync(file)) }
  return { path, type, mode: modeOf(stats), copyFrom: stats.isFile() ? file : undefined }
}

export function bytesOf({ content, copyFrom }: PlanEntry): Buffer {
  return copyFrom === undefined ? toBuffer(content ?? '') : fs.readFileSync(copyFrom)
}

export function sizeOf({ content, copyFrom }: PlanEntry): number {
  return copyFrom === undefined ? Buffer.byteLength(content ?? '') : fs.statSync(copyFrom).size
}

export function hashOfEntry({ content, copyFrom }: PlanEntry): string | Promise<string> {
  return copyFrom === undefined ? hashOf(content ?? '') : hashFile(copyFrom)
}

export function hasBytes({ content, copyFrom }: PlanEntry): boolean {
  return content !== undefined || copyFrom !== undefined
}

export function runs(entry: Pick<PlanEntry, 'mode' | 'executable'>): boolean {
  return entry.mode === undefined ? entry.executable === true : isExecutable(entry.mode)
}

/** Compares type, target and bytes, but not modes. */
export async function isSameContent(one: PlanEntry, other: PlanEntry): Promise<boolean> {
  if (one.type !== other.type) return false
  if (one.type !== 'file') return one.target === other.target
  return sizeOf(one) === sizeOf(other) && (await hashOfEntry(one)) === (await hashOfEntry(other))
}
