import type { Group } from '../spec/model.js'
import type { GitOptions } from './git/run.js'
import type { LookUpOptions } from './registries.js'

export interface FindOptions extends LookUpOptions, GitOptions {
  /** More names to offer for a mistyped one. */
  alsoSuggest?: string[]
  /** Asked first for each group that `$use` names. */
  findUsed?: (name: string) => Promise<Group | undefined>
  /** Take a used group from the folder beside its user before any registry. */
  prefersNeighbours?: boolean
}
