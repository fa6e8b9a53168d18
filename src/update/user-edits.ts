import { applyEdits, hasSameData } from '../edit/apply-edits.js'
import { hasConflictMarkers } from '../edit/three-way/merge-text.js'
import { bytesOf, runs } from '../render/plan/content.js'
import { diffEntries } from '../render/plan/diff.js'
import type { PlanEntry } from '../render/plan/plan.js'
import { IS_WINDOWS } from '../shared/disk.js'
import { collect, TplError, throwAll } from '../shared/errors.js'
import { groupBy } from '../shared/grouping.js'
import { lineEndOf, withLineEnds } from '../shared/text.js'
import type { Project } from './project.js'
import { differsOnlyBy } from './reconcile/workspace.js'
import { asPlanEntry, type BaseEdit, type BaseEntry, isUnedited, textOf } from './record/base.js'
import type { Generation } from './record/generation.js'

export interface UserEdit {
  path: string
  state: 'edited' | 'deleted' | 'conflict'
  diff?: string
}

/** What the user has done to a generation's files. Those that read a secret cannot be compared. */
export async function userEdits(generation: Generation, project: Project, withDiffs = false): Promise<UserEdit[]> {
  const found = new Map<string, UserEdit>()
  const othersEdits = project.all.flatMap((other) => (other === generation ? [] : other.base.edits))
  const isCompared = ({ path, isSecret }: BaseEntry | BaseEdit): boolean => !isSecret && !project.isIgnored(path)
  const note = (file: string, before: PlanEntry | undefined, current: PlanEntry | undefined): void => {
    found.set(file, {
      path: file,
      state: current ? 'edited' : 'deleted',
      diff: withDiffs
        ? diffEntries(before, current && { ...current, secret: project.secretFiles.has(file) })
        : undefined,
    })
  }
  for (const entry of generation.base.entries.filter((one) => isCompared(one) && one.formatting !== 'removed')) {
    const current = project.draft.read(entry.path)
    // git keeps no empty folders, so a missing one says nothing about the user.
    if (
      entry.type === 'dir' ||
      (current && (entry.isSeed || entry.isRewritten || (await isPristine(current, entry, othersEdits))))
    )
      continue
    // A checkout may have converted the line ends, which would drown the real edits.
    const ours = withDiffs && current && entry.text !== undefined ? textOf(current) : undefined
    note(
      entry.path,
      asPlanEntry(ours ? { ...entry, text: withLineEnds(entry.text ?? '', lineEndOf(ours)) } : entry),
      current,
    )
  }
  for (const [file, edits] of groupBy(generation.base.edits.filter(isCompared), ({ path }) => path)) {
    const current = project.draft.read(file)
    const original = current?.type === 'file' ? bytesOf(current) : undefined
    for (const edit of edits.reverse()) {
      const content = original && collect([], () => applyEdits(original, [edit], file))
      const isOnlyRespelled = (): boolean =>
        edit.kind === 'merge' && !!original && !!content && hasSameData(original, content, edit, file)
      if (current && (content === original || isOnlyRespelled())) continue
      note(file, content && { path: file, type: 'file', content }, current)
      break
    }
  }
  for (const file of unresolvedFiles(generation, project)) {
    found.set(file, { ...found.get(file), path: file, state: 'conflict' })
  }
  return [...found.values()]
}

export function refuseMarkers(generations: Generation[], project: Pick<Project, 'draft' | 'isIgnored'>): void {
  const hint = 'resolve the lines between <<<<<<< and >>>>>>>, or take the last update back with `tpl undo`'
  const files = generations.flatMap((generation) => unresolvedFiles(generation, project))
  throwAll(files.map((file) => new TplError('conflict', `${file} still has conflict markers`, { file, hint })))
}

/** The generation's files that still have conflict markers. */
export function unresolvedFiles(
  { base }: Generation,
  { draft, isIgnored }: Pick<Project, 'draft' | 'isIgnored'>,
): string[] {
  const generated = new Map(base.entries.map((entry) => [entry.path, entry.text ?? '']))
  return [...new Set([...generated.keys(), ...base.edits.map((edit) => edit.path)])].filter((file) => {
    const current = !isIgnored(file) && draft.read(file)
    return current && hasConflictMarkers(textOf(current) ?? '') && !hasConflictMarkers(generated.get(file) ?? '')
  })
}

/** What other generations have put into a file is not the user's doing. */
async function isPristine(current: PlanEntry, entry: BaseEntry, othersEdits: BaseEdit[]): Promise<boolean> {
  if (!IS_WINDOWS && current.type === 'file' && runs(current) !== (entry.executable === true)) return false
  const edits = othersEdits.filter((edit) => edit.path === entry.path)
  return (await isUnedited(current, entry)) || differsOnlyBy(edits, current, entry)
}
