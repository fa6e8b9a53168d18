import { locate, type Source, throwAll } from '../../shared/errors.js'
import { someOf } from '../../shared/text.js'
import type { Branch, Facts } from '../branch.js'
import type { Builder } from '../builder.js'
import type { Doubts } from '../doubts.js'
import type { Keeps } from '../filter.js'
import { kindOfName } from '../kinds.js'
import type { ReadOptions } from '../options.js'
import { contentOf, doubtsAbout } from './content.js'
import { attributeOf } from './fences.js'
import { type Matching, matchBlocks, spotOf } from './match.js'
import type { NamedBlock } from './named-blocks.js'

export interface Filling {
  source: Source
  bodies: NamedBlock[]
  /** The first tree takes the files that no tree has. */
  first: Builder
  others: Builder[]
  keeps: Keeps
  options: ReadOptions
  doubts: Doubts
  /** Runs a task in the time that is left for the document. */
  inTime: <T>(task: () => T) => T
}

const MEANT_EMPTY = /(?:^|\/)(?:__init__\.py|\.(?:git)?keep|py\.typed|\.nojekyll)$/

/** Gives the trees' files the contents of their blocks, if the user wants that. Else says how many they could have had. */
export async function fillFiles(filling: Filling): Promise<number> {
  const { source, bodies, first, others, keeps, options } = filling
  const trees = [first, ...others].map((builder) => ({
    line: locate(builder.root.facts.at).line,
    leaves: builder.possibleFiles(),
  }))
  const leaves = new Map<string, Branch>()
  // Where two trees have one file, the first one's counts.
  for (const [path, leaf] of trees.flatMap((tree) => tree.leaves)) leaves.set(path, leaves.get(path) ?? leaf)
  const root = first.rootPath()
  const stripped = options.stripRoot ? root : ''
  const isKept = (path: string): boolean => {
    const parts = (path.startsWith(stripped) ? path.slice(stripped.length) : path).split('/')
    return parts.every((_, index) =>
      keeps(parts.slice(0, index + 1).join('/'), index < parts.length - 1 ? 'dir' : 'file'),
    )
  }
  const render = async (name: string): Promise<string> =>
    /\{\{|\$\{|<%/.test(name) && options.render
      ? first.expand((await options.render({ file: source.file, text: name }, false)).text)
      : name
  const listed = {
    trees: trees.map(({ line, leaves }) => ({ line, files: new Set(leaves.map(([path]) => path)) })),
    root,
    keeps: isKept,
  }
  const matching = await matchBlocks(source, bodies, listed, render, filling.inTime)

  // A README mentions many files in passing.
  const isMeant = ([path, { by }]: [string, NamedBlock]): boolean =>
    leaves.size === 0 || leaves.has(path) || by !== 'mention'
  const count = [...matching.files].filter(isMeant).length
  const isFilled = options.fill ?? (count > 0 ? await options.offerFill?.(count) : false)
  if (!isFilled) return isFilled === false ? 0 : count
  throwAll(matching.problems)
  for (const [path, block] of matching.files) {
    const branch = leaves.get(path) ?? first.addBeside(path, { at: spotOf(block), type: 'file' })
    Object.assign(branch.facts, factsOf(path, block))
  }
  reportGaps(matching, leaves, isKept, filling)
  return 0
}

function factsOf(path: string, block: NamedBlock): Partial<Facts> {
  return {
    type: 'file',
    content: contentOf(path, block),
    fillsEmpty: true,
    executable: attributeOf(block.fence, 'executable') === 'yes' || undefined,
  }
}

function reportGaps(
  { files, unused }: Matching,
  leaves: Map<string, Branch>,
  isKept: (path: string) => boolean,
  { doubts, options }: Filling,
): void {
  for (const { at, reason } of unused) if (reason) doubts.add(at, `this block ${reason}, so it is left out`)
  const nameless = unused.flatMap(({ at, reason }) => (reason ? [] : String(locate(at).line)))
  if (nameless.length > 0) {
    const blocks = nameless.length > 1 ? 'the blocks at lines' : 'the block at line'
    options.onWarning?.(`left out ${blocks} ${someOf(nameless)}, for which no file is named`)
  }
  for (const [path, block] of files) {
    const at = spotOf(block)
    if (leaves.size > 0 && !leaves.has(path)) doubts.add(at, `${path} is not in the tree, and is added`)
    for (const doubt of doubtsAbout(path, block)) doubts.add(at, `the block for ${path} ${doubt}`)
  }
  const isEmpty = ([path, { name, facts }]: [string, Branch]): boolean =>
    facts.content === undefined && (facts.type ?? kindOfName(name).type) === 'file' && isKept(path)
  const empty = [...leaves].flatMap((leaf) => (isEmpty(leaf) && !MEANT_EMPTY.test(leaf[0]) ? leaf[0] : []))
  if (empty.length > 0) options.onWarning?.(`the document has no content for ${someOf(empty)}`)
}
