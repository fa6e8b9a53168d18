import { isUtf8 } from 'node:buffer'
import { withLineEnds } from '../../shared/text.js'
import { restoreLineEnds } from './line-ends.js'
import { CLOSING_MARKER } from './markers.js'
import { mapVersions, userFirst, type Versions } from './versions.js'

export interface PlainForm {
  /** Decoded if they are UTF-8, with no byte-order mark, and with `\n` at the end of every line. */
  texts: Versions
  toPlain: (bytes: string) => string
  /** Turns a merge of those texts back into bytes, in the user's form. */
  restore: (merged: string) => string
}

const BOM = '\xef\xbb\xbf'

/** Sets aside the ways in which editors save the same text differently. The versions are bytes, one a character. */
export function plainForm(versions: Versions): PlainForm {
  const bare = mapVersions(versions, withoutMark)
  const encoding = Object.values(bare).every((bytes) => isUtf8(Buffer.from(bytes, 'latin1'))) ? 'utf8' : 'latin1'
  const merged = (has: (bytes: string) => boolean): boolean =>
    versions.base === '' ? has(versions.ours) : userFirst(mapVersions(versions, has))
  const toPlain = (bytes: string): string => {
    const text = withLineEnds(Buffer.from(withoutMark(bytes), 'latin1').toString(encoding), '\n')
    return isOpen(text) ? `${text}\n` : text
  }
  return {
    texts: mapVersions(versions, toPlain),
    toPlain,
    restore(text) {
      const staysOpen = merged(isOpen) && !text.endsWith(`${CLOSING_MARKER}\n`)
      const bytes = Buffer.from(staysOpen ? text.replace(/\n$/, '') : text, encoding).toString('latin1')
      const hasMark = merged((one) => one.startsWith(BOM))
      return (hasMark ? BOM : '') + restoreLineEnds(bytes, bare)
    },
  }
}

function isOpen(text: string): boolean {
  return text !== '' && text !== BOM && !text.endsWith('\n')
}

function withoutMark(bytes: string): string {
  return bytes.startsWith(BOM) ? bytes.slice(BOM.length) : bytes
}
