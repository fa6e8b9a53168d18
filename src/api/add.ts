import { compileGroup } from '../authoring/compile.js'
import { type Added, type AddOptions, addGroup } from '../registry/add.js'
import type { FindOptions } from '../registry/find.js'

/** Registers a group, with the checks and readers that the registry itself may not import. */
export function addToRegistry(source: string, options: AddOptions & FindOptions & { from?: string }): Promise<Added> {
  return addGroup(source, options, {
    from: options.from,
    compile: compileGroup,
    specOfTree: async (file, from) =>
      (await import('../notation/to-group.js')).specOfTreeFile(file, from, options.onWarning),
  })
}
