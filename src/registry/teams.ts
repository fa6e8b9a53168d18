import path from 'node:path'
import { inspectTarget } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { suggest } from '../shared/suggest.js'
import { type Config, changeConfig, readConfig } from './config.js'
import { fetchSource } from './git/fetch.js'
import { isGitSource, parseGitSource } from './git/source.js'
import type { FindOptions } from './options.js'
import { RESERVED_NAMES, type RegistryInfo, teamRegistry, unavailable } from './registries.js'
import { requireName } from './slots.js'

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
export async function syncTeams(
  name: string | undefined,
  options: FindOptions,
): Promise<{ name: string; synced: boolean }[]> {
  const config = readConfig()
  const results: { name: string; synced: boolean }[] = []
  for (const team of name === undefined ? config.registries : [teamNamed(name, config)]) {
    const problem = await syncTeam(team, options)
    if (problem) options.onWarning?.(problem)
    results.push({ name: team.name, synced: !problem })
  }
  return results
}

async function syncTeam(team: Team, options: FindOptions): Promise<string | undefined> {
  try {
    if (team.kind === 'git') await fetchSource(parseGitSource(team.source), options, 'registry')
  } catch (error) {
    if (!(error instanceof TplError)) throw error
    return `the registry "${team.name}" was not synced, and its cached copy stays: ${error.message}`
  }
  const registry = teamRegistry(team)
  return registry.problem && unavailable(registry)
}

async function gitTeam(name: string, text: string, options: FindOptions): Promise<Team> {
  const source = parseGitSource(text)
  await fetchSource(source, options, 'registry')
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
