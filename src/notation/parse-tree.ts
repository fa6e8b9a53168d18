import { bounded, checkText, newClock } from '../shared/data-limits.js'
import { locate, type Source, type TplError } from '../shared/errors.js'
import { MAX_NODES } from '../shared/limits.js'
import type { TreeNode } from '../spec/model.js'
import { Builder } from './builder.js'
import { unwrapped } from './document/fences.js'
import { fillFiles } from './document/fill.js'
import { Doubts } from './doubts.js'
import { filterNodes, filterOf } from './filter.js'
import { type Located, locateTrees, type Survey, survey } from './locate.js'
import type { ReadOptions } from './options.js'
import type { Reader } from './readers/contract.js'
import { type Block, textOfBlock, unreadable } from './source-block.js'
import type { Notation, Note, Tree } from './tree.js'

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
  markdown: outline,
}

const FROM_SCREEN = "this answer has lost its fences, so it does not show where a file's content ends"
const USE_BUTTON = "copy it with the chat's own button under the answer"

/** Reads a tree in any notation. */
export async function readTree(given: Source, options: ReadOptions): Promise<Tree> {
  const keeps = await filterOf(options)
  const source = unwrapped(given.text.includes('\n') ? given : { ...given, text: given.text.replaceAll('\r', '\n') })
  const clock = newClock()
  const inTime = <T>(task: () => T): T => bounded({ file: source.file }, source.text.length, task, clock)
  const parts = survey(source, options, clock)
  const start = { source, offset: 0 }
  if (parts.isFromScreen && options.fill) throw unreadable(FROM_SCREEN, start, `${USE_BUTTON}, or leave out --fill`)
  const found = await chooseTrees(parts, options)
  const notes: Note[] = []
  const doubts = new Doubts()
  const builders: Builder[] = []
  for (const { block, notation } of found) {
    const builder = new Builder(options, { source: block.source, offset: block.start })
    const read = await READERS[notation]()
    // A drawing may have a blank row for each node. The formats that have no rows count their values instead.
    if (!/^(?:json|dirtt|spec)/.test(notation)) checkText(textOfBlock(block), source.file, MAX_NODES * 2)
    await inTime(() => read(block, { options, builder, notes, doubts }))
    builders.push(builder)
  }
  if (options.from === undefined) doubts.refuseNonsense()

  const [first = new Builder(options, start), ...others] = builders
  const mayFill = options.fill ?? parts.hasFences
  const filling = { source, bodies: parts.bodies, first, others, keeps, options, doubts, inTime }
  const unfilled = mayFill ? await fillFiles(filling) : 0
  const children = [first, ...others].map((builder) => builder.finish(notes, doubts)).reduce(mergeNodes)
  doubts.tell(options)
  if (children.length === 0 && !(found[0] && isEmptyOnPurpose(found[0]))) throw noTree(source, unfilled)
  if (unfilled > 0) options.onWarning?.(`the document has the content of ${files(unfilled)}; --fill writes it`)
  if (parts.isFromScreen) options.onWarning?.(`only the tree is taken: ${FROM_SCREEN}; for --fill, ${USE_BUTTON}`)
  if (found.length > 0) notes.push(...skippedParts(found.map(({ block }) => block)))
  return {
    notation: found[0]?.notation ?? 'markdown',
    children: filterNodes(children, keeps),
    notes: notes.sort((a, b) => a.line - b.line),
  }
}

/** The trees to read, with their placeholders rendered. */
async function chooseTrees({ trees, rest, bodies }: Survey, options: ReadOptions): Promise<Located[]> {
  const notation = trees[0]?.notation
  const rendered = notation === 'spec' ? rest : ((await options.render?.(rest, notation === 'dirtt')) ?? rest)
  const all =
    rendered === rest ? trees : locateTrees(rendered, { ...options, onWarning: undefined }, bodies.length > 0).trees
  const second = all[1]?.block
  if (!second || options.allTrees) return all
  const { line } = locate({ source: second.source, offset: second.start })
  options.onWarning?.(`took the first of ${all.length} trees; the next is near line ${line}, and --all-trees takes all`)
  return all.slice(0, 1)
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

function noTree(source: Source, unfilled: number): TplError {
  const hint =
    unfilled > 0
      ? `it has the content of ${files(unfilled)}; --fill writes it`
      : 'give at least one name; docs/notations.md has examples'
  return unreadable('there is no tree in the input', { source, offset: 0 }, hint)
}

function files(count: number): string {
  return count === 1 ? '1 file' : `${count} files`
}
