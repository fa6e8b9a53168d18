import { compileGroup } from '../authoring/compile.js'
import { type Added, type AddOptions, addGroup } from '../registry/add.js'
import type { FindOptions } from '../registry/options.js'

/** Registers a group, with the checks and readers that the registry itself may not import. `from` is a notation. */
export function addToRegistry(source: string, options: AddOptions, find: FindOptions, from?: string): Promise<Added> {
  return addGroup(source, options, find, {
    from,
    compile: compileGroup,
    specOfTree: async (file, notation) =>
      (await import('../notation/to-group.js')).specOfTreeFile(file, notation, find.onWarning),
  })
}
