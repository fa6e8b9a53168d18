import { isRecordPart, RECORD_FOLDER } from '../../shared/record-paths.js'
import type { FileOutcome } from '../../update/outcomes.js'
import type { Remark } from '../../update/reconcile/workspace.js'
import { isWaiting } from '../../update/record/generation.js'
import type { UpdateResult } from '../../update/update.js'
import type { Flags } from '../invocation.js'
import { drawTree } from './change-tree.js'
import { inform, warn } from './report.js'
import { paintDiff, titleOf } from './result.js'
import { describeCache, describeNewest, describeOpen, describeVersions, labelOf } from './standing.js'
import { paint, printLine, STDOUT, type Style } from './terminal.js'

const STYLES: Record<FileOutcome['outcome'], Style> = {
  added: 'green',
  updated: 'yellow',
  merged: 'yellow',
  moved: 'cyan',
  deleted: 'red',
  conflict: 'red',
  open: 'red',
  ignored: 'dim',
}
const MOST_LISTED = 20

/** Prints all of an update. It comes ahead of the hooks, so that one which fails can hide nothing. */
export function showUpdate(flags: Flags, result: UpdateResult): void {
  for (const warning of result.warnings) warn(flags, warning)
  if (!flags.json) showDiffs(result)
  if (!flags.json && !flags.quiet) {
    const lines = result.files.map((file) => ({
      ...file,
      note: noteOf(file),
      style: STYLES[file.outcome],
      standsOut: file.outcome !== 'added' && file.outcome !== 'updated',
    }))
    const tree = lines.length > 0 ? [drawTree(titleOf(result.dir), lines, flags.verbose === true)] : []
    const sources = result.generations.flatMap((one) => {
      const notes = [describeVersions(one), one.used && `from ${one.used}`].filter(Boolean).join(' ')
      const parts = [notes, describeCache(one), describeNewest(one)].filter(Boolean)
      return parts.length > 0 ? `${paint('bold', one.id)} ${parts.join('; ')}` : []
    })
    printLine(STDOUT, [...sources, ...tree, countsOf(result)].join('\n'))
  }
  for (const note of notesOf(result, flags)) inform(flags, note)
  for (const problem of problemsOf(result)) inform({}, problem)
}

export function showDiffs({ changes }: UpdateResult): void {
  const diffs = changes.flatMap(({ path, diff }) => (diff && !isRecordPart(path) ? paintDiff(diff) : []))
  if (diffs.length > 0) printLine(STDOUT, diffs.join('\n'))
}

/** For a project's line in a fleet. */
export function summariseUpdate(result: UpdateResult): string {
  const { generations, hooks, dryRun } = result
  const names = generations.map(labelOf).join(', ')
  const notes = generations.flatMap((one) => [describeCache(one), one.newest && `pinned, and ${one.newest} is out`])
  const skipped = !dryRun && hooks.some(({ status }) => status === 'skipped') && 'hooks skipped (--trust runs them)'
  return `${names}: ${[countsOf(result), ...new Set(notes), skipped].filter(Boolean).join('; ')}`
}

/** What needs the user, and is printed even with `-q`. */
export function problemsOf({ remarks, open }: UpdateResult): string[] {
  const marked = remarks.filter(({ kind }) => kind === 'conflict')
  return [
    ...open.map((one) => `${paint('red', isWaiting(one) ? 'open:' : 'conflict:')} ${describeOpen(one)}`),
    ...marked.map(({ path, hints = [] }) =>
      [
        `${paint('red', 'conflict:')} ${path}: resolve the lines between <<<<<<< and >>>>>>>`,
        ...hints.map((hint) => `  ${paint('cyan', 'hint:')} ${hint}`),
      ].join('\n'),
    ),
  ]
}

/** What was done or left that the tree does not show. */
export function notesOf({ remarks, moved, files, open }: UpdateResult, flags: Flags): string[] {
  const renamed = remarks.filter(({ kind }) => kind === 'renamed').map(({ path, from }) => `${from} is now ${path}`)
  return [
    ...moved.map(({ path, from }) => `you moved ${from} to ${path}, and the group's changes follow it`),
    ...(moved.length > 0 ? ['if that was no move, `tpl undo` and list the old path in .tpl/ignore'] : []),
    ...shortened(renamed, flags),
    ...remarks.flatMap((remark) => (open.some(({ path }) => path === remark.path) ? [] : describeKept(remark, flags))),
    ...files
      .filter(({ method }) => method === 'neighbours')
      .map(
        ({ path }) =>
          `${path}: you and the group changed neighbouring lines, and both changes were taken; look it over`,
      ),
    ...files.flatMap(({ path, settled }) =>
      settled
        ? `${path}: ${settled === 1 ? 'a clash was' : `${settled} clashes were`} settled with ${flags.force ? "the group's" : 'your'} side`
        : [],
    ),
  ]
}

function describeKept({ path, kind, files, isEdit, isNamedBySecret }: Remark, flags: Flags): string[] {
  if (isNamedBySecret)
    return [`${path} is not there; if its name has an earlier secret, rename it, or else --restore brings it back`]
  if (kind === 'deleted') return [`${path} stays deleted (--restore brings it back)`]
  if (kind !== 'dropped') return []
  if (isEdit) return [`${path} keeps a replacement that the group no longer makes; take it back by hand if need be`]
  if (!files) return [`${path} is no longer in the group; it is kept because it holds your work`]
  return [
    [`${path}/ is no longer in the group; these files of yours stay behind in it:`, ...shortened(files, flags)].join(
      '\n  ',
    ),
  ]
}

function shortened(lines: string[], { verbose }: Flags): string[] {
  if (verbose || lines.length <= MOST_LISTED) return lines
  return [...lines.slice(0, MOST_LISTED), `… and ${lines.length - MOST_LISTED} more (-v lists them)`]
}

function noteOf({ outcome, from, groupPath, method }: FileOutcome): string {
  const move = from && `from ${from}${outcome === 'moved' && method ? ', and merged' : ''}`
  const notes = [
    outcome,
    outcome !== 'moved' && move ? `(moved ${move})` : move,
    groupPath && `(the group's ${groupPath})`,
  ]
  return notes.filter(Boolean).join(' ')
}

function countsOf({ files, changes, dryRun }: UpdateResult): string {
  const counts = Object.keys(STYLES).flatMap((outcome) => {
    const count = files.filter((file) => file.outcome === outcome && file.type !== 'dir').length
    return count > 0 ? `${count} ${outcome}${outcome === 'conflict' && count > 1 ? 's' : ''}` : []
  })
  const isRecorded = changes.some(({ path, action }) => path.startsWith(RECORD_FOLDER) && action !== 'unchanged')
  const summary =
    counts.join(', ') || (isRecorded ? 'no file changes; the record is brought up to date' : 'nothing to change')
  return dryRun ? `${summary} (dry run: nothing was written)` : summary
}
