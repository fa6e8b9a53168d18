import { locate, type Source, type Spot, type TplError } from '../../shared/errors.js'
import { unreadable } from '../source-block.js'
import { suitsFile } from './languages.js'
import { looksLikeATree } from './likeness.js'
import { type NamedBlock, namedBlocks } from './named-blocks.js'
import { isOutside, Places } from './places.js'
import { heredocTarget } from './shell-steps.js'

/** Which block of a document fills which file. */
export interface Matching {
  files: Map<string, NamedBlock>
  /** What stands in the way of filling. */
  problems: TplError[]
  /** The blocks that fill nothing, though they might have. Those without a reason name no file. */
  unused: { at: Spot; reason?: string }[]
}

export interface Listed {
  /** Each tree's entries that are or may be files, and the line where it starts. */
  trees: { line: number; files: Set<string> }[]
  /** The tree's single top folder with its slash, or empty. */
  root: string
  /** Whether the options leave a path in. */
  keeps: (path: string) => boolean
}

interface Claim {
  block: NamedBlock
  paths: string[]
}

/** `bodies` are the blocks that were known to be files before the tree was read. `render` fills in a name's vars. */
export async function matchBlocks(
  source: Source,
  bodies: NamedBlock[],
  listed: Listed,
  render: (name: string) => Promise<string>,
  inTime: <T>(task: () => T) => T,
): Promise<Matching> {
  const places = new Places([...new Set(listed.trees.flatMap(({ files }) => [...files]))], listed.root)
  const known = new Set(bodies.map(({ fence }) => fence.start))
  const blocks = inTime(() =>
    namedBlocks(source, (name) => places.of(name).length > 0).filter(
      ({ fence }) => known.has(fence.start) || !looksLikeATree(fence),
    ),
  )
  for (const block of blocks) block.names = await Promise.all(block.names.map(render))
  return inTime(() => matchNames(blocks, places, listed))
}

function matchNames(blocks: NamedBlock[], places: Places, listed: Listed): Matching {
  places.survey(blocks.flatMap(({ by, names }) => (by === 'mention' ? [] : names)))

  const matching: Matching = { files: new Map(), problems: [], unused: [] }
  const claims: Claim[] = []
  for (const block of blocks) {
    const paths = inTreeAbove(pathsOf(block, places), block, listed)
    const reason = whyUnused(block, paths)
    if (reason === undefined && paths.length > 0) claims.push({ block, paths })
    else if (reason || !block.isAside) matching.unused.push({ at: spotOf(block), reason })
  }
  for (const claim of narrowed(claims)) {
    if (claim.paths.some(listed.keeps)) settle(claim, matching)
  }
  return matching
}

export function spotOf({ fence }: NamedBlock): Spot {
  return { source: fence.source, offset: fence.opener.offset + fence.margin.length }
}

function pathsOf({ names, by, language, folder }: NamedBlock, places: Places): string[] {
  const placed = (name: string): string => (folder && by !== 'attribute' ? inFolder(name, folder) : name)
  const found = names.map((name) => {
    const near = placed(name) === name ? [] : places.of(placed(name))
    return near.length > 0 ? near : places.of(name, by === 'attribute')
  })
  // A heading and a first comment are two words on one file.
  const agreed = by === 'comment' ? found.reduce((some, more) => some.filter((path) => more.includes(path))) : []
  if (agreed.length > 0) return agreed
  if (found.some((paths) => paths.length > 0)) return [...new Set(found.flat())]
  const isLonger = (name: string, other: string): boolean => other.endsWith(`/${name}`)
  const fresh = names.filter((name) => !isOutside(name) && !names.some((other) => isLonger(name, other)))
  const suiting = fresh.filter((name) => suitsFile(language, name))
  return [
    ...new Set((by === 'mention' && suiting.length > 0 ? suiting : fresh).map((name) => places.forNew(placed(name)))),
  ]
}

/** A name that has the folder in it already stays as it is. */
function inFolder(name: string, folder: string): string {
  const isWhole = folder.split('/').some((part) => part !== '.' && `/${name}`.includes(`/${part}/`))
  return isWhole || isOutside(name) ? name : folder + name.replace(/^\.?\//, '')
}

/** In a document with several trees, a block belongs to the one above it. */
function inTreeAbove(paths: string[], block: NamedBlock, { trees }: Listed): string[] {
  const { files } = trees.findLast(({ line }) => line < locate(spotOf(block)).line) ?? {}
  const near = paths.filter((path) => files?.has(path))
  return near.length > 0 ? near : paths
}

function whyUnused({ names, language, body }: NamedBlock, paths: string[]): string | undefined {
  if (names.length === 0) {
    const written = heredocTarget(body)
    return written && `writes ${written} with a command, which tpl does not run`
  }
  if (paths.length === 0) return `is for ${names[0]}, outside the project`
  const isDiff = /^(?:diff|patch)$/.test(language) && !/\.(?:diff|patch)$/.test(paths[0] as string)
  return isDiff ? `is a change to ${names[0]}, and not the file` : undefined
}

/** A file that has a block of its own is not what a vaguer block means. */
function narrowed(claims: Claim[]): Claim[] {
  const taken = new Set(claims.flatMap(({ paths }) => (paths.length === 1 ? paths : [])))
  return claims.map((claim) => {
    const free = claim.paths.filter((path) => !taken.has(path))
    return free.length > 0 ? { ...claim, paths: free } : claim
  })
}

function settle({ block, paths }: Claim, { files, problems }: Matching): void {
  const at = spotOf(block)
  const path = paths[0] as string
  const earlier = files.get(path)
  const refuse = (message: string, hint: string): void => void problems.push(unreadable(message, at, hint))
  if (paths.length > 1) {
    const choices = `${paths.slice(0, 4).join(' or ')}${paths.length > 4 ? ' or others' : ''}`
    refuse(`this block could be ${choices}`, `write its path after the opening fence, as file="${path}"`)
    return
  }
  if (earlier && earlier.body !== block.body) {
    const message = `there are two blocks for ${path}: this one, and the one at line ${locate(spotOf(earlier)).line}`
    refuse(message, `join them or remove one, or leave the file out with --exclude`)
  } else if (block.fence.flaw === 'open') {
    refuse(
      `the block for ${path} is never closed`,
      'if the answer was cut off, get the rest; else add the closing fence',
    )
  } else if (block.fence.flaw === 'tangled') {
    refuse(
      `it is not clear where the block for ${path} ends`,
      'close it, or give it longer fences than those inside it',
    )
  }
  files.set(path, earlier ?? block)
}
