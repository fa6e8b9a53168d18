import { listGroups } from '../../registry/list.js'
import { registryNamed } from '../../registry/registries.js'
import type { Invocation } from '../invocation.js'
import { findOptions } from '../options.js'
import { answer, columns } from '../print/report.js'

export async function run({ flags }: Invocation): Promise<undefined> {
  const options = findOptions(flags)
  const groups = await listGroups(options, flags.registry ? registryNamed(flags.registry, options) : undefined)
  answer(flags, { groups }, () => {
    const hasVersions = groups.some(({ version }) => version)
    const rows = groups.map(({ name, registry, version = '', description = '', shadowedBy, path }) => {
      const about = `${shadowedBy ? `(shadowed by ${shadowedBy}/${name}) ` : ''}${description.split('\n')[0]}`
      return [name, registry, ...(hasVersions ? [version] : []), ...(flags.verbose ? [path] : []), about]
    })
    return columns(rows)
  })
}
