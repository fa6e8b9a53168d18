/** "Ours" is the user's, and "theirs" is what the group gives now. */
export type Side = 'ours' | 'theirs'

/** `base` is what the group gave last time. */
export type Versions<T = string> = Record<Side | 'base', T>

export const SIDES: Side[] = ['ours', 'theirs']

export function mapVersions<T, U>({ ours, base, theirs }: Versions<T>, change: (one: T) => U): Versions<U> {
  return { ours: change(ours), base: change(base), theirs: change(theirs) }
}

export function otherSide(side: Side): Side {
  return side === 'ours' ? 'theirs' : 'ours'
}

/** For matters of style: the user's, unless only the group has changed it. */
export function userFirst<T>({ ours, base, theirs }: Versions<T>): T {
  return ours === base ? theirs : ours
}
