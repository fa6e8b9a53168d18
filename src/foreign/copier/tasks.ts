import { type Spot, TplError } from '../../shared/errors.js'
import { compareVersions, parseVersion, versionOfCommit } from '../../shared/pep440.js'
import { quoteForShell } from '../../shared/shell.js'
import type { ForeignHook, Setting, Stage } from '../../spec/code.js'
import { Dict, type PyValue, spotOfKey, str } from '../../template/python.js'
import { fillCode, SHELL } from '../commands.js'
import { toBool } from './cast.js'
import type { Config } from './config.js'
import type { Context, Extras } from './context.js'

export interface Task {
  command: string | string[]
  when?: PyValue
  folder: string
  /** For a migration: the version that needs it, and in the older form its stage. */
  version?: string
  stage?: string
  at?: Spot
}

export function readTasks(config: Config, key: '_tasks' | '_migrations'): Task[] {
  return config.list(key).flatMap((item): Task[] => {
    const details = item instanceof Dict ? item : new Dict([['command', item]])
    const at = spotOfKey(details, 'command') ?? config.at(key)
    const text = (name: string): string | undefined => (details.has(name) ? str(details.get(name) ?? '') : undefined)
    const task = (command: PyValue | undefined, stage?: string): Task => {
      if (typeof command !== 'string' && !Array.isArray(command)) {
        throw new TplError('invalid-spec', `an item of ${key} has no command`, { at, hint: 'give a text or a list' })
      }
      const words = Array.isArray(command) ? command.map(str) : command
      return {
        command: words,
        when: details.get('when'),
        folder: text('working_directory') ?? '.',
        version: text('version'),
        stage,
        at,
      }
    }
    if (!details.has('before') && !details.has('after')) return [task(details.get('command'))]
    return ['before', 'after'].flatMap((stage) => {
      const commands = details.get(stage)
      return Array.isArray(commands) ? commands.map((command) => task(command, stage)) : []
    })
  })
}

export function dueTasks(
  tasks: Task[],
  context: Context,
  setting: Setting,
  occasion = setting.site.occasion,
): ForeignHook[] {
  const values = { stage: 'task', copier_operation: occasion === 'update' ? 'update' : 'copy' }
  return tasks.flatMap((task) => hookOf(task, 'after', values, context, setting))
}

/** Those for the versions after the project's, up to this one. One that names no version runs in every update. */
export function dueMigrations(migrations: Task[], context: Context, setting: Setting): ForeignHook[] {
  const from = setting.site.updatesFrom
  const to = from !== undefined && migrations.length > 0 ? context.release(setting).name : undefined
  if (from === undefined || to === undefined || from === to) return []
  const [old, now] = [versionOfCommit(from), versionOfCommit(to)]
  const versions = { version_from: from, version_to: to, version_pep440_from: old.text, version_pep440_to: now.text }
  return (['before', 'after'] as const).flatMap((stage) =>
    migrations.flatMap((task) => {
      const own = task.version === undefined ? undefined : parseVersion(task.version)
      if (task.version !== undefined && !own) {
        throw new TplError('invalid-spec', `"${task.version}" is no version`, {
          at: task.at,
          hint: 'write one such as v1.2.0',
        })
      }
      if (own && (compareVersions(own, old) <= 0 || compareVersions(own, now) > 0)) return []
      if ((task.stage ?? (task.when === undefined ? 'after' : stage)) !== stage) return []
      const current = own && { version_current: task.version, version_pep440_current: own.text }
      return hookOf(
        task,
        `${stage} update`,
        { stage, copier_operation: 'update', ...versions, ...current },
        context,
        setting,
      )
    }),
  )
}

export function showTask({ command }: Pick<Task, 'command'>): string {
  return typeof command === 'string' ? command.trimEnd() : command.map(quoteForShell).join(' ')
}

/** `values` are names for its Jinja, with a `_` in front, and for its environment, in capitals. */
function hookOf(task: Task, stage: Stage, values: object, context: Context, setting: Setting): ForeignHook[] {
  const { command, when = true, at } = task
  const pairs = Object.entries(values)
  const locals = new Map(pairs.map(([name, value]) => [`_${name}`, value]))
  const extras: Extras = { locals, phase: stage === 'after' ? 'tasks' : 'migrate' }
  if (!toBool(context.fillValue(when, at, setting, extras))) return []
  const fill = (text: string, mark?: Extras['mark']): string => context.fill(text, at, setting, { ...extras, mark })
  const place = { language: SHELL, specText: context.config.wholeText, at } as const
  const run =
    typeof command === 'string'
      ? fillCode((mark) => fill(command, mark), place, setting)
      : command.map((word) => fill(word))
  const env = Object.fromEntries(pairs.map(([name, value]) => [name.toUpperCase(), value]))
  const shown = showTask(setting.hasReadSecret() ? task : { command: run })
  return [{ stage, run, env, folder: fill(task.folder) || '.', project: '.', shown }]
}
