import coerce from 'semver/functions/coerce.js'
import { pathOf } from './doubled.js'
import type { Clash } from './merge-value.js'

/** One version, perhaps after an operator, or after a name as in `actions/checkout@v4` and `node:20-slim`. */
const VERSION = /^(?!\d+$)(?:([\w./-]+[@:])|[\^~=> ]*)(v?\d+(?:\.\d+){0,2}(?:-[\w.]+)?)$/

/** What may help the user to settle a clash. A higher version is only pointed out, as the lower may be a pin. */
export function hintsFor({ keys, entries }: Clash): string[] {
  if (!entries || keys.length === 0) return []
  const hints = entries.base ? [] : [`the key "${pathOf(keys)}" would be there twice, with different values`]
  const [ours, theirs] = [entries.ours, entries.theirs].map(({ place }) =>
    typeof place.value === 'string' ? VERSION.exec(place.value) : null,
  )
  if (!ours || !theirs || ours[1] !== theirs[1]) return hints
  const [own, other] = [ours, theirs].map((match) => coerce(match[2], { includePrerelease: true }))
  const order = own && other ? own.compare(other) : 0
  if (order === 0) return hints
  const [yours, groups] = [`your ${ours[2]}`, `the group's ${theirs[2]}`]
  return [...hints, `"${pathOf(keys)}": ${order > 0 ? yours : groups} is higher than ${order > 0 ? groups : yours}`]
}
