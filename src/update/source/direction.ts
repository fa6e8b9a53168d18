import type { Mirror } from '../../registry/git/mirror.js'
import { compareVersions } from '../../registry/git/versions.js'
import { TplError } from '../../shared/errors.js'
import type { GroupRef } from '../record/generation.js'
import { versionLabel, versionOf } from './describe.js'

/** How a group that was found stands to the recorded one. */
export async function directionOf(
  found: GroupRef,
  recorded: GroupRef,
  mirror?: Mirror,
): Promise<'older' | 'not older' | 'unknown'> {
  const [now, before] = [found.origin, recorded.origin]
  const byVersion =
    now?.tag && before?.tag
      ? compareVersions(versionOf(found), versionOf(recorded))
      : compareVersions(found.version, recorded.version)
  if (byVersion < 0) return 'older'
  if (!now || !before || now.commit === before.commit) return 'not older'
  if (await mirror?.isAncestor(before.commit, now.commit)) return 'not older'
  // After a reset no ref leads to the recorded commit, but a server may still give it by its id.
  if (mirror && !(await mirror.commitNamed(before.commit))) await mirror.fetchOther(before.commit)
  if (await mirror?.isAncestor(now.commit, before.commit)) return 'older'
  // The history was rewritten, or the cache has too little of it.
  if (byVersion > 0) return 'not older'
  if (!now.date || !before.date || now.date === before.date) return 'unknown'
  return now.date < before.date ? 'older' : 'not older'
}

/** Labels that tell two versions apart. */
export function labelsOf(...refs: [GroupRef, GroupRef]): (string | undefined)[] {
  const isOneVersion = versionLabel(refs[0]) === versionLabel(refs[1])
  return refs.map((ref) => (isOneVersion ? ref.origin?.commit.slice(0, 7) : versionLabel(ref)))
}

export function wouldGoBack(found: GroupRef, recorded: GroupRef, place: string): TplError {
  const [now, before] = labelsOf(found, recorded)
  const ask = found.origin ? `--ref ${found.origin.tag ?? found.origin.ref ?? 'HEAD'}` : `--source ${place}`
  return new TplError('conflict', `${place} is at ${now}, which is older than the ${before} that this project has`, {
    hint: `nothing was changed; get the newer ${recorded.name}, or go back on purpose with ${ask}`,
  })
}
