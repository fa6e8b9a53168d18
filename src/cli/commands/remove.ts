import { removeGroup } from '../../registry/add.js'
import type { Invocation } from '../invocation.js'
import { findOptions } from '../options.js'
import { report } from '../print/report.js'

export async function run({ args: [name = ''], flags }: Invocation): Promise<undefined> {
  const removed = await removeGroup(name, findOptions(flags), flags.registry)
  report(flags, removed, () => `removed ${removed.name} from the ${removed.registry} registry`)
}
