import fs from 'node:fs'
import { inspectTarget } from './disk.js'
import { TplError } from './errors.js'
import { isObject, parseOrNothing } from './json.js'
import { decodeText } from './text.js'

/** One kind of JSON file that tpl keeps. */
export interface StoredFormat<T> {
  name: string
  /** The newest version of it that this release reads, and the one it writes. */
  version: number
  isValid: (data: Record<string, unknown>) => data is Record<string, unknown> & T
  /** What to do about a damaged one. */
  hint: string
}

/** Reads a versioned file; nothing if there is none. */
export function readStored<T>(file: string, format: StoredFormat<T>): T | undefined {
  const stats = inspectTarget(file)
  if (!stats) return undefined
  const data = stats.isFile() ? parseOrNothing(decodeText(fs.readFileSync(file), file).text) : undefined
  refuseNewer(data, file, format)
  if (!isObject(data) || data.format !== format.version || !format.isValid(data)) throw damaged(file, format)
  return data
}

export function refuseNewer(data: unknown, file: string, format: { name: string; version: number }): void {
  if (isObject(data) && typeof data.format === 'number' && data.format > format.version) {
    throw new TplError(
      'newer-format',
      `the ${format.name} has format ${data.format}, from a newer tpl; this one reads format ${format.version}`,
      { file, hint: 'upgrade tpl; the file was left as it is' },
    )
  }
}

export function formatStored<T>(data: T, format: StoredFormat<T>): string {
  return `${JSON.stringify({ format: format.version, ...data }, null, 2)}\n`
}

export function damaged(file: string, format: { name: string; hint: string }): TplError {
  return new TplError('damaged-data', `the ${format.name} is damaged`, { file, hint: format.hint })
}
