import type { GitOrigin } from '../../spec/origin.js'
import type { GroupRef } from '../record/generation.js'
import { versionOf } from './describe.js'
import type { Found } from './found.js'

/** Which version a generation has, and which was found for it and where. `status` and `update` both tell this. */
export interface Standing {
  /** As recorded before this run. */
  version?: string
  origin?: GitOrigin
  /** What its source has now. */
  available?: string
  commit?: string
  /** A version beyond its pin. */
  newest?: string
  /** Where the group was read, unless that is the recorded path. */
  used?: string
  /** Why a cached copy was used, so that the origin may have more. */
  cached?: Found['cached']
}

export function standingOf(recorded: GroupRef, { ref, newest, place, cached }: Found): Standing {
  const { origin } = recorded
  return {
    version: versionOf(recorded),
    origin,
    available: versionOf(ref),
    commit: ref.origin?.commit,
    newest,
    used: place,
    cached,
  }
}
