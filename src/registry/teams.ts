import path from 'node:path'
import { inspect, inspectTarget } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { suggest } from '../shared/suggest.js'
import { SUBMODULE_MARK, submoduleWarning } from '../spec/git-stand-ins.js'
import { specIn } from '../spec/load.js'
import { type Config, changeConfig, readConfig } from './config.js'
import { findGroup } from './find.js'
import { contentOf, contentOfGroup } from './folder-content.js'
import { fetchSource } from './git/fetch.js'
import { type GitSource, isGitSource, parseGitSource } from './git/source.js'
import type { FindOptions } from './options.js'
import { RESERVED_NAMES, type RegistryInfo, teamRegistry, unavailable } from './registries.js'
import { requireName, slotNames } from './slots.js'

export interface Synced {
  name: string
  synced: boolean
  /** The names of groups. */
  added: string[]
  changed: string[]
  removed: string[]
}

type Team = Config['registries'][number]

export async function addTeam(name: string, source: string, options: FindOptions): Promise<RegistryInfo> {
  requireName(name, 'registry')
  const refuseTaken = ({ registries }: Config): void => {
    if (!RESERVED_NAMES.includes(name) && !registries.some((one) => one.name === name)) return
    const hint = RESERVED_NAMES.includes(name)
      ? 'choose another name'
      : `choose another, or \`tpl registry remove ${name}\``
    throw new TplError('already-exists', `there is already a registry "${name}"`, { hint })
  }
  refuseTaken(readConfig())
  const team: Team = isGitSource(source) ? await gitTeam(name, source, options) : folderTeam(name, source)
  await changeConfig((config) => {
    refuseTaken(config)
    config.registries.push(team)
  })
  return teamRegistry(team)
}

/** Forgets a registry. Its folder is the team's, and stays. */
export async function removeTeam(name: string): Promise<void> {
  await changeConfig((config) => {
    config.registries.splice(config.registries.indexOf(teamNamed(name, config)), 1)
  })
}

/** Fetches the git registries, and checks that the shared folders are there. One failure does not stop the rest. */
export async function syncTeams(name: string | undefined, options: FindOptions): Promise<Synced[]> {
  const config = readConfig()
  const results: Synced[] = []
  for (const team of name === undefined ? config.registries : [teamNamed(name, config)]) {
    const before = teamRegistry(team).folder
    const problem = await syncTeam(team, options)
    if (problem) options.onWarning?.(problem)
    results.push({ name: team.name, synced: !problem, ...(await changesBetween(before, teamRegistry(team).folder)) })
  }
  return results
}

async function changesBetween(
  before: string | undefined,
  after: string | undefined,
): Promise<Omit<Synced, 'name' | 'synced'>> {
  const [old, now] = before === after ? [] : [await hashesOfGroups(before), await hashesOfGroups(after)]
  const [olds, nows] = [old, now].map((hashes) => [...(hashes?.keys() ?? [])]) as [string[], string[]]
  return {
    added: nows.filter((name) => !old?.has(name)),
    changed: nows.filter((name) => old?.has(name) && old.get(name) !== now?.get(name)),
    removed: olds.filter((name) => !now?.has(name)),
  }
}

async function hashesOfGroups(folder: string | undefined): Promise<Map<string, string>> {
  const hashes = new Map<string, string>()
  for (const name of folder ? slotNames(folder) : []) {
    const group = path.join(folder as string, name)
    if (!specIn(group)) continue
    const whole = findGroup(group, { prefersNeighbours: true, offline: true }).then(contentOfGroup)
    // A broken group has only its own folder to go by.
    hashes.set(name, JSON.stringify(await whole.catch(() => contentOf(group)).catch(() => group)))
  }
  return hashes
}

async function syncTeam(team: Team, options: FindOptions): Promise<string | undefined> {
  try {
    if (team.kind === 'git') await fetchTeam(team.name, parseGitSource(team.source), options)
  } catch (error) {
    if (!(error instanceof TplError)) throw error
    return `the registry "${team.name}" was not synced, and its cached copy stays: ${error.message}`
  }
  const registry = teamRegistry(team)
  return registry.problem && unavailable(registry)
}

/** A submodule inside a group is named when that group is used, but one in a group's place would just be missing. */
async function fetchTeam(name: string, source: GitSource, options: FindOptions): Promise<void> {
  const { folder } = await fetchSource(source, options, name)
  for (const slot of slotNames(folder)) {
    if (inspect(path.join(folder, slot, SUBMODULE_MARK))) options.onWarning?.(submoduleWarning(`${name}/${slot}`))
  }
}

async function gitTeam(name: string, text: string, options: FindOptions): Promise<Team> {
  const source = parseGitSource(text)
  await fetchTeam(name, source, options)
  if (source.url !== source.publicUrl) {
    options.onWarning?.(
      'the credentials in the address were not saved; `tpl registry sync` needs a git credential helper',
    )
  }
  return { name, kind: 'git', source: source.shown }
}

function folderTeam(name: string, source: string): Team {
  if (inspectTarget(source)?.isDirectory()) return { name, kind: 'folder', source: path.resolve(source) }
  const hint = 'create or mount it first; a git source starts with https://, ssh://, git@, file://, gh: or gl:'
  throw new TplError('not-found', `${source} is not a folder`, { hint })
}

function teamNamed(name: string, { registries }: Config): Team {
  const team = registries.find((one) => one.name === name)
  if (team) return team
  const hint = suggest(
    name,
    registries.map((one) => one.name),
    '`tpl registry list` shows them; only added ones count here',
  )
  throw new TplError('not-found', `there is no team registry "${name}"`, { hint })
}
