import path from 'node:path'
import { foldersUpFrom, inspectTarget } from '../shared/disk.js'
import { collect, TplError } from '../shared/errors.js'
import { packageFile } from '../shared/package-files.js'
import { suggest } from '../shared/suggest.js'
import { unlessRefused } from '../shared/system-errors.js'
import { userFolder } from '../shared/user-folders.js'
import { type Config, readConfig } from './config.js'
import { registryCheckout } from './git/cache.js'
import { parseGitSource } from './git/source.js'

export interface RegistryInfo {
  name: string
  kind: 'project' | 'personal' | 'path' | 'folder' | 'git' | 'builtin'
  /** A folder, or a git source. */
  source: string
  /** Where its groups are on this machine. Absent while it is unavailable. */
  folder?: string
  /** Why it is unavailable. */
  problem?: string
}

export interface LookUpOptions {
  /** Where the search for `.tpl/groups` starts. Default: the working folder. */
  cwd?: string
  /** Hears of unavailable registries and broken groups. */
  onWarning?: (warning: string) => void
}

export const RESERVED_NAMES = ['project', 'personal', 'builtin']

/** In look-up order, and lazily: a slow share costs nothing to a group that is found before it. */
export function* registries({ cwd = '.', onWarning }: LookUpOptions): Generator<RegistryInfo> {
  const project = projectFolder(cwd)
  if (project) yield localRegistry('project', project)
  yield localRegistry('personal', personalFolder())

  const problems: TplError[] = []
  const teams = collect(problems, readConfig)?.registries ?? []
  for (const { message, file, hint } of problems) {
    onWarning?.(`team registries are left out: ${message} (${file}); ${hint}`)
  }
  const taken = new Set([...RESERVED_NAMES, ...teams.map(({ name }) => name)])
  for (const folder of (process.env.TPL_PATH ?? '').split(path.delimiter).filter(Boolean)) {
    const source = path.resolve(folder)
    let name = path.basename(source)
    for (let count = 2; taken.has(name); count++) name = `${path.basename(source)}-${count}`
    taken.add(name)
    yield sharedFolder({ name, kind: 'path', source })
  }
  for (const team of teams) yield teamRegistry(team)
  yield builtinRegistry()
}

/** The registry of that name. `project` need not exist yet. */
export function registryNamed(name: string, options: LookUpOptions): RegistryInfo {
  const names: string[] = []
  for (const registry of registries(options)) {
    if (registry.name === name) return registry
    names.push(registry.name)
  }
  if (name === 'project') return localRegistry('project', path.resolve(options.cwd ?? '.', '.tpl', 'groups'))
  throw new TplError('not-found', `there is no registry "${name}"`, { hint: suggest(name, names) })
}

export function unavailable({ name, problem }: RegistryInfo): string {
  return `the registry "${name}" is unavailable: ${problem}`
}

export function teamRegistry(team: Config['registries'][number]): RegistryInfo {
  if (team.kind === 'folder') return sharedFolder(team)
  const problems: TplError[] = []
  const folder = collect(problems, () => registryCheckout(parseGitSource(team.source), team.name)?.folder)
  return folder
    ? { ...team, folder }
    : { ...team, problem: problems[0]?.message ?? 'run `tpl registry sync` to fetch it' }
}

function sharedFolder(registry: RegistryInfo): RegistryInfo {
  if (isFolder(registry.source)) return { ...registry, folder: registry.source }
  return { ...registry, problem: `${registry.source} is missing, not mounted or not readable` }
}

function localRegistry(kind: 'project' | 'personal' | 'builtin', folder: string): RegistryInfo {
  return { name: kind, kind, source: folder, folder }
}

function builtinRegistry(): RegistryInfo {
  const problems: TplError[] = []
  const folder = collect(problems, () => packageFile('templates'))
  const problem = problems.map(({ message, hint }) => `${message}; ${hint}`).join()
  return folder ? localRegistry('builtin', folder) : { name: 'builtin', kind: 'builtin', source: '', problem }
}

function personalFolder(): string {
  return path.join(userFolder('data'), 'groups')
}

export function projectFolder(cwd: string): string | undefined {
  return foldersUpFrom(path.resolve(cwd))
    .map((folder) => path.join(folder, '.tpl', 'groups'))
    .find(isFolder)
}

function isFolder(folder: string): boolean {
  return unlessRefused(() => inspectTarget(folder))?.isDirectory() === true
}
