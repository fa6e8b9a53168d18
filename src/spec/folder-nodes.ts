import fs from 'node:fs'
import path from 'node:path'
import { inspect, isExecutable, isInside, modeOf, readableNamesIn, relativePath, toPosix } from '../shared/disk.js'
import { type Spot, TplError } from '../shared/errors.js'
import { MAX_DEPTH, MAX_NODES, overLimit } from '../shared/limits.js'
import {
  isEmptySubmodule,
  isLfsPointer,
  lfsPointer,
  linkAsText,
  SUBMODULE_MARK,
  submoduleWarning,
} from './git-stand-ins.js'
import { asTemplate, type Found, type GroupFiles } from './group-files.js'
import type { TreeNode } from './model.js'

interface Walk {
  files: GroupFiles
  at: Spot
  /** `$from` renders names and `*.eta` files; `$copy` renders nothing. */
  rendered: boolean
  /** Takes a path from `top`. */
  isExcluded?: (path: string) => boolean
  top: string
  textLinks: Set<string>
  count: number
}

/** The node for a `$copy` or `$from` path, with all that is below it. */
export function nodeFromDisk(found: Found, walk: Pick<Walk, 'files' | 'at' | 'rendered' | 'isExcluded'>): TreeNode {
  return toNode('', found, [], { ...walk, top: found.file, textLinks: walk.files.textLinks, count: 0 })
}

/** `trail` is the names that lead to it from `top`. */
function toNode(name: string, found: Found, trail: string[], walk: Walk): TreeNode {
  const { at, rendered } = walk
  const { file, stats } = found
  if (trail.length > MAX_DEPTH) throw overLimit('depth', { at })
  if (++walk.count > MAX_NODES) throw overLimit('nodes', { at })
  const rules = rendered ? { mayBeNameless: true } : undefined
  if (stats.isDirectory()) {
    const names = readableNamesIn(file)
    if (names.length === 0 ? isEmptySubmodule(file) : names.includes(SUBMODULE_MARK)) {
      return { name, type: 'dir', at, rules, warning: submoduleWarning(relativePath(walk.files.root, file)) }
    }
    const children = names
      .filter((child) => isGroupContent(child) && !isLeftOut([...trail, child], walk))
      .map((child) => childNode(path.join(file, child), [...trail, child], walk))
    return { name, type: 'dir', children, at, rules, copiedMode: rendered ? undefined : modeOf(stats) }
  }
  if (!stats.isFile()) {
    throw new TplError('invalid-spec', `${file} is not a file, folder or link`, {
      at,
      hint: 'remove it from the group',
    })
  }
  if (walk.textLinks.has(file)) throw linkAsText(file, at)
  if (rendered && /.\.eta$/s.test(name)) {
    const body = { kind: 'template', template: asTemplate(found, at) } as const
    return { name: name.slice(0, -'.eta'.length), type: 'file', at, rules, body }
  }
  if (isLfsPointer(file, stats.size)) throw lfsPointer(file, at)
  const mode = rendered ? { executable: isExecutable(stats.mode) } : { copiedMode: stats.mode & 0o777 }
  return { name, type: 'file', at, rules, ...mode, body: { kind: 'copy', file } }
}

/** A template may be named with its suffix or without. */
function isLeftOut(trail: string[], { isExcluded }: Walk): boolean {
  return (
    isExcluded !== undefined && [trail.join('/'), trail.join('/').replace(/\.eta$/, '')].some((one) => isExcluded(one))
  )
}

/** A link within the copied folder stays a link. One to elsewhere in the group would dangle, so it is followed. */
function childNode(file: string, trail: string[], walk: Walk): TreeNode {
  const { files, at, rendered } = walk
  const name = path.basename(file)
  const stats = inspect(file)
  if (stats && !stats.isSymbolicLink()) return toNode(name, { file, stats }, trail, walk)

  const inGroup = relativePath(files.root, file)
  const found = files.find(inGroup, at)
  const target = toPosix(fs.readlinkSync(file))
  if (path.isAbsolute(target) || !isInside(walk.top, path.resolve(path.dirname(file), target))) {
    return toNode(name, found ?? files.require(inGroup, at), trail, walk)
  }
  const output = (text: string): string => (rendered ? text.replace(/(?<=[^/])\.eta$/, '') : text)
  return {
    name: output(name),
    type: 'link',
    target: output(target),
    at,
    rules: rendered ? { mayBeNameless: true } : undefined,
  }
}

/** False for what git and tpl keep in a group's folder for themselves. */
export function isGroupContent(name: string): boolean {
  return name !== '.git' && !/^\.tpl-(?:source\.json$|lock$|text-links$|tmp-)/.test(name)
}
