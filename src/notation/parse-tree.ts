import { locate, type Source, TplError } from '../shared/errors.js'
import { MAX_INPUT_BYTES, overLimit } from '../shared/limits.js'
import { suggest } from '../shared/suggest.js'
import { withoutBom } from '../shared/text.js'
import type { TreeNode } from '../spec/model.js'
import { Builder } from './builder.js'
import { detectNotation, detectStructured } from './detect.js'
import { filterNodes, filterOf } from './filter.js'
import { findTrees } from './markdown.js'
import type { ReadOptions } from './options.js'
import type { Reader } from './readers/contract.js'
import { type Block, textOfBlock, unreadable } from './source-block.js'
import { NOTATIONS, type Notation, type Note, type Tree } from './tree.js'

const outline = async (): Promise<Reader> => (await import('./readers/outline.js')).readOutline
const json = async (): Promise<Reader> => (await import('./readers/json.js')).readJson

const READERS: Record<Notation, () => Promise<Reader>> = {
  diagram: outline,
  indent: outline,
  paths: async () => (await import('./readers/paths.js')).readPaths,
  json,
  'json-flat': json,
  'json-paths': json,
  'json-segments': json,
  oneline: async () => (await import('./readers/oneline.js')).readOneline,
  shorthand: async () => (await import('./readers/shorthand.js')).readShorthand,
  dirtt: async () => (await import('./readers/dirtt.js')).readDirtt,
  spec: async () => (await import('./readers/spec.js')).readSpec,
}

/** What terminals and web pages add to text: colour codes and invisible marks. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: colour codes start with ESC
const INVISIBLE = /\x1b\[[\d;]*[mK]|[\u200b\u200e\u200f]/g

/** Reads a tree in any notation. */
export async function readTree(given: Source, options: ReadOptions): Promise<Tree> {
  const keeps = await filterOf(options)
  const [first] = locateTrees(given, options)
  const source =
    first.notation === 'spec' ? given : ((await options.fill?.(given, first.notation === 'dirtt')) ?? given)
  const found: [Located, ...Located[]] = source === given && !options.allTrees ? [first] : locateTrees(source, options)
  const notes: Note[] = []
  let children: TreeNode[] = []
  for (const { block, notation } of found) {
    const builder = new Builder(options, { source: block.source, offset: block.start })
    await (await READERS[notation]())(block, { options, builder, notes })
    children = mergeNodes(children, builder.finish(notes))
  }
  notes.push(...skippedParts(found.map(({ block }) => block)))
  if (children.length === 0 && !isEmptyOnPurpose(first)) throw noTree(first.block.source)
  return {
    notation: found[0].notation,
    children: filterNodes(children, keeps),
    notes: notes.sort((a, b) => a.line - b.line),
  }
}

interface Located {
  block: Block
  notation: Notation
}

/** The trees to read, and their notations. */
export function locateTrees(given: Source, options: ReadOptions): [Located, ...Located[]] {
  const { from, label, allTrees, onWarning } = options
  if (from !== undefined) requireNotation(from)
  if (given.text.length > MAX_INPUT_BYTES) throw overLimit('size', { file: given.file })
  const source = {
    ...given,
    text: (from ?? detectStructured(given.text)) === 'spec' ? withoutBom(given.text) : tidy(given.text),
  }
  const nul = source.text.indexOf('\0')
  if (nul >= 0) throw unreadable('the input is binary, not text', { source, offset: nul }, 'give a text file')
  const named = from ?? (label === undefined ? undefined : 'shorthand')
  const mayBeDocument =
    named === undefined || named === 'diagram' || named === 'indent' || /^(?:```|~~~)/m.test(source.text)
  const blocks = mayBeDocument ? findTrees(source) : [{ source, start: 0, end: source.text.length }]
  const [first, ...others] = blocks.map((block) => ({ block, notation: named ?? detectNotation(textOfBlock(block)) }))
  if (!first) throw noTree(source)
  if (allTrees) return [first, ...others]
  if (others[0]) {
    const { line } = locate({ source, offset: others[0].block.start })
    onWarning?.(`took the first of ${blocks.length} trees; the next is near line ${line}, and --all-trees takes all`)
  }
  return [first]
}

export function requireNotation(name: string): void {
  if (NOTATIONS.includes(name as Notation)) return
  throw new TplError('usage', `there is no notation "${name}"`, { hint: suggest(name, NOTATIONS) })
}

/** No-break spaces stay only inside double quotes, where a name or a content means them. */
function tidy(text: string): string {
  const plain = withoutBom(text)
    .replace(INVISIBLE, '')
    .replace(/\r(?!\n)/g, '\n')
  return plain.replace(/"[^"\n]{0,1000}"|[\u00a0\u2007\u202f]/g, (found) => (found.length > 1 ? found : ' '))
}

/** The stretches of a document that lie around its trees. */
function skippedParts(blocks: Block[]): Note[] {
  const { source } = blocks[0] as Block
  return [0, ...blocks.map(({ end }) => end)].flatMap((start, index): Note | [] => {
    const text = source.text.slice(start, blocks[index]?.start).trimEnd()
    if (text === '') return []
    const [first = 0, last] = [start, start + text.length - 1].map((offset) => locate({ source, offset }).line)
    return { kind: 'dropped', line: first, message: `dropped the text up to line ${last}` }
  })
}

function mergeNodes(earlier: TreeNode[], later: TreeNode[]): TreeNode[] {
  if (earlier.length === 0) return later
  const byName = new Map(earlier.map((node) => [node.name, node]))
  for (const node of later) {
    const known = byName.get(node.name)
    if (known && known.type !== node.type) {
      throw unreadable(`"${node.name}" is both a ${known.type} and a ${node.type}`, node.at, 'rename one')
    }
    byName.set(
      node.name,
      known?.children ? { ...known, children: mergeNodes(known.children, node.children ?? []) } : (known ?? node),
    )
  }
  return [...byName.values()]
}

/** What `tpl tree` prints for an empty folder. */
function isEmptyOnPurpose({ block, notation }: Located): boolean {
  return /^(?:json|dirtt|spec)/.test(notation) || /^\.?\/?$/.test(textOfBlock(block).trim() || 'nothing')
}

function noTree(source: Source): TplError {
  return unreadable(
    'there is no tree in the input',
    { source, offset: 0 },
    'give at least one name; docs/notations.md has examples',
  )
}
