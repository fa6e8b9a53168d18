import { unicodeEscape } from '../../shared/text.js'
import type { TreeNode } from '../../spec/model.js'
import { isKnownFolder, isPlural, kindOfName } from '../kinds.js'
import { readEntry } from '../readers/entry.js'
import { isCopyButton, isPromptOrFooter, isTitle } from '../readers/noise.js'
import { isSuspect } from '../readers/suspicion.js'

/** Letters, the symbols of web frameworks' routes, and single spaces between a few words. */
const PLAIN =
  /^(?![+.]+$|\[[["\]]|[df]\(|\$ |\+|\d+[.)] )[\p{L}\p{N}_.@$+()[\]][\p{L}\p{M}\p{N}_.@$+()[\]/-]*(?: [\p{L}\p{N}_][\p{L}\p{M}\p{N}_./-]*){0,3}(?<![.])$/u
const UNSEEN = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\u00a0\u2007\u202f\ufdd0-\ufdef\ufffe\uffff]/gu

export function quote(name: string): string {
  return escapeUnseen(JSON.stringify(name))
}

/** Escapes in a JSON text what readers would tidy away. */
function escapeUnseen(json: string): string {
  return json.replace(UNSEEN, (found) => (found === '\n' ? found : found.replace(/[\s\S]/g, unicodeEscape)))
}

/** Whether every text notation reads this name back as it is. */
export function isPlain(name: string): boolean {
  return (
    PLAIN.test(name) &&
    !/ [df]\(/.test(name) &&
    readEntry(name).name === name &&
    ![isCopyButton, isTitle, isSuspect].some((misleads) => misleads(name)) &&
    name !== 'Copy' &&
    ![name, `${name} -> x`].some(isPromptOrFooter)
  )
}

/** Whether a reader needs more than the name to take this for a file, in a tree that does or does not mark folders. */
export function looksLikeAFolder(path: string, marksFolders = false): boolean {
  const name = path.slice(path.lastIndexOf('/') + 1)
  if (marksFolders) return isKnownFolder(name) || isPlural(name)
  const { type, isGuess } = kindOfName(name)
  return type === 'dir' || isGuess
}

/** A node as a line of a diagram, an indented list or a list of paths. Quotes also mark a file as one. */
export function labelOf({ type, target = '' }: TreeNode, name: string, marksFolders: boolean): string {
  const needsQuotes = !isPlain(name) || (type === 'file' && looksLikeAFolder(name, marksFolders))
  const label = needsQuotes ? quote(name) : name
  if (type === 'link') {
    return `${label} -> ${/^[\w./@+-]+$/.test(target) && !/\/\/|\.{3}|^-/.test(target) ? target : quote(target)}`
  }
  return type === 'dir' ? `${label}/` : label
}

export function hasFolders(nodes: TreeNode[] = []): boolean {
  return nodes.some((node) => node.type === 'dir')
}

/** Every node with its path, parents first. */
export function withPaths(nodes: TreeNode[], parent = ''): [path: string, node: TreeNode][] {
  return nodes.flatMap((node): [string, TreeNode][] => [
    [parent + node.name, node],
    ...withPaths(node.children ?? [], `${parent}${node.name}/`),
  ])
}
