import path from 'node:path'
import { ignoresCase } from '../../shared/letter-case.js'
import { quoteForShell } from '../../shared/shell.js'
import type { Pair } from '../pair.js'
import type { BaseEntry } from '../record/base.js'
import type { Workspace } from './workspace.js'

/** Tells of the names that change only in case, where the disk ignores that. Call it once `gone` has been removed. */
export function noteRespellings(pairs: Pair[], gone: BaseEntry[], { draft, remarks, warnings }: Workspace): void {
  const moved = pairs.flatMap(({ old, next }) => (old && next && old.path !== next.path ? old : []))
  const left = new Map([...gone, ...moved].map((old) => [old.path.toLowerCase(), old]))
  for (const { next } of left.size > 0 ? pairs : []) {
    const old = next && left.get(next.path.toLowerCase())
    if (!old || path.posix.basename(old.path) === path.posix.basename(next.path)) continue
    const [from, to] = [old.path, next.path].map(quoteForShell)
    if (draft.removedTwinOf(next.path)) {
      warnings.push(
        `git does not see a change of case on this disk: if it tracks ${from}, run \`git rm -r --cached ${from}\` before you add ${to}`,
      )
    } else if (old.type === 'dir' && next.type === 'dir' && ignoresCase(path.join(draft.root, old.path))) {
      // It was not dropped after all.
      const index = remarks.findIndex((one) => one.path === old.path && one.kind === 'dropped')
      if (index >= 0) remarks.splice(index, 1)
      warnings.push(`${from} keeps its spelling, as it holds files of yours; rename it to ${to} yourself`)
    }
  }
}
