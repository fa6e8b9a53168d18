import fs from 'node:fs'
import path from 'node:path'
import fse from 'fs-extra'
import { isInside, modeOf, namesIn, readableNamesIn, realPathOf, relativePath, removeTree } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { hashOf } from '../shared/hash.js'
import { attempt } from '../shared/system-errors.js'
import { isGroupContent } from '../spec/folder-nodes.js'
import { SPEC_NAME, specIn } from '../spec/load.js'
import { descendants, type Group, sourceFilesOf } from '../spec/model.js'

const EXTERNAL_FOLDER = '_external'

/** Copies a group so that it stands alone in `to`: its spec is spec.yml, and outside templates come with it. */
export function copyGroup(group: Group, to: string, registry: string): void {
  const { root, external } = group.files
  const skipped = realPathOf(registry)
  const copy = (from: string, target: string): void => {
    const stats = fs.lstatSync(from)
    if (stats.isSymbolicLink()) {
      // A link to an outside template is replaced by the copy that comes in below.
      if (![...external.values()].includes(realPathOf(from))) fs.symlinkSync(linkTarget(from, root), target)
    } else if (stats.isFile()) fse.copySync(from, target)
    else if (stats.isDirectory()) {
      fs.mkdirSync(target)
      for (const name of readableNamesIn(from)) {
        const child = path.join(from, name)
        if (isGroupContent(name) && child !== skipped && !isStrayModules(child, group)) {
          copy(child, path.join(target, name))
        }
      }
      // The top must stay writable for the files below; others keep their modes for `$copy`.
      if (from !== root) fs.chmodSync(target, modeOf(stats))
    }
  }
  if (group.foreign) {
    copy(root, to)
    // Of several specs, the one that was asked for must be the one that is found.
    const own = path.basename(group.spec.file)
    for (let spec = specIn(to); spec && path.basename(spec.file) !== own; spec = specIn(to)) removeTree(spec.file)
    return
  }
  const otherSpec = path.basename(group.spec.file) === SPEC_NAME ? '' : path.join(root, SPEC_NAME)
  if (sourceFilesOf(group).includes(otherSpec)) {
    const hint = 'a registered group has its spec under that name: move the file into a sub-folder'
    throw new TplError('invalid-spec', `the group uses a file called ${SPEC_NAME}`, { file: group.spec.file, hint })
  }
  copy(root, to)
  const text = withExternalsCopied(group, to)
  if (text !== group.spec.text || path.basename(group.spec.file) !== SPEC_NAME) {
    removeTree(path.join(to, SPEC_NAME))
    fs.writeFileSync(path.join(to, SPEC_NAME), text)
  }
}

/** Lets everyone who may use a shared folder read and replace what is in `folder`, whatever our umask is. */
export function shareLike(folder: string, registry: fs.Stats): void {
  const stats = fs.lstatSync(folder)
  if (stats.isSymbolicLink()) return
  // This fails if we are not in that group; then our access comes from the other bits, and so will theirs.
  attempt(() => fs.chownSync(folder, -1, registry.gid))
  if (stats.isDirectory()) {
    fs.chmodSync(folder, (modeOf(registry) & ~0o1000) | 0o700)
    for (const name of namesIn(folder)) shareLike(path.join(folder, name), registry)
  } else {
    fs.chmodSync(folder, modeOf(stats) | (registry.mode & (stats.mode & 0o100 ? 0o055 : 0o044)))
  }
}

/** A link is kept relative, so that it still points into the group after the copy. */
function linkTarget(link: string, root: string): string {
  const target = fs.readlinkSync(link)
  const destination = path.resolve(path.dirname(link), target)
  const real = realPathOf(destination)
  if (!isInside(root, real)) {
    throw new TplError('unsafe-path', `the link ${relativePath(root, link)} points outside the group`, {
      file: link,
      hint: 'put a copy in its place, or remove it',
    })
  }
  const staysInside = !path.isAbsolute(target) && isInside(root, destination)
  return staysInside ? target : path.relative(path.dirname(link), real)
}

/** The packages of the repository that a group lives in, unless the group makes use of them. */
function isStrayModules(folder: string, group: Group): boolean {
  if (folder !== path.join(group.files.root, 'node_modules') || group.spec.text.includes('node_modules')) return false
  return !descendants(group.root).some((node) => node.name === 'node_modules')
}

function withExternalsCopied({ spec, files }: Group, to: string): string {
  let { text } = spec
  for (const [reference, file] of [...files.external].sort(([one], [other]) => other.offset - one.offset)) {
    const name = `${EXTERNAL_FOLDER}/${hashOf(fs.readFileSync(file)).slice(0, 8)}-${path.basename(file)}`
    fse.copySync(file, path.join(to, name))
    const lineEnd = /\s*$/.exec(text.slice(reference.offset, reference.end))?.[0]
    text = text.slice(0, reference.offset) + JSON.stringify(name) + lineEnd + text.slice(reference.end)
  }
  return text
}
