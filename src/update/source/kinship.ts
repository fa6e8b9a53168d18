import { splitName } from '../../registry/source-text.js'
import { TplError } from '../../shared/errors.js'
import { quoteForShell } from '../../shared/shell.js'
import { splitLines } from '../../shared/text.js'
import { ALIKE, likeness } from '../moves/likeness.js'
import type { Content } from '../record/base.js'
import type { GroupRef } from '../record/generation.js'
import { placeOf } from './by-name.js'
import type { Found } from './found.js'

/** One file as it was recorded and as the group in question renders it. */
export interface Counterparts {
  old?: Content
  next?: Content
}

const FEWEST_TELLING_LINES = 3
/** What a file counts for if only its name is the same. At least half of the recorded files must be there. */
const NAME_ALONE = 0.75

/** Refuses a group that has the recorded name, but does not plainly make the recorded files. `main` is it, or uses it. */
export function requireKin(found: Found, recorded: GroupRef, files: Counterparts[], main: Found): void {
  const registry = found.group.origin?.registry?.name
  const isInPlace =
    registry !== undefined && registry === (recorded.registry ?? splitName(recorded.source)[0] ?? registry)
  const olds = files.filter(({ old }) => old).length
  const shared = files.filter(({ old, next }) => old && next).length
  const evidence = files.reduce((sum, { old, next }) => {
    if (!old || !next) return sum
    if (old.text !== '' && likeness(old, next) >= ALIKE) return sum + 1
    // Every project has a README.md, so outside a team's own registry a name counts only where content cannot tell.
    const isTeams =
      isInPlace && registry !== 'personal' && (recorded.registry !== undefined || recorded.source.includes('/'))
    const mayBeRewritten = isTeams && (shared === olds || likeness(old, next) > 0)
    if (!mayBeRewritten && splitLines(old.text ?? '').length >= FEWEST_TELLING_LINES) return sum
    return sum + NAME_ALONE * (isInPlace ? 1 : shared / files.length)
  }, 0)
  if (evidence * 2 >= olds) return
  const place = placeOf(found.group)
  const message = `${place} has the name of "${recorded.source}", but does not look like the group that this project came from`
  const mend = found === main ? 'name the right group with --source' : 'register the right group under that name'
  const confirmed = main.group.origin?.git ? main.ref.source : placeOf(main.group)
  throw new TplError('conflict', message, {
    hint: `nothing was changed; ${mend}, or confirm this one with --source ${quoteForShell(confirmed)}`,
  })
}
