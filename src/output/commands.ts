import path from 'node:path'
import spawn from 'cross-spawn'
import type { Plan, PlanEntry, PlanHook } from '../render/plan/plan.js'
import { foldersUpFrom, IS_WINDOWS, inspectTarget } from '../shared/disk.js'
import { type Spot, TplError } from '../shared/errors.js'
import { childEnvironment } from '../shared/git.js'
import { programOnPath } from '../shared/programs.js'
import { systemCode } from '../shared/system-errors.js'
import type { Command } from '../spec/model.js'

export interface CommandOptions {
  signal?: AbortSignal
  /** Connects commands to the user's terminal. Otherwise they get no input, and their output is kept for errors. */
  attach?: boolean
}

const SHOWN_OUTPUT_BYTES = 2000

export async function runHook(hook: PlanHook, root: string, options: CommandOptions, hint: string): Promise<void> {
  // A hook's output is not tpl's result, so it goes to standard error.
  const failure = (await run(hook, path.resolve(root, hook.folder), options, options.attach ? 2 : 'pipe')).failure
  if (failure) throw failed(`the hook \`${hook.shown}\` ${failure}`, hint)
}

/** Runs shorthand's commands. Nothing is written yet, so each runs in the nearest folder of its file that exists. */
export async function withCommandOutput(plan: Plan, root: string, options: CommandOptions): Promise<Plan> {
  const entries: PlanEntry[] = []
  for (const entry of plan.entries) {
    if (!entry.command) {
      entries.push(entry)
      continue
    }
    const folders = foldersUpFrom(path.dirname(path.resolve(root, entry.path)))
    const cwd = folders.find((folder) => inspectTarget(folder)?.isDirectory()) ?? root
    const { output, failure } = await run(entry.command, cwd, options, 'pipe')
    if (failure) throw failed(`the command for ${entry.path} ${failure}`, 'nothing was written', entry.at)
    entries.push({ ...entry, content: output, command: undefined })
  }
  return { ...plan, entries }
}

function run(
  command: Command,
  cwd: string,
  { signal, attach }: CommandOptions,
  stdout: 'pipe' | 2,
): Promise<{ output: Buffer; failure?: string }> {
  const [program = '', ...args] = typeof command.run === 'string' ? shellArguments(command) : command.run
  const obstacle = IS_WINDOWS && whyNotInCmd(command, cwd)
  if (obstacle) return Promise.resolve({ output: Buffer.alloc(0), failure: `could not start: ${obstacle}` })
  const output: Buffer[] = []
  const errors: Buffer[] = []
  return new Promise((resolve) => {
    const cannotStart = (error: Error): void => {
      const reason = whyNotStarted(error, program, command)
      resolve({ output: Buffer.alloc(0), failure: signal?.aborted ? 'was interrupted' : `could not start: ${reason}` })
    }
    try {
      const child = spawn(program, args, {
        cwd,
        signal,
        env: { ...childEnvironment(), ...command.env },
        stdio: [attach && process.stdin.isTTY ? 'inherit' : 'ignore', stdout, attach ? 2 : 'pipe'],
        windowsVerbatimArguments: typeof command.run === 'string',
      })
      child.stdout?.on('data', (piece: Buffer) => output.push(piece))
      child.stderr?.on('data', (piece: Buffer) => errors.push(piece))
      child.on('error', cannotStart)
      child.on('close', (status, killer) => {
        const said = Buffer.concat(errors).subarray(-SHOWN_OUTPUT_BYTES).toString().trim()
        const ending = killer ? `was stopped by ${killer}` : `failed with exit code ${status}`
        resolve({ output: Buffer.concat(output), failure: status === 0 ? undefined : ending + (said && `: ${said}`) })
      })
    } catch (error) {
      cannotStart(error as Error)
    }
  })
}

function whyNotStarted(error: Error, program: string, { env = {} }: Command): string {
  const code = systemCode(error)
  if (code === 'ENOENT') return `the program "${program}" was not found`
  const [name, value = ''] = Object.entries(env).sort(([, one], [, other]) => other.length - one.length)[0] ?? []
  if (code === 'E2BIG' && name) {
    return `its arguments and environment are too large for this system (${name} has ${Buffer.byteLength(value)} bytes)`
  }
  const withNul = Object.keys(env).find((one) => env[one]?.includes('\0'))
  return withNul ? `${withNul} has a NUL character, which no environment can hold` : error.message
}

/** In these cases cmd would do something else than it was told, and report success. */
function whyNotInCmd({ run }: Command, cwd: string): string | undefined {
  if (typeof run === 'string' && run.trim().includes('\n')) {
    return 'cmd runs only one line, so join them with && or make each a command of its own'
  }
  // It would fall back to C:\Windows. A list needs cmd too, unless its program is an .exe.
  const isExe = (program = ''): boolean => /\.exe$/i.test(program) || programOnPath(program) !== undefined
  if (!cwd.startsWith('\\\\') || (typeof run !== 'string' && isExe(run[0]))) return undefined
  return `it needs cmd, which cannot work in the network folder ${cwd}`
}

/** With `/v:on`, `!NAME!` reads a variable after cmd has parsed the line, so its value cannot be syntax. */
function shellArguments({ run, hasPastedValues }: Command): string[] {
  if (!IS_WINDOWS) return ['/bin/sh', '-c', String(run)]
  return [
    process.env.ComSpec ?? 'cmd.exe',
    '/d',
    hasPastedValues ? '/v:off' : '/v:on',
    '/s',
    '/c',
    `"${String(run).trim()}"`,
  ]
}

function failed(message: string, hint: string, at?: Spot): TplError {
  return new TplError('command-failed', message, { hint, at })
}
