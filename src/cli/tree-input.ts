import { fillContents } from '../notation/contents.js'
import { filterNodes, filterOf } from '../notation/filter.js'
import { loadInput } from '../notation/input.js'
import { isSpec, survey } from '../notation/locate.js'
import type { ReadOptions } from '../notation/options.js'
import { readTree } from '../notation/parse-tree.js'
import type { FilterOptions, Tree } from '../notation/tree.js'
import { withUses } from '../registry/used.js'
import { IS_WINDOWS, inspect } from '../shared/disk.js'
import type { Source } from '../shared/errors.js'
import { unlessRefused } from '../shared/system-errors.js'
import type { Group } from '../spec/model.js'
import type { GivenValues } from '../spec/read-value.js'
import { type Flags, type Invocation, usage } from './invocation.js'
import { askOptions, findOptions, givenValues, isInteractive, prompting } from './options.js'
import { inform, warn } from './print/report.js'
import { isTerminal } from './print/terminal.js'
import { TreeValues } from './tree-values.js'

/** The input of `create` and `convert`. */
export interface Input {
  source: Source
  given: GivenValues
  options: ReadOptions
  flags: Flags
  isSpec: boolean
  renders: boolean
}

export async function openInput({ args, flags }: Invocation): Promise<Input> {
  const [first = '-'] = args
  // With a pipe there is no input argument, and the vars come first.
  const isVar = /^[\p{L}_][\p{L}\p{N}_-]*=/u.test(first) && !unlessRefused(() => inspect(first))
  const input = isVar ? '-' : first
  if (input === '-' && isTerminal(0)) {
    if (!isInteractive(flags)) throw usage('there is no input', 'give a file, a URL or the text itself, or pipe it in')
    inform({}, `Paste a tree, then press ${IS_WINDOWS ? 'Ctrl-Z and Enter' : 'Ctrl-D'} on an empty line:`)
  }
  const onWarning = (warning: string): void => warn(flags, warning)
  const source = await loadInput(input, flags.from === 'oneline', onWarning)
  const given = await givenValues(args.slice(isVar ? 0 : 1), flags)
  const { from, leaves, label, trust, fill } = flags
  const options: ReadOptions = {
    ...filterOptions(flags),
    from,
    leaves,
    label,
    trust,
    fill,
    showsNotes: flags.verbose,
    offerFill: isInteractive(flags) ? offerFill : undefined,
    onWarning,
    file: source.file,
    stripRoot: flags['strip-root'],
    allTrees: flags['all-trees'],
  }
  return {
    source,
    given,
    options,
    flags,
    isSpec: isSpec(source, options),
    renders: flags.render === true || given.size > 0,
  }
}

async function offerFill(count: number): Promise<boolean> {
  const { askToFill } = await prompting(import('./prompt/permission.js'))
  return askToFill(count)
}

export function filterOptions(flags: Flags): FilterOptions {
  return {
    noFiles: flags['no-files'],
    exclude: flags.exclude,
    depth: flags.depth === undefined ? undefined : Number(flags.depth),
  }
}

export async function treeOfInput({ source, given, options, flags, renders }: Input): Promise<Tree> {
  const values = new TreeValues(given, renders, askOptions(flags).ask)
  const tree = await readTree(source, { ...options, ...values.readOptions })
  values.refuseUnknown()
  if (flags.contents) fillContents(tree.children, flags.contents)
  reportNotes(tree, flags)
  return tree
}

/** A spec is a group with vars and logic of its own; the options work on its tree as it is written. */
export async function groupOfInput({ source, options, flags }: Input): Promise<Group> {
  const { groupOfSpec } = await import('../notation/readers/spec.js')
  const group = await groupOfSpec(
    survey(source, options).trees[0]?.block ?? { source, start: 0, end: source.text.length },
    options,
  )
  const tops = group.root.children ?? []
  const [only] = options.stripRoot && tops.length === 1 ? tops : []
  group.root.children = filterNodes(only?.type === 'dir' ? [{ ...only, name: '.' }] : tops, await filterOf(options))
  if (flags.contents) fillContents(group.root.children, flags.contents)
  return withUses(
    { ...group, origin: inspect(source.file) && { kind: 'path', source: source.file } },
    findOptions(flags),
  )
}

function reportNotes({ notation, notes }: Tree, flags: Flags): void {
  if (!flags.verbose) return
  inform(flags, [`read as ${notation}`, ...notes.map(({ line, message }) => `line ${line}: ${message}`)].join('\n'))
}
