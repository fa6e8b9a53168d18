import { isUtf8 } from 'node:buffer'
import { createTwoFilesPatch, OMIT_HEADERS } from 'diff'
import { collect } from '../../shared/errors.js'
import { MEGABYTE } from '../../shared/limits.js'
import { hideSecrets, holdsSecret } from '../../shared/secrets.js'
import { decodeText, isBinary } from '../../shared/text.js'
import { bytesOf, sizeOf } from './content.js'
import type { PlanEntry } from './plan.js'

const LARGEST_SHOWN = 8 * MEGABYTE
const DIFF_MS = 2000
const SECRET = '(not shown: the file holds a secret)\n'

/** A unified diff from one version of an entry to another; either may be missing. Nothing if there is none to show. */
export function diffEntries(before: PlanEntry | undefined, after: PlanEntry | undefined): string | undefined {
  const sides = [before, after].map((entry) => (entry?.type === 'dir' ? undefined : entry))
  const name = (after ?? before)?.path
  if (!sides[0] && !sides[1]) return undefined
  const header = `--- ${sides[0] ? `a/${name}` : '/dev/null'}\n+++ ${sides[1] ? `b/${name}` : '/dev/null'}\n`
  if ((after ?? before)?.secret) return header + SECRET
  if (after?.command) return `${header}(the output of \`${after.command.run}\`, which a dry run does not start)\n`
  const [oldText, newText] = sides.map(textOf)
  if (oldText === undefined || newText === undefined) return `${header}(not shown: the file is binary or very large)\n`
  if (oldText === newText) return undefined
  if (holdsSecret(oldText) || holdsSecret(newText)) return header + SECRET
  const options = { context: 3, timeout: DIFF_MS, headerOptions: OMIT_HEADERS }
  const hunks = createTwoFilesPatch('', '', oldText, newText, undefined, undefined, options)
  return hideSecrets(header + (hunks ?? '(not shown: too many lines differ)\n'))
}

function textOf(entry: PlanEntry | undefined): string | undefined {
  if (!entry) return ''
  if (entry.type === 'link') return `-> ${entry.target}\n`
  if (sizeOf(entry) > LARGEST_SHOWN) return undefined
  const bytes = bytesOf(entry)
  const decoded = collect([], () => decodeText(bytes, entry.path))
  if (decoded?.encoding.startsWith('utf16') && !decoded.text.includes('\0')) return decoded.text
  return isBinary(bytes) ? undefined : bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1')
}
