import type { Release } from './code.js'

/** Where a group was found. */
export interface Origin {
  kind: 'name' | 'path' | 'git'
  /** What finds the group again. Never holds credentials. */
  source: string
  /** The registry folder that holds it. */
  home?: string
  /** The registry that it was found in. */
  registry?: { name: string; kind: string; source: string }
  /** Set if it was read from a git source. For one that came through a registry, ask `gitOriginOf`. */
  git?: GitOrigin
  release?: Release
  /** Whether someone has published over it, or over a group that it uses, since it was read. */
  wasReplaced?: () => boolean
}

/** Where in git a group is, and which version of it was read. */
export interface GitOrigin {
  /** Never holds credentials. */
  url: string
  folder?: string
  /** The spec's name in that folder, if it is not spec.yml. */
  spec?: string
  /** It has no spec, and is copied as it is. */
  isStarter?: boolean
  /** A branch, tag or commit. With neither this nor `range`, the default branch is followed. */
  ref?: string
  /** A version, a range of them, or `latest`. */
  range?: string
  /** With no `ref` or `range`, the newest tag is followed, as copier does, if there is any. */
  followsTags?: boolean
  /** The version tag that `ref` or `range` led to. */
  tag?: string
  commit: string
  /** When the commit was made, for telling older from newer where the history cannot. */
  date?: string
}
