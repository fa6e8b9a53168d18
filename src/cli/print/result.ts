import type { Action, Change } from '../../output/change.js'
import type { Result } from '../../output/result.js'
import { IS_WINDOWS } from '../../shared/disk.js'
import { isRecordPart } from '../../shared/record-paths.js'
import type { Flags } from '../invocation.js'
import { drawTree } from './change-tree.js'
import { inform, report, shortPath, warn } from './report.js'
import { paint, printLine, STDOUT, type Style } from './terminal.js'

const FATES: Record<Action, [done: string, style: Style]> = {
  create: ['created', 'green'],
  overwrite: ['overwritten', 'yellow'],
  modify: ['modified', 'yellow'],
  chmod: ['mode changed', 'yellow'],
  delete: ['deleted', 'red'],
  unchanged: ['unchanged', 'dim'],
  skip: ['skipped', 'cyan'],
  conflict: ['conflict', 'red'],
}

/** Prints the tree of a run. It comes ahead of the hooks, whose output should follow it. */
export function showChanges(flags: Flags, result: Result): void {
  for (const warning of result.warnings) warn(flags, warning)
  if (flags.json) return
  const { listings, dryRun } = result
  const changes = result.changes.filter(({ path }) => !isRecordPart(path))
  const asked = [...listings, ...changes.flatMap(({ diff }) => (diff ? paintDiff(diff) : []))]
  if (asked.length > 0) printLine(STDOUT, asked.join('\n'))
  if (flags.quiet) return
  const lines = changes.map(({ path, type, target, action }) => {
    const [note, style] = FATES[action]
    return { path, type, target, note, style, standsOut: action !== 'create' && action !== 'unchanged' }
  })
  const tree = changes.length > 0 ? `${drawTree(titleOf(result.dir), lines, flags.verbose === true)}\n` : ''
  printLine(STDOUT, `${tree}${summary(changes)}${dryRun ? ' (dry run: nothing was written)' : ''}`)
}

/** Ends a run, and returns its exit code. `more` is what the command adds to the JSON. */
export function finishRun(flags: Flags, result: Result, more: object = {}): number {
  if (result.dryRun) showChanges(flags, result)
  return reportRun(flags, result, more)
}

/** The end of a run whose changes have been shown. */
export function reportRun(flags: Flags, result: Result, more: object = {}): number {
  const skipped = result.hooks.filter(({ status }) => status === 'skipped').map(({ command }) => `\n  ${command}`)
  if (skipped.length > 0 && !flags['no-hooks']) {
    inform(
      flags,
      `${result.dryRun ? 'hooks skipped in a dry run' : 'hooks skipped (--trust runs them)'}:${skipped.join('')}`,
    )
  }
  report(flags, { ...result, ...more }, () => (result.message && !result.dryRun ? `\n${result.message}` : ''))
  const hasConflicts = result.changes.some(({ action }) => action === 'conflict')
  if (hasConflicts && result.dryRun) {
    inform(flags, 'the real run would stop at conflicts: choose --force or --skip-existing')
  }
  return hasConflicts ? 1 : 0
}

export function titleOf(dir: string): string {
  return `${shortPath(dir).replace(IS_WINDOWS ? /[\\/]$/ : /\/$/, '')}/`
}

export function paintDiff(diff: string): string {
  const styles: Record<string, Style | undefined> = { '+': 'green', '-': 'red', '@': 'cyan' }
  const lines = diff.replace(/\n$/, '').split('\n')
  return lines
    .map((line, index) => {
      const style = index < 2 ? 'bold' : styles[line.charAt(0)]
      // The CR of a CRLF stays beside its LF, or it would be shown as a control character.
      return style ? line.replace(/[^\r]*/, (text) => paint(style, text)) : line
    })
    .join('\n')
}

function summary(changes: Change[]): string {
  const counts = new Map<Action, number>()
  for (const { action } of changes) counts.set(action, (counts.get(action) ?? 0) + 1)
  const parts = Object.entries(FATES).flatMap(([action, [done]]) => {
    const count = counts.get(action as Action)
    return count ? `${count} ${done}${action === 'conflict' && count > 1 ? 's' : ''}` : []
  })
  return parts.join(', ') || 'nothing to change'
}
