import type { Change } from '../output/change.js'
import { RECORD_FOLDER } from '../shared/record-paths.js'
import type { Outlook } from './outlook.js'
import { isChanged, isEditChanged, pathOf } from './pair.js'
import type { MergeNote, Remark } from './reconcile/workspace.js'
import { isWaiting, type Open } from './record/generation.js'

/** What an update did about one path, in the user's terms. `changes` has the same in terms of the disk. */
export interface FileOutcome {
  path: string
  type: Change['type']
  outcome: 'added' | 'updated' | 'merged' | 'moved' | 'deleted' | 'conflict' | 'open' | 'ignored'
  /** Where a file that the group moved was. */
  from?: string
  /** Where the group has a file that the user moved. */
  groupPath?: string
  method?: MergeNote['method']
  /** How many clashes `--force` or `--skip-existing` settled. */
  settled?: number
}

export function outcomesOf(
  changes: Change[],
  outlooks: Outlook[],
  { remarks, merges, open }: { remarks: Remark[]; merges: Map<string, MergeNote>; open: Open[] },
): FileOutcome[] {
  const outcomes = new Map<string, FileOutcome>()
  const note = (path: string, outcome: FileOutcome['outcome'], more?: Partial<FileOutcome>): void =>
    void outcomes.set(path, { path, type: 'file', ...outcomes.get(path), outcome, ...more })
  const edited = new Set(outlooks.flatMap(({ edits }) => edits.map(pathOf)))
  for (const { path, type, action } of changes) {
    if (action === 'unchanged' || `${RECORD_FOLDER}/`.startsWith(`${path}/`) || path.startsWith(`${RECORD_FOLDER}/`))
      continue
    if (action === 'create' || action === 'delete') note(path, action === 'create' ? 'added' : 'deleted', { type })
    else note(path, action === 'modify' && edited.has(path) ? 'merged' : 'updated', { type })
  }
  for (const [path, { method, settled }] of merges) {
    if (outcomes.has(path) || settled > 0) note(path, 'merged', { method, settled: settled || undefined })
  }
  for (const { path, kind, from = '' } of remarks) {
    if (kind === 'renamed' && outcomes.get(from)?.outcome === 'deleted') outcomes.delete(from)
    if (kind === 'renamed') note(path, 'moved', { from })
  }
  for (const { path, kind } of remarks) if (kind === 'conflict') note(path, 'conflict')
  for (const one of open) note(one.path, isWaiting(one) ? 'open' : 'conflict')
  for (const { pairs, edits } of outlooks) {
    const files = pairs.filter((pair) => (pair.next ?? pair.old)?.type !== 'dir' && isChanged(pair))
    for (const pair of [...files, ...edits.filter(isEditChanged)]) {
      const outcome = outcomes.get(pathOf(pair))
      if (outcome) outcome.groupPath = pair.next?.groupPath
      else if (pair.hold === 'ignored') note(pathOf(pair), 'ignored')
    }
  }
  return [...outcomes.values()].sort((one, other) => (one.path < other.path ? -1 : 1))
}
