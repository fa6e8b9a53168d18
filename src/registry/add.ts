import path from 'node:path'
import { inspectTarget, realPathOf } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { GroupFiles } from '../spec/group-files.js'
import { isForeignSpec, specIn } from '../spec/load.js'
import type { Group } from '../spec/model.js'
import { noSuchGroup } from './by-name.js'
import { copierRelease, nameFromGit, requireSpec } from './from-git.js'
import type { Checkout } from './git/cache.js'
import { type GitSource, isGitSource, parseGitSource, withRef } from './git/source.js'
import { loadGroupAt } from './load.js'
import type { FindOptions } from './options.js'
import { type Publication, publish, unpublish, writableFolder } from './publish.js'
import { type LookUpOptions, type RegistryInfo, registries, registryNamed } from './registries.js'
import { findSlot, type Provenance, readProvenance } from './slots.js'
import { isPath, splitName, splitVersion } from './source-text.js'
import { withUses } from './used.js'

export interface AddOptions {
  /** Default: the spec's `name`. */
  name?: string
  /** The spec's file, if it is not spec.yml. */
  spec?: string
  /** Replace a group of that name. With a registered name for a source, refresh it from where it came. */
  update?: boolean
  /** Read the group from its folder each time, and copy nothing. */
  link?: boolean
  /** Default: `personal`. */
  registry?: string
}

export interface Added {
  name: string
  registry: string
  /** Its folder in the registry. */
  path: string
  replaced: boolean
}

/** @internal What `add` needs from the layers that the registry may not import. */
export interface AddTools {
  /** Throws if a template of the group cannot be compiled. */
  compile: (group: Group) => Promise<void>
  /** The spec for a file in another notation; nothing if the file is a spec. */
  specOfTree: (file: string, from?: string) => Promise<{ spec: string; notation: string } | undefined>
  from?: string
}

/** @internal */
export async function addGroup(given: string, options: AddOptions, find: FindOptions, tools: AddTools): Promise<Added> {
  const earlier = options.update ? registeredAs(given, options, find) : undefined
  const registry = earlier?.registry ?? registryNamed(options.registry ?? 'personal', find)
  const home = writableFolder(registry)
  const request = { source: given, spec: options.spec, linked: options.link, from: tools.from, ...earlier?.provenance }
  if (request.linked && (registry.kind !== 'personal' || isGitSource(request.source))) {
    throw new TplError('usage', '--link takes a local folder, into the personal registry', { hint: 'leave --link out' })
  }
  const prepared = await prepare(request, find, tools)
  const name = options.name ?? earlier?.name ?? prepared.name
  // Teammates have no use for a path of this machine.
  const keepsSource = registry.kind === 'personal' || isGitSource(request.source)
  const provenance = keepsSource ? prepared.provenance : {}
  const replaced = await publish(registry, { ...prepared, name, provenance, update: options.update })
  return { name, registry: registry.name, path: path.join(home, name), replaced }
}

/** Removes `registry/name`, or a personal group. A shared group is never removed by its bare name. */
export async function removeGroup(
  source: string,
  options: LookUpOptions,
  defaultRegistry = 'personal',
): Promise<{ name: string; registry: string }> {
  const [registryName = defaultRegistry, name] = splitName(source)
  const registry = registryNamed(registryName, options)
  if (!findSlot(registry, name)) {
    const holder = [...registries(options)].find((other) => findSlot(other, name))
    if (!holder) throw noSuchGroup(source, options)
    writableFolder(holder)
    throw new TplError('not-found', `the ${registry.name} registry has no "${name}"`, {
      hint: `to remove it for everyone who uses ${holder.name}: tpl remove ${holder.name}/${name}`,
    })
  }
  await unpublish(registry, name)
  return { name, registry: registry.name }
}

async function prepare(
  request: Provenance & { source: string },
  options: FindOptions,
  tools: AddTools,
): Promise<Publication> {
  const git = isGitSource(request.source) ? await atVersion(request.source, options) : undefined
  const fetched = git && (await fetchRelease(git, request.spec, options))
  const local = fetched?.folder ?? relativeTo(options.cwd, request.source)
  const source = git?.shown ?? path.resolve(local)
  const tree =
    inspectTarget(local)?.isFile() && !isForeignSpec(local) ? await tools.specOfTree(local, request.from) : undefined
  if (tree) {
    if (request.linked) throw new TplError('usage', '--link takes a group, not a tree', { hint: 'leave --link out' })
    const content = new Map([['spec.yml', tree.spec]])
    return { name: path.parse(local).name, content, provenance: { source, from: tree.notation } }
  }
  const specFile = request.spec && findSpec(local, request.spec, git !== undefined)
  const group = await loadGroupAt(specFile || (git ? requireSpec(local, git) : local))
  await tools.compile(await withUses(group, options))
  const provenance = {
    source,
    spec: specFile && path.relative(local, specFile),
    linked: request.linked || undefined,
    commit: fetched?.commit,
  }
  return { name: git ? nameFromGit(group, git) : group.name, content: request.linked ? undefined : group, provenance }
}

async function fetchRelease(source: GitSource, spec: string | undefined, options: FindOptions): Promise<Checkout> {
  const fetched = await (await import('./git/fetch.js')).fetchSource(source, options)
  const release = await copierRelease(source, fetched.folder, fetched.commit, options, spec)
  return release ? release.mirror.checkOut(source, release.git.commit) : fetched
}

/** A copy stays at the tag that `@version` leads to now. */
async function atVersion(source: string, options: FindOptions): Promise<GitSource> {
  const [bare, range] = splitVersion(source)
  const group =
    range === undefined ? undefined : await (await import('./by-version.js')).loadVersion(bare, range, options)
  return group ? withRef(parseGitSource(bare), group.origin?.git?.tag) : parseGitSource(source)
}

/** `-c` is relative to the source, or else to the working folder. */
function findSpec(folder: string, spec: string, isFetched: boolean): string {
  const inSource = path.isAbsolute(spec) ? spec : path.join(folder, spec)
  if (!isFetched) return inspectTarget(inSource) || !inspectTarget(spec) ? inSource : spec
  // A shared registry's note of the source could name any file.
  return new GroupFiles(realPathOf(folder)).require(spec).file
}

/** For `tpl add -u <name>`: where the group of that name came from. A folder of that name comes first. */
function registeredAs(
  source: string,
  options: AddOptions,
  find: LookUpOptions,
): { name: string; registry: RegistryInfo; provenance: Provenance } | undefined {
  if (isPath(source) || isGitSource(source)) return undefined
  const local = relativeTo(find.cwd, source)
  if (inspectTarget(local)?.isFile() || specIn(local)) return undefined
  const [registryName = options.registry ?? 'personal', name] = splitName(source)
  const registry = registryNamed(registryName, find)
  const slot = findSlot(registry, name)
  if (!slot && options.spec) return undefined
  if (!slot) throw noSuchGroup(`${registry.name}/${name}`, find)
  writableFolder(registry)
  const provenance = readProvenance(slot.folder)
  if (provenance?.source && (registry.kind === 'personal' || isGitSource(provenance.source))) {
    return { name, registry, provenance }
  }
  throw new TplError('not-found', `tpl does not know where ${registry.name}/${name} came from`, {
    hint: `name its source: tpl add -u <source> --name ${name} --registry ${registry.name}`,
  })
}

function relativeTo(cwd: string | undefined, file: string): string {
  return cwd === undefined ? file : path.resolve(cwd, file)
}
