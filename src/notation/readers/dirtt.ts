import path from 'node:path'
import { toPosix } from '../../shared/disk.js'
import { type Source, type Spot, TplError } from '../../shared/errors.js'
import { MAX_DEPTH, MAX_INPUT_BYTES, MAX_NODES, overLimit } from '../../shared/limits.js'
import { suggest } from '../../shared/suggest.js'
import { parseMode } from '../../spec/tree.js'
import type { Branch, Facts } from '../branch.js'
import { loadRelative } from '../input.js'
import { type Block, readQuoted, unreadable } from '../source-block.js'
import type { Reading } from './contract.js'
import { type Element, parseXml } from './xml.js'

const TYPES: Record<string, 'dir' | 'file' | 'link' | undefined> = {
  dirtt: 'dir',
  dir: 'dir',
  file: 'file',
  link: 'link',
}

interface Walk extends Reading {
  ids: Map<string, Branch>
  links: { branch: Branch; idref: string; at: Spot }[]
  /** The files that are being included, outermost first. */
  chain: string[]
  loaded: Map<string, Source>
  count: number
  /** The length of the includes so far. Each is parsed again wherever it is named. */
  included: number
}

/** python-dirtt's XML. */
export async function readDirtt(block: Block, reading: Reading): Promise<void> {
  const walk: Walk = { ...reading, ids: new Map(), links: [], chain: [], loaded: new Map(), count: 0, included: 0 }
  const root = parseXml(block)
  if (root.name !== 'dirtt') {
    throw unreadable(`the root element is <${root.name}>`, root.at, 'a dirtt tree starts with <dirtt>')
  }
  await readElement(root, reading.builder.root, walk)
  for (const { branch, idref, at } of walk.links) {
    const destination = walk.ids.get(idref)
    if (!destination) throw unreadable(`no element has the id "${idref}"`, at, suggest(idref, walk.ids.keys()))
    const [from, to] = [branch.parent as Branch, destination].map(pathOf) as [string, string]
    if (path.isAbsolute(from) && !path.isAbsolute(to)) {
      throw unreadable('an absolute link cannot name a relative element', at, 'use ref')
    }
    const isMixed = path.isAbsolute(to) && !path.isAbsolute(from)
    branch.facts.target = isMixed ? to : path.posix.relative(`/${from}`, `/${to}`) || '.'
  }
}

async function readElement(element: Element, parent: Branch, walk: Walk): Promise<void> {
  const { name: tag, attributes, at } = element
  if (walk.count++ > MAX_NODES) throw overLimit('nodes', { at })
  if (/^(?:\w+:)?include$/.test(tag)) return include(element, parent, walk)
  const type = Object.hasOwn(TYPES, tag) ? TYPES[tag] : undefined
  if (!type) throw unreadable(`unknown element <${tag}>`, at, suggest(tag, ['dir', 'file', 'link', 'xi:include']))
  const { basename, name, dirname, id, idref, ref, href } = attributes
  // `name` is a description, except on links, which older files call by it.
  const written = basename ?? (tag === 'dirtt' ? '' : name)
  if (written === undefined) throw unreadable(`<${tag}> has no basename`, at, 'add basename="…"')
  if (type === 'link' && !ref === !idref) {
    throw unreadable('a link needs either ref or idref', at, 'give it one of them')
  }

  const facts: Facts = { at, type, mode: modeOf(element, walk), owner: attributes.username, group: attributes.group }
  if (type === 'link' && ref) facts.target = unquoted(ref)
  if (type === 'file' && href) facts.content = (await load(href, at, walk)).text
  const branch = walk.builder.add(dirname ? folderAt(dirname, at, walk) : parent, unquoted(written), facts)
  if (tag === 'dirtt') {
    walk.ids.set('root-dir', branch)
    walk.builder.rootLine = branch
  }
  if (id && (walk.ids.get(id) ?? branch) !== branch) throw unreadable(`the id "${id}" is used twice`, at, 'rename one')
  if (id) walk.ids.set(id, branch)
  if (type === 'link' && idref) walk.links.push({ branch, idref, at })
  for (const child of element.children) await readElement(child, branch, walk)
}

async function include({ attributes: { href }, at }: Element, parent: Branch, walk: Walk): Promise<void> {
  if (!href) throw unreadable('the include has no href', at, 'add href="file.xml"')
  const source = await load(href, at, walk)
  if (walk.chain.includes(source.file) || walk.chain.length > MAX_DEPTH) {
    const names = [...walk.chain, source.file].map((file) => path.basename(file))
    throw unreadable(`the includes form a cycle: ${names.join(' -> ')}`, at, 'remove one of them')
  }
  walk.included += source.text.length
  if (walk.included > MAX_INPUT_BYTES) throw overLimit('size', { at })
  walk.chain.push(source.file)
  for (const child of parseXml({ source, start: 0, end: source.text.length }).children) {
    await readElement(child, parent, walk)
  }
  walk.chain.pop()
}

async function load(href: string, at: Spot, { builder, options, loaded }: Walk): Promise<Source> {
  const key = `${at.source.file}\0${href}`
  if (!loaded.has(key)) {
    const source = await loadRelative(builder.expand(href), at.source, options).catch((error: unknown) => {
      if (!(error instanceof TplError) || error.line) throw error
      throw new TplError(error.code, error.message, { at, hint: error.hint })
    })
    loaded.set(key, (await options.render?.(source, true)) ?? source)
  }
  return loaded.get(key) as Source
}

function folderAt(dirname: string, at: Spot, { builder }: Walk): Branch {
  const folder = toPosix(builder.expand(dirname))
  if (!path.isAbsolute(folder)) return builder.add(builder.root, dirname, { at, type: 'dir' })
  return builder.addAbsolute(path.posix.normalize(folder).replace(/(?<=.)\/$/, ''), { at })
}

function modeOf({ attributes: { perms }, at }: Element, { builder }: Walk): number | undefined {
  const mode = perms ? parseMode(builder.expand(perms)) : undefined
  if (perms && mode === undefined) {
    throw unreadable(`"${builder.expand(perms)}" is not an octal mode`, at, 'write it like 02775')
  }
  return mode
}

function pathOf(branch: Branch): string {
  if (!branch.parent) return '.'
  return path.isAbsolute(branch.name) ? branch.name : path.posix.join(pathOf(branch.parent), branch.name)
}

function unquoted(text: string): string {
  const quoted = readQuoted(text)
  return quoted?.length === text.length ? quoted.name : text
}
