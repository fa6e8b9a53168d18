import type { ApplyOptions } from '../output/options.js'
import type { FindOptions } from '../registry/options.js'
import type { BindOptions } from '../render/bind-vars.js'
import type { RenderOptions } from '../render/render.js'
import type { Progress } from '../shared/pace.js'
import { parseAssignments } from '../spec/arguments.js'
import { readValueFile } from '../spec/given.js'
import type { GivenValues } from '../spec/read-value.js'
import type { Flags } from './invocation.js'
import { inform, warn } from './print/report.js'
import { showChanges } from './print/result.js'
import { clearStatus, isTerminal, STDERR, showStatus } from './print/terminal.js'
import type { Trust } from './trust.js'

/** Turns flags into the options of the layers below. */

const PROGRESS_AFTER_SECONDS = 1
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

export function isInteractive(flags: Flags): boolean {
  return !flags['no-input'] && !flags.json && isTerminal(0) && isTerminal(STDERR)
}

/** Arguments win over value files, and a later file over an earlier one. */
export async function givenValues(args: string[], flags: Flags, isPrivate = true): Promise<GivenValues> {
  const fromArguments = parseAssignments(args)
  const fromFiles = await Promise.all((flags.values ?? []).map((file) => readValueFile(file, isPrivate)))
  return new Map([...fromFiles, fromArguments].flatMap((given) => [...given]))
}

export function findOptions(flags: Flags): FindOptions {
  return {
    interactive: isInteractive(flags),
    offline: flags.offline,
    onWarning: (warning) => warn(flags, warning),
    onFetch: (line) => flags.quiet || showStatus(`fetching: ${line}`),
  }
}

export function askOptions(flags: Flags): BindOptions {
  if (!isInteractive(flags)) return {}
  return { ask: async (question) => (await prompting(import('./prompt/vars.js'))).askForVar(question) }
}

export function renderOptions(flags: Flags): RenderOptions {
  return { ...askOptions(flags), onProgress: (progress) => showProgress(flags, progress) }
}

/** Once writing starts, Ctrl-C lets the run take back what it wrote before it ends. */
export function applyOptions(flags: Flags, trust?: Trust): ApplyOptions {
  const controller = new AbortController()
  const abort = (): void => controller.abort()
  const permission = (): Promise<typeof import('./prompt/permission.js')> => prompting(import('./prompt/permission.js'))
  return {
    dir: flags.dir,
    dryRun: flags['dry-run'],
    diff: flags.diff,
    force: flags.force,
    skipExisting: flags['skip-existing'],
    trust: flags.trust,
    hooks: flags['no-hooks'] ? false : undefined,
    trusts: trust?.covers,
    signal: controller.signal,
    onProgress: (progress) => showProgress(flags, progress),
    user: {
      onWriting() {
        for (const signal of SIGNALS) process.off(signal, abort).on(signal, abort)
      },
      onHook: (command) => inform(flags, `running ${command}`),
      onWarning: (warning) => warn({ ...flags, quiet: false }, warning),
      onWritten: (result) => showChanges(flags, result),
      ...(isInteractive(flags) && {
        resolveConflicts: async (conflicts) => (await permission()).askAboutConflicts(conflicts),
        allowDeletes: async (paths) => (await permission()).askToAllow('Delete these?', paths),
        allowForeignHooks: async (commands) =>
          (await permission()).askToRun("Run the template's hooks?", commands, trust?.rememberAll),
        allowFormatters: async (commands) =>
          (await permission()).askToRun('Run these commands on a copy of the new files?', commands, trust?.rememberAll),
        allowHooks: async (commands) =>
          (await permission()).askToRun('Run these commands afterwards?', commands, trust?.rememberAll),
      }),
    },
  }
}

/** Prompts write to the terminal by themselves, so the progress line has to go first. */
export function prompting<T>(prompts: T): T {
  clearStatus()
  return prompts
}

function showProgress(flags: Flags, { phase, done, total }: Progress): void {
  if (flags.quiet || process.uptime() < PROGRESS_AFTER_SECONDS) return
  showStatus(`${phase} ${done}${total ? ` of ${total}` : ''}`)
}
