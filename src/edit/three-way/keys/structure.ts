import { checkData, checkText } from '../../../shared/data-limits.js'
import { isOverLimit, MAX_NODES } from '../../../shared/limits.js'
import { explain } from '../../../shared/system-errors.js'
import type { Format, Outline } from '../../formats/format.js'
import type { Side, Versions } from '../versions.js'
import { doubledKey } from './doubled.js'
import { mergeByKey } from './merge-by-key.js'
import { hasStrayKey } from './stray.js'

/** What a file's format can tell about a merge of it. */
export interface Structure {
  /** What is wrong with a merged text that was not wrong with either side. */
  flawOf: (merged: string) => string | undefined
  /** Whether a merged text has a key where neither side has it, as when one side put a header above the other's new key. */
  misplacesKey: (merged: string) => boolean
  mergeByKey: () => ReturnType<typeof mergeByKey>
}

/** A longer file is as a rule a lock file, and not worth parsing three times when its lines merge. */
const HANDWRITTEN_LENGTH = 50_000

/** Each text is parsed once at most, and only when a question needs it. */
export function structureOf(formats: Format[], texts: Versions): Structure {
  const readers = formats.map((format) => ({ format, read: outlineOnce(format) }))
  const sidesBy = (read: (text: string) => Outline | undefined): Record<Side, Outline> | undefined => {
    const ours = read(texts.ours)
    const theirs = ours && read(texts.theirs)
    return ours && theirs && { ours, theirs }
  }
  return {
    flawOf(merged) {
      for (const { format, read } of readers) {
        const outline = read(merged)
        const key = outline && doubledKey(outline, () => sidesBy(read))
        if (outline) return key === undefined ? undefined : `the key "${key}" would be there twice`
        if (sidesBy(read)) return `the merged file would not be valid ${format.name}`
      }
      return undefined
    },
    misplacesKey(merged) {
      const read = merged.length > HANDWRITTEN_LENGTH ? undefined : readers.find((reader) => reader.read(merged))?.read
      const sides = read && sidesBy(read)
      return sides !== undefined && hasStrayKey(read?.(merged)?.data, [sides.ours.data, sides.theirs.data])
    },
    mergeByKey() {
      for (const { format, read } of readers) {
        const sides = sidesBy(read)
        const base = sides && read(texts.base)
        if (sides && base) return mergeByKey(format, texts, { ...sides, base })
      }
      return undefined
    },
  }
}

function outlineOnce(format: Format): (text: string) => Outline | undefined {
  const known = new Map<string, Outline | undefined>()
  return (text) => {
    if (!known.has(text)) known.set(text, outlineSafely(format, text))
    return known.get(text)
  }
}

/** A text that is binary or over a limit has no outline, and so is merged by lines. */
function outlineSafely(format: Format, text: string): Outline | undefined {
  try {
    checkText(text, undefined, MAX_NODES)
    const outline = text.includes('\0') ? undefined : format.outline(text)
    checkData(outline?.data)
    return outline
  } catch (error) {
    if (isOverLimit(explain(error))) return undefined
    throw error
  }
}
