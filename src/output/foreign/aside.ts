import fs from 'node:fs'
import path from 'node:path'
import { bytesOf } from '../../render/plan/content.js'
import { leavesOutput } from '../../render/plan/paths.js'
import { type Effects, type Plan, planOf } from '../../render/plan/plan.js'
import { IS_WINDOWS } from '../../shared/disk.js'
import { isBinary } from '../../shared/text.js'
import { compare } from '../compare.js'
import type { ApplyOptions } from '../options.js'
import { inScratch } from '../scratch.js'
import { commit } from '../transaction.js'
import { hooksAt, requirePermission, runHooks } from './run.js'
import { Watch } from './watch.js'

/** What a plan's hooks make of its files, learnt in a scratch copy that is named like the project in `root`. */
export async function effectsAside(plan: Plan, root: string, options: ApplyOptions): Promise<Effects> {
  const [early, late] = [hooksAt(plan.foreign?.hooks, 'before'), hooksAt(plan.foreign?.hooks, 'after')]
  await requirePermission(
    [...early, ...late].map(({ shown }) => shown),
    options,
  )
  options.user?.onWriting?.()
  return inScratch(async (scratch) => {
    const copy = path.join(
      scratch,
      path.basename(path.resolve(root, '..', plan.foreign?.projectFolder ?? root)) || 'project',
    )
    const hint = 'nothing was changed; mend the cause, or leave the hooks out with --no-hooks'
    const entries = plan.entries.filter((entry) => !entry.edits && !entry.action && !leavesOutput(entry.path))
    const planned = new Set(entries.map((entry) => entry.path))
    for (const folder of ['.', ...early.map((hook) => hook.folder)])
      fs.mkdirSync(path.join(copy, folder), { recursive: true })
    const watch = new Watch(copy, ['.'], [])
    const effects: Effects = new Map()
    await watch.during(effects, () => runHooks(early, copy, options, hint))
    for (const file of planned) effects.delete(file)
    await commit(await compare(planOf(plan.group, entries), copy, { trust: true, force: true }), {})
    await watch.during(effects, () => runHooks(late, copy, options, hint))
    for (const [file, entry] of effects) {
      if (entry?.isIgnored && !planned.has(file)) effects.delete(file)
      else if (entry?.copyFrom)
        effects.set(file, { ...entry, copyFrom: undefined, content: relocated(bytesOf(entry), copy, root) })
    }
    return effects
  })
}

function relocated(bytes: Buffer, from: string, to: string): Buffer {
  // On Windows a hook is told a path with slashes, finds it with backslashes, and doubles those in JSON.
  const separators = IS_WINDOWS ? ['\\', '/', '\\\\'] : ['/']
  return separators.reduce((result, separator) => {
    const [old, now] = [from, to].map((folder) => Buffer.from(folder.replaceAll(path.sep, separator))) as [
      Buffer,
      Buffer,
    ]
    if (isBinary(result) || !result.includes(old)) return result
    const text = result.toString('latin1').replaceAll(old.toString('latin1'), () => now.toString('latin1'))
    return Buffer.from(text, 'latin1')
  }, bytes)
}
