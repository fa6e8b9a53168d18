import path from 'node:path'
import { bytesOf, entryFromDisk, hasBytes, isSameContent, runs } from '../render/plan/content.js'
import { foldEdits } from '../render/plan/fold-edits.js'
import { leavesOutput } from '../render/plan/paths.js'
import { type Plan, type PlanEntry, planOf } from '../render/plan/plan.js'
import { IS_WINDOWS, namesIn } from '../shared/disk.js'
import { type CommandOptions, runHook } from './commands.js'
import { compare } from './compare.js'
import { isGitName } from './confine.js'
import { inScratch } from './scratch.js'
import { commit } from './transaction.js'

/** Runs `hooks.format` on a scratch copy of a plan, and returns the plan of what they leave. The caller has trust. */
export async function formatPlan(plan: Plan, options: CommandOptions): Promise<Plan> {
  const folded = await Promise.all(plan.entries.map((entry) => foldEdits(entry)))
  // What only edits the user's files, or lies outside the output folder, has no place in the copy.
  const isCopied = (entry: PlanEntry): boolean => !entry.edits && !entry.action && !leavesOutput(entry.path)
  return inScratch(async (scratch) => {
    const copies = folded.filter(isCopied).map((entry) => ({ ...entry, owner: undefined, group: undefined }))
    await commit(await compare(planOf(plan.group, copies), scratch, { trust: true }), {})
    const left = new Map<string, PlanEntry>()
    for (const hook of plan.formatters ?? []) {
      await runHook(hook, scratch, options, 'nothing was written; mend the cause and run the command again')
    }
    listFolder(scratch, '', left)
    const entries: PlanEntry[] = []
    for (const [index, entry] of folded.entries()) {
      const after = left.get(entry.path)
      left.delete(entry.path)
      if (after && isCopied(entry)) entries.push(await asLeft(plan.entries[index] as PlanEntry, entry, after))
      else if (!isCopied(entry)) entries.push(entry)
    }
    for (const added of left.values()) entries.push(inMemory({ path: added.path, type: added.type }, added))
    return { ...plan, entries, isFormatted: true }
  })
}

/** A file that was left alone keeps its entry, so that a large one is still copied as a stream. */
async function asLeft(planned: PlanEntry, folded: PlanEntry, after: PlanEntry): Promise<PlanEntry> {
  const keepsRunBit = IS_WINDOWS || after.type !== 'file' || runs(after) === runs(folded)
  if (keepsRunBit && (await isSameContent(folded, after))) return planned
  return inMemory(keepsRunBit && folded.type === after.type ? folded : { ...folded, mode: undefined }, after)
}

function inMemory(entry: PlanEntry, left: PlanEntry): PlanEntry {
  const { type, target } = left
  const content = hasBytes(left) ? bytesOf(left) : undefined
  const executable = type === 'file' && (IS_WINDOWS ? entry.executable : runs(left))
  return { ...entry, type, target, content, executable, copyFrom: undefined }
}

/** Parents first. */
function listFolder(root: string, prefix: string, found: Map<string, PlanEntry>): void {
  for (const name of namesIn(path.join(root, prefix)).filter((one) => !isGitName(one))) {
    const entry = entryFromDisk(prefix + name, path.join(root, prefix, name))
    if (!entry || (entry.type === 'file' && !hasBytes(entry))) continue
    found.set(entry.path, entry)
    if (entry.type === 'dir') listFolder(root, `${entry.path}/`, found)
  }
}
