import { registries } from '../../registry/registries.js'
import { addTeam, removeTeam, type Synced, syncTeams } from '../../registry/teams.js'
import type { Invocation } from '../invocation.js'
import { findOptions } from '../options.js'
import { answer, columns, report } from '../print/report.js'

export async function add({ args: [name = '', source = ''], flags }: Invocation): Promise<undefined> {
  const registry = await addTeam(name, source, findOptions(flags))
  report(flags, registry, () => `added the registry ${name}; \`tpl list\` shows its groups`)
}

export async function list({ flags }: Invocation): Promise<undefined> {
  const all = [...registries(findOptions(flags))]
  answer(flags, { registries: all }, () =>
    columns(
      all.map(({ name, kind, source, problem }) => [
        name,
        kind,
        problem ? `${source} (unavailable: ${problem})` : source,
      ]),
    ),
  )
}

export async function remove({ args: [name = ''], flags }: Invocation): Promise<undefined> {
  await removeTeam(name)
  report(flags, { name }, () => `removed the registry ${name}; its groups were not touched`)
}

export async function sync({ args: [name], flags }: Invocation): Promise<number> {
  const results = await syncTeams(name, findOptions(flags))
  report(
    flags,
    { registries: results },
    () => columns(results.map((one) => [one.name, describeSync(one)])) || 'there are no team registries',
  )
  return results.every(({ synced }) => synced) ? 0 : 1
}

function describeSync({ synced, added, changed, removed }: Synced): string {
  const parts = Object.entries({ added, changed, removed }).flatMap(([word, names]) =>
    names.length > 0 ? `${word} ${names.join(', ')}` : [],
  )
  return synced ? parts.join('; ') || 'up to date' : 'failed'
}
