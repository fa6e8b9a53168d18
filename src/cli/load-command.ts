import type { Invocation } from './invocation.js'
import type { CommandName } from './table.js'

/** `run` returns the exit code, if that is not 0. */
type Loader = () => Promise<{ run: (invocation: Invocation) => Promise<number | undefined> }>

/** A run loads only the command that it needs. */
export const LOADERS: Record<CommandName, Loader> = {
  gen: () => import('./commands/gen.js'),
  add: () => import('./commands/add.js'),
  list: () => import('./commands/list.js'),
  show: () => import('./commands/show.js'),
  remove: () => import('./commands/remove.js'),
  'registry add': async () => ({ run: (await import('./commands/registry.js')).add }),
  'registry list': async () => ({ run: (await import('./commands/registry.js')).list }),
  'registry remove': async () => ({ run: (await import('./commands/registry.js')).remove }),
  'registry sync': async () => ({ run: (await import('./commands/registry.js')).sync }),
  create: () => import('./commands/create.js'),
  convert: () => import('./commands/convert.js'),
  tree: () => import('./commands/tree.js'),
  init: () => import('./commands/init.js'),
  capture: () => import('./commands/capture.js'),
  check: () => import('./commands/check.js'),
  schema: () => import('./commands/schema.js'),
  status: () => import('./commands/status.js'),
  update: () => import('./commands/update.js'),
  undo: () => import('./commands/undo.js'),
  completions: () => import('./commands/completions.js'),
}
