import path from 'node:path'
import { applyEdits } from '../edit/apply-edits.js'
import { hasConflictMarkers } from '../edit/three-way/merge-text.js'
import { Draft } from '../output/draft.js'
import type { FindOptions } from '../registry/find.js'
import { bytesOf, runs } from '../render/plan/content.js'
import { diffEntries } from '../render/plan/diff.js'
import type { PlanEntry } from '../render/plan/plan.js'
import { IS_WINDOWS, realPathOf } from '../shared/disk.js'
import { collect } from '../shared/errors.js'
import { lineEndOf, withLineEnds } from '../shared/text.js'
import { sampleValue } from '../spec/samples.js'
import { asPlanEntry, type Base, type BaseEdit, type BaseEntry, fingerprint, isUnedited, textOf } from './base.js'
import { withCurrentGroup } from './group-source.js'
import { differsOnlyBy } from './reconcile/workspace.js'
import { chooseGenerations, type Generation, readGenerations } from './record.js'
import { rerender } from './rerender.js'

export interface FileStatus<State> {
  path: string
  state: State
  diff?: string
}

export interface GenerationStatus {
  id: string
  group: string
  source: string
  groupChanged: boolean
  /** What the group's changes do to its output. */
  incoming: FileStatus<'added' | 'changed' | 'dropped'>[]
  /** What the user has done to it. */
  edits: FileStatus<'edited' | 'deleted' | 'conflict'>[]
}

interface StatusOptions {
  find?: FindOptions
  dir?: string
  only?: string
  source?: string
  diff?: boolean
}

export async function projectStatus(options: StatusOptions): Promise<{ dir: string; generations: GenerationStatus[] }> {
  const root = realPathOf(options.dir ?? '.')
  const all = readGenerations(root)
  const project = new Draft(root)
  const generations: GenerationStatus[] = []
  for (const generation of chooseGenerations(all, root, options.only)) {
    const { id, group, base } = generation
    // A var that the group has gained is drift, and no reason to fail.
    const { next } = await withCurrentGroup(generation, root, options, (current) =>
      rerender(generation, current, new Map(), { root, render: { standIn: sampleValue } }),
    )
    const othersEdits = all.flatMap((other) => (other === generation ? [] : other.base.edits))
    generations.push({
      id,
      group: group.name,
      source: group.source,
      groupChanged: next.group.hash !== group.hash || fingerprint(next.base) !== fingerprint(base),
      incoming: incomingChanges(base, next.base, options.diff),
      edits: await userEdits(generation, othersEdits, project, options.diff),
    })
  }
  return { dir: path.resolve(options.dir ?? '.'), generations }
}

/** The generation's files that still have conflict markers. */
export function unresolvedFiles({ base }: Generation, project: Draft): string[] {
  const generated = new Map(base.entries.map((entry) => [entry.path, entry.text ?? '']))
  return [...new Set([...generated.keys(), ...base.edits.map((edit) => edit.path)])].filter((file) => {
    const current = project.read(file)
    return current && hasConflictMarkers(textOf(current) ?? '') && !hasConflictMarkers(generated.get(file) ?? '')
  })
}

async function userEdits(
  generation: Generation,
  othersEdits: BaseEdit[],
  project: Draft,
  withDiffs = false,
): Promise<GenerationStatus['edits']> {
  const found = new Map<string, GenerationStatus['edits'][number]>()
  const note = (file: string, before: PlanEntry | undefined, current: PlanEntry | undefined): void => {
    found.set(file, {
      path: file,
      state: current ? 'edited' : 'deleted',
      diff: withDiffs ? diffEntries(before, current) : undefined,
    })
  }
  for (const entry of generation.base.entries) {
    const current = project.read(entry.path)
    // git keeps no empty folders, so a missing one says nothing about the user.
    if (entry.type === 'dir' || (current && (entry.isSeed || (await isPristine(current, entry, othersEdits))))) continue
    // A checkout may have converted the line ends, which would drown the real edits.
    const ours = withDiffs && current && entry.text !== undefined ? textOf(current) : undefined
    note(
      entry.path,
      asPlanEntry(ours ? { ...entry, text: withLineEnds(entry.text ?? '', lineEndOf(ours)) } : entry),
      current,
    )
  }
  for (const edit of generation.base.edits) {
    const current = project.read(edit.path)
    const original = current?.type === 'file' ? bytesOf(current) : undefined
    const content = original && collect([], () => applyEdits(original, [edit], edit.path))
    if (!current || content !== original) {
      note(edit.path, content && { path: edit.path, type: 'file', content }, current)
    }
  }
  for (const file of unresolvedFiles(generation, project)) {
    found.set(file, { ...found.get(file), path: file, state: 'conflict' })
  }
  return [...found.values()]
}

/** What other generations have put into a file is not the user's doing. */
async function isPristine(current: PlanEntry, entry: BaseEntry, othersEdits: BaseEdit[]): Promise<boolean> {
  if (!IS_WINDOWS && current.type === 'file' && runs(current) !== (entry.executable === true)) return false
  const edits = othersEdits.filter((edit) => edit.path === entry.path)
  return (await isUnedited(current, entry)) || differsOnlyBy(edits, current, entry)
}

function incomingChanges(before: Base, after: Base, withDiffs = false): GenerationStatus['incoming'] {
  const [old, next] = [before, after].map(byPath) as [Map<string, BaseEntry>, Map<string, BaseEntry>]
  const essence = (entry?: BaseEntry): string => JSON.stringify({ ...entry, id: undefined, isSeed: undefined })
  return [...new Set([...next.keys(), ...old.keys()])].flatMap((file) => {
    const [was, is] = [old.get(file), next.get(file)]
    if (essence(was) === essence(is)) return []
    const diff = withDiffs ? diffEntries(was && asPlanEntry(was), is && asPlanEntry(is)) : undefined
    return { path: file, state: was ? (is ? 'changed' : 'dropped') : 'added', diff }
  })
}

/** For a file that a generation only edits, its text here is what the generation puts in. */
function byPath({ entries, edits }: Base): Map<string, BaseEntry> {
  const files = new Map(entries.map((entry) => [entry.path, entry]))
  for (const { path: file, id, content } of edits) {
    const text = `${files.get(file)?.text ?? ''}${Buffer.from(content).toString('latin1')}\n`
    files.set(file, { path: file, id, type: 'file', text })
  }
  return files
}
