import { hashOfEntry } from '../../render/plan/content.js'
import type { Plan } from '../../render/plan/plan.js'
import { hashOf } from '../../shared/hash.js'
import { lineEndOf, withLineEnds } from '../../shared/text.js'
import { type Group, sourceFilesOf } from '../../spec/model.js'
import { groupsIn } from '../../spec/uses.js'
import { contentOf, textOf } from '../record/base.js'

/**
 * Covers the specs and every file that they name, but not where those lie. Line ends count only with `isExact`,
 * which gives the hash of a record in format 1.
 */
export async function hashGroup(group: Group, plan: Plan, isExact = false): Promise<string> {
  const groups = groupsIn(group)
  const hashes = groups.map(({ spec }) => hashOf(isExact ? spec.text : withLineEnds(spec.text, '\n')))
  for (const file of new Set([...(plan.origin?.files ?? []), ...groups.flatMap(sourceFilesOf)])) {
    hashes.push(await hashSourceFile(file, isExact))
  }
  return `sha256:${hashOf(hashes.sort().join())}`
}

export async function hashSourceFile(file: string, isExact = false): Promise<string> {
  const entry = { path: file, type: 'file', copyFrom: file } as const
  const text = isExact ? undefined : textOf(entry)
  return text === undefined ? hashOfEntry(entry) : contentOf(withLineEnds(text, '\n')).hash
}

export function isCrlf({ spec }: Group): boolean {
  return lineEndOf(spec.text) === '\r\n'
}
