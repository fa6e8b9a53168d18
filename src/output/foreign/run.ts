import fs from 'node:fs'
import path from 'node:path'
import { toPosix } from '../../shared/disk.js'
import { TplError } from '../../shared/errors.js'
import { type ForeignHook, PROJECT_MARK, type Stage } from '../../spec/code.js'
import { runHook } from '../commands.js'
import type { ApplyOptions } from '../options.js'
import { inScratch } from '../scratch.js'

/** Without these hooks the files would be wrong, so there is no skipping them unasked. */
export async function requirePermission(commands: string[], { trust, user }: ApplyOptions): Promise<void> {
  if (trust || (await user?.allowForeignHooks?.(commands))) return
  const listed = commands.map((command) => `\`${command.split('\n', 1)[0]}\``).join(', ')
  throw new TplError('needs-trust', `the template has hooks, which may change its files: ${listed}`, {
    hint: 'nothing was written; pass --trust to run them, or --no-hooks to leave them out',
  })
}

export function hooksAt(hooks: ForeignHook[] | undefined, ...stages: Stage[]): ForeignHook[] {
  return (hooks ?? []).filter(({ stage }) => stages.includes(stage))
}

/** `hint` says what a failure leaves behind. */
export async function runHooks(
  hooks: ForeignHook[],
  root: string,
  { signal, user }: ApplyOptions,
  hint: string,
): Promise<void> {
  for (const { script, run, ...rest } of hooks) {
    const placed = (text: string): string =>
      text.replaceAll(PROJECT_MARK, () => toPosix(path.resolve(root, rest.project)))
    const hook = { ...rest, run: typeof run === 'string' ? placed(run) : run.map(placed), hasPastedValues: true }
    user?.onHook?.(hook.shown)
    const options = { signal, attach: user !== undefined }
    if (!fs.existsSync(path.resolve(root, hook.folder))) {
      throw new TplError('command-failed', `the hook \`${hook.shown}\` has no folder ${hook.folder} to run in`, {
        hint,
      })
    }
    if (!script) await runHook(hook, root, options, hint)
    else {
      await inScratch(async (folder) => {
        const file = path.join(folder, `hook${script.suffix}`)
        fs.writeFileSync(file, placed(script.text), { mode: 0o700 })
        await runHook({ ...hook, run: [...hook.run, file] }, root, options, hint)
      })
    }
  }
}
