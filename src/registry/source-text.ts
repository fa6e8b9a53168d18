import path from 'node:path'

/** The forms that a group can be named in. git/source.ts has those of git. */

export function isPath(source: string): boolean {
  return /^\.{1,2}(?:[\\/]|$)/.test(source) || path.isAbsolute(source)
}

export function splitName(source: string): [registry: string | undefined, name: string] {
  const [, registry, name = source] = /^([^/]+)\/([^/]+)$/.exec(source) ?? []
  return [registry, name]
}

/** Splits `acme/svc@^1`. The `@` of a git address is followed by a `:` or `/`, and is left alone. */
export function splitVersion(source: string): [source: string, range: string | undefined] {
  const [, bare = source, range] = /^([^#]*[^#/])@([^@/:#]+)$/.exec(source) ?? []
  return [bare, range]
}
