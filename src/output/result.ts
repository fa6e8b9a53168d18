import path from 'node:path'
import { entryFromDisk } from '../render/plan/content.js'
import type { Plan } from '../render/plan/plan.js'
import { type Change, type Comparison, type DiskChange, writes } from './change.js'
import { listingLine } from './listing.js'

export interface Result {
  group: string
  /** The absolute path of the output folder. */
  dir: string
  dryRun: boolean
  changes: Change[]
  /** `stage` is there for the hooks of `hooks.format`, which come first. */
  hooks: { command: string; status: 'ran' | 'skipped'; stage?: 'format' }[]
  /** The `ls -l` lines of shorthand's `:name` entries. */
  listings: string[]
  warnings: string[]
  message?: string
}

/** @internal */
export async function summarise(
  plan: Plan,
  comparison: Comparison,
  options: { dir?: string; dryRun?: boolean; diff?: boolean },
  ranHooks = false,
): Promise<Result> {
  return {
    group: plan.group,
    dir: path.resolve(options.dir ?? '.'),
    dryRun: options.dryRun === true,
    changes: await describe(comparison.changes, options.diff === true),
    hooks: [
      ...(plan.formatters ?? []).map((hook) => ({ ...outcomeOf(hook, plan.isFormatted), stage: 'format' as const })),
      ...(plan.foreign?.hooks ?? []).map((hook) => outcomeOf(hook, plan.foreign?.haveRun)),
      ...plan.hooks.map((hook) => outcomeOf(hook, ranHooks)),
    ],
    listings: comparison.inspected.map((one) => listingLine(one.path, one.file)),
    warnings: [...plan.warnings, ...comparison.warnings],
    message: plan.message,
  }
}

/** @internal */
export async function describe(changes: DiskChange[], withDiffs: boolean): Promise<Change[]> {
  const diffEntries = withDiffs ? (await import('../render/plan/diff.js')).diffEntries : undefined
  const holdsSecret = withDiffs ? (await import('./secret-files.js')).recordedSecrets() : undefined
  return changes.map((one) => {
    const { action, entry, file, before } = one
    const change: Change = { path: entry.path, type: entry.type, action, target: entry.target }
    if (diffEntries && action !== 'chmod' && (writes(one) || action === 'conflict')) {
      const old = before && entryFromDisk(entry.path, file, before)
      const secret = entry.secret || [file, entry.madeFrom].some((one) => one && holdsSecret?.(one))
      change.diff = diffEntries(old && { ...old, secret }, action === 'delete' ? undefined : { ...entry, secret })
    }
    return change
  })
}

function outcomeOf({ shown }: { shown: string }, hasRun = false): Result['hooks'][number] {
  return { command: shown, status: hasRun ? 'ran' : 'skipped' }
}
