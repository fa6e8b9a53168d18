import path from 'node:path'
import { readFolder } from '../notation/folder.js'
import { withPaths } from '../notation/writers/names.js'
import { entryFromDisk, isSameContent, runs } from '../render/plan/content.js'
import { diffEntries } from '../render/plan/diff.js'
import { editsAlone, foldEdits } from '../render/plan/fold-edits.js'
import { leavesOutput, parentOf } from '../render/plan/paths.js'
import type { Plan, PlanEntry } from '../render/plan/plan.js'
import { IS_WINDOWS, inspect, isInside, realPathOf } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { type Group, type GroupTest, sourceFilesOf } from '../spec/model.js'

export interface Difference {
  path: string
  problem: 'missing from the output' | 'not in the snapshot' | 'differs' | 'differs in its run bit'
  diff?: string
}

/** The real path of a test's snapshot. Updating empties that folder, so it must hold nothing else of the group. */
export function snapshotFolder(group: Group, { expect, at }: GroupTest, included: Set<string>): string {
  const folder = group.files.find(expect, at)?.file ?? realPathOf(path.resolve(group.files.root, expect))
  const sources = [...sourceFilesOf(group), ...included]
  const isOwn =
    isInside(group.files.root, folder) && ![group.files.root, ...sources].some((file) => isInside(folder, file))
  if (isOwn) return folder
  throw new TplError('invalid-spec', `the snapshot folder "${expect}" is not one of its own`, {
    at,
    hint: 'use tests/<name>',
  })
}

/** What a plan leaves in an empty folder. A file that it only injects into holds just the injected text. */
export async function outputOf(plan: Plan): Promise<Map<string, PlanEntry>> {
  const files = new Map<string, PlanEntry>()
  for (const planned of plan.entries) {
    const entry = await foldEdits(planned)
    const { path: file, type, target, copyFrom } = entry
    // git keeps no empty folders, and a group may hold no link that leaves it.
    const leaves =
      leavesOutput(file) ||
      (target !== undefined && (path.isAbsolute(target) || leavesOutput(path.posix.join(parentOf(file), target))))
    if (type === 'dir' || leaves) continue
    const content = entry.edits
      ? await editsAlone(entry)
      : (entry.content ?? (copyFrom || type === 'link' ? undefined : ''))
    files.set(file, { path: file, type, target, copyFrom, content, executable: type === 'file' && runs(entry) })
  }
  return files
}

export async function compareSnapshot(output: Map<string, PlanEntry>, folder: string): Promise<Difference[]> {
  const nodes = inspect(folder) ? withPaths(await readFolder(folder, { all: true })) : []
  const expected = new Map(
    nodes.flatMap(([file, { type }]) => (type === 'dir' ? [] : [[file, entryFromDisk(file, path.join(folder, file))]])),
  )
  const differences: Difference[] = []
  for (const file of new Set([...output.keys(), ...expected.keys()])) {
    const [wanted, got] = [expected.get(file), output.get(file)]
    if (!wanted || !got) {
      differences.push({ path: file, problem: got ? 'not in the snapshot' : 'missing from the output' })
    } else if (!(await isSameContent(wanted, got))) {
      differences.push({ path: file, problem: 'differs', diff: diffEntries(wanted, got) })
    } else if (!IS_WINDOWS && runs(wanted) !== runs(got)) {
      differences.push({ path: file, problem: 'differs in its run bit' })
    }
  }
  return differences
}
