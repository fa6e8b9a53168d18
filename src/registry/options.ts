import type { Group } from '../spec/model.js'
import type { GitOptions } from './git/run.js'
import type { LookUpOptions } from './registries.js'

export interface FindOptions extends LookUpOptions, GitOptions {
  /** More names to offer for a mistyped one. */
  alsoSuggest?: string[]
  /** A word that is no group, and what the user may have meant by it. */
  meanings?: Map<string, string>
  /** The output folder, whose project is asked for a name that no registry has. */
  dir?: string
  /** Take a git source with no group in it as files to copy. */
  takesStarters?: boolean
  /** Asked first for each group that `$use` names. */
  findUsed?: (name: string) => Promise<Group | undefined>
  /** Take a used group from the folder beside its user before any registry. */
  prefersNeighbours?: boolean
}
