import { addToRegistry } from '../../api/add.js'
import { quoteForShell } from '../../shared/shell.js'
import type { Invocation } from '../invocation.js'
import { findOptions } from '../options.js'
import { report } from '../print/report.js'

export async function run({ args: [source = '.'], flags }: Invocation): Promise<undefined> {
  const { name, config: spec, update, link, registry, from } = flags
  const added = await addToRegistry(source, { name, spec, update, link, registry }, findOptions(flags), from)
  report(flags, added, () => {
    const done = added.replaced ? `replaced ${added.name} in` : `${link ? 'linked' : 'added'} ${added.name} to`
    return `${done} the ${added.registry} registry; \`tpl show ${quoteForShell(registry ? `${registry}/${added.name}` : added.name)}\` tells how to call it`
  })
}
