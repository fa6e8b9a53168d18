import { contentOf, withContent } from '../edit/merge/content.js'
import { diffEntries } from '../render/plan/diff.js'
import { collect } from '../shared/errors.js'
import type { Outlook } from './outlook.js'
import { isChanged, isEditChanged } from './pair.js'
import { asPlanEntry, type BaseEdit, type BaseEntry } from './record/base.js'
import { showDisguises } from './rendering/disguise.js'
import { MISSING_MARK } from './rendering/renders.js'

export interface Incoming {
  path: string
  state: 'added' | 'changed' | 'dropped'
  /** The dropped file that an added one is the new place of. */
  from?: string
  diff?: string
}

interface Change {
  old?: BaseEntry
  next?: BaseEntry
  lacksValue?: boolean
}

/** What the group's changes do to its output. `missing` are the vars that have no value yet. */
export function incomingChanges({ pairs, edits }: Outlook, missing: string[], withDiffs = false): Incoming[] {
  const counts = ({ hold }: { hold?: string }): boolean => hold !== 'ignored' && hold !== 'unknown'
  const changes: Change[] = pairs.filter((pair) => counts(pair) && !pair.isUnrecorded && isChanged(pair))
  // For a file that a generation only edits, its text here is what the generation puts in.
  const asEntry = (edit?: BaseEdit): BaseEntry | undefined =>
    edit && {
      path: edit.path,
      id: edit.id,
      type: 'file',
      text: `${Buffer.from(shownContent(edit)).toString('latin1')}\n`,
    }
  for (const pair of edits.filter((one) => counts(one) && isEditChanged(one))) {
    changes.push({ old: asEntry(pair.old), next: asEntry(pair.next), lacksValue: pair.lacksValue })
  }

  const diffOf = ({ old, next, lacksValue }: Change): string | undefined => {
    // The group has not been through its formatters here, so it is held against what it gave before them.
    const diff = diffEntries(old && asPlanEntry({ ...old, ...old.raw }), next && asPlanEntry(next))
    if (next?.isUnrendered || (lacksValue && !MISSING_MARK.test(`${next?.path} ${next?.text}`))) {
      const reason = lacksValue ? `a value is missing for ${missing.join(', ')}` : 'the file holds a secret'
      return `--- ${old ? `a/${old.path}` : '/dev/null'}\n+++ b/${next?.path}\n(not shown: ${reason})\n`
    }
    return diff
  }
  const byPath = new Map<string, Incoming>()
  const add = ({ path, diff, ...rest }: Incoming): void => {
    const earlier = byPath.get(path)
    const diffs = showDisguises((earlier?.diff ?? '') + (diff ?? '')) || undefined
    byPath.set(path, {
      path: showDisguises(path),
      ...rest,
      ...(earlier && earlier.state !== rest.state && { state: 'changed' }),
      diff: diffs,
    })
  }
  for (const change of changes) {
    const { old, next } = change
    const diff = withDiffs ? diffOf(change) : undefined
    const isMoved = old && next && old.path !== next.path
    if (next)
      add({ path: next.path, state: old && !isMoved ? 'changed' : 'added', from: isMoved ? old.path : undefined, diff })
    if (old && (!next || isMoved)) add({ path: old.path, state: 'dropped', diff: next ? undefined : diff })
  }
  return [...byPath.values()]
}

function shownContent(edit: BaseEdit): string {
  return (
    (edit.kind === 'merge' && collect([], () => withContent(edit, contentOf(edit)).content.trimEnd())) || edit.content
  )
}
