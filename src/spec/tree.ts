import { checkData } from '../shared/data-limits.js'
import { withDeadline } from '../shared/deadline.js'
import type { MergeRule } from '../shared/edit-rule.js'
import { collect, type Spot, TplError } from '../shared/errors.js'
import { MAX_DEPTH, MAX_NODES, MAX_TEMPLATE_MS, overLimit } from '../shared/limits.js'
import { readContent } from './content.js'
import { nodeFromDisk } from './folder-nodes.js'
import { readInjection } from './injection.js'
import type { Exists, Rules, Snippet, TreeNode } from './model.js'
import type { SpecReading } from './reading.js'
import {
  entriesOf,
  isNull,
  isTrue,
  itemsOf,
  textOf,
  textsOf,
  toValue,
  type YamlEntry,
  type YamlNode,
} from './yaml/node.js'

export const DIRECTIVE = /^\$[\w-]+$/

/** Keys that make a node one kind of thing. */
const KIND_OF_KEY: Record<string, TreeNode['type']> = {
  $content: 'file',
  $inject: 'file',
  $merge: 'file',
  $edits: 'file',
  $target: 'link',
  $from: 'dir',
  $use: 'dir',
}
const NEEDS: Record<string, string> = { $with: '$use', $exclude: '$from', $inject: '$content', $merge: '$content' }
const EXCLUDES: Record<string, string[]> = { $copy: ['$content'], $inject: ['$merge', '$edits'], $merge: ['$edits'] }

type Directives = Record<string, YamlNode | undefined>

/** Builds a node and all below it. Values of the wrong shape are passed over, as the schema reports them. */
export function readNode({ key, offset, value }: YamlEntry, depth: number, reading: SpecReading): TreeNode {
  const at = { source: reading.source, offset }
  if (depth > MAX_DEPTH) throw overLimit('depth', { at })
  if (reading.nodeCount++ > MAX_NODES) throw overLimit('nodes', { at })
  const directives: Directives = {}
  const children: TreeNode[] = []
  for (const entry of entriesOf(value)) {
    if (!DIRECTIVE.test(entry.key)) children.push(readNode(entry, depth + 1, reading))
    else if (!isNull(entry.value)) directives[entry.key] = entry.value
  }
  const name = key.startsWith('$$') && !key.startsWith('$${') ? key.slice(1) : key
  const node: TreeNode = { name, type: 'file', at, rules: {} }
  if (children.length > 0) node.children = children
  collect(reading.problems, () => settleType(node, directives, depth === 0))
  for (const directive in directives) {
    const given = directives[directive] as YamlNode
    const snippet = { text: textOf(given) ?? '', at: { source: reading.source, offset: given.offset } }
    collect(reading.problems, () => DIRECTIVES[directive]?.({ node, given, snippet, directives, reading }))
  }
  return node
}

function settleType(node: TreeNode, directives: Directives, isRoot: boolean): void {
  let firstReason: string | undefined
  const claim = (reason: string, type: string | undefined): void => {
    if (type !== 'file' && type !== 'dir' && type !== 'link') return
    if (firstReason && type !== node.type) {
      const message = `"${node.name}" is a ${node.type} by ${firstReason}, but a ${type} by ${reason}`
      throw invalid(message, node.at, 'remove one of the two, or check the indentation')
    }
    firstReason ??= reason
    node.type = type
  }
  if (isRoot) claim('being the tree', 'dir')
  if (node.name.endsWith('/')) claim('its slash', 'dir')
  if (node.children) claim('having children', 'dir')
  for (const key in directives) claim(key, key === '$type' ? textOf(directives.$type) : KIND_OF_KEY[key])
  if (node.type === 'link' && !directives.$target) throw invalid('a link needs $target', node.at, 'add $target: path')
  for (const key in directives) {
    const needed = NEEDS[key]
    if (needed && !directives[needed]) throw invalid(`${key} needs ${needed}`, node.at, `add ${needed}`)
  }
  for (const key in directives) {
    const other = EXCLUDES[key]?.find((one) => directives[one])
    if (other) throw invalid(`${key} and ${other} exclude each other`, node.at, 'keep one')
  }
}

interface Directive {
  node: TreeNode
  given: YamlNode
  snippet: Snippet & { at: Spot }
  directives: Directives
  reading: SpecReading
}

const DIRECTIVES: Record<string, (directive: Directive) => void> = {
  $content({ node, given, snippet, directives, reading }) {
    if (given.kind !== 'scalar') {
      if (!directives.$merge) {
        throw invalid('$content must be text', snippet.at, 'put it in quotes, or write "$content: |" and indent it')
      }
      checkData(toValue(given), snippet)
      node.body = { kind: 'data', node: given }
    } else if (isTrue(directives.$raw)) node.content = given.text
    else node.body = readContent(given, snippet.at, reading)
  },
  $copy: (directive) => addFromDisk(directive, false),
  $from: (directive) => addFromDisk(directive, true),
  $target({ node, snippet }) {
    node.target = snippet.text
  },
  $owner({ node, snippet }) {
    node.owner = snippet.text
  },
  $group({ node, snippet }) {
    node.group = snippet.text
  },
  $mode({ node, snippet }) {
    node.mode = parseMode(snippet.text)
    if (node.mode === undefined) {
      throw invalid(`"${snippet.text}" is not an octal mode`, snippet.at, 'write it like 644, 0755 or 02775')
    }
  },
  $if: ({ node, snippet }) => addRules(node, { condition: snippet }),
  $exists: ({ node, snippet }) => addRules(node, { exists: snippet.text as Exists }),
  $was: ({ node, given, snippet }) => addRules(node, { was: textsOf(given) ?? [snippet.text] }),
  $each({ node, snippet }) {
    const [, item, list] = /^([\p{L}_$][\p{L}\p{N}_$]*)\s+in\s+(\S.*)$/su.exec(snippet.text.trim()) ?? []
    if (!item || !list) throw invalid('$each must read "item in list"', snippet.at, 'for example $each: shot in shots')
    addRules(node, { each: { item, list: { text: list, at: snippet.at } } })
  },
  $use({ node, snippet, directives }) {
    addRules(node, { use: { source: snippet.text, at: snippet.at, values: directives.$with } })
  },
  $inject({ node, given, reading }) {
    node.edit = readInjection(given, reading.source)
  },
  $merge({ node, snippet }) {
    node.edit = { kind: 'merge', format: snippet.text as MergeRule['format'] }
  },
  $edits({ node, given, reading }) {
    node.edits = itemsOf(given).map((value) => readNode({ key: node.name, offset: value.offset, value }, 1, reading))
    const idle = node.edits.find(
      (_, index) => !entriesOf(itemsOf(given)[index]).some(({ key }) => key === '$inject' || key === '$merge'),
    )
    if (idle)
      throw invalid('an edit needs $inject or $merge', idle.at, "the file's own text goes beside $edits, in $content")
  },
}

function addRules(node: TreeNode, rules: Rules): void {
  node.rules = { ...node.rules, ...rules }
}

function addFromDisk({ node, given, snippet, directives, reading }: Directive, rendered: boolean): void {
  if (given.kind !== 'scalar') return
  const { files } = reading
  const found = files.require(snippet.text, snippet.at)
  const { $exclude } = directives
  const globs = $exclude && (textsOf($exclude) ?? [textOf($exclude) ?? ''])
  if (globs?.some((glob) => /^!(?!\()/.test(glob))) {
    throw invalid('a glob in $exclude cannot start with "!"', snippet.at, 'name only what is to be left out')
  }
  const read = (): TreeNode =>
    nodeFromDisk(found, { files, at: snippet.at, rendered, isExcluded: globs && reading.matcherOf?.(globs) })
  const tooSlow = (): never => {
    throw new TplError('limit', '$exclude ran over the time limit of 5 s', {
      at: snippet.at,
      hint: 'simplify its globs',
    })
  }
  const copy = globs ? withDeadline(MAX_TEMPLATE_MS, read, tooSlow) : read()
  if (copy.type !== 'dir' && node.type !== 'file') {
    throw invalid(`"${snippet.text}" is a file, but this node is a ${node.type}`, snippet.at, 'name a folder')
  }
  node.type = copy.type
  Object.assign(node, { copiedMode: copy.copiedMode, executable: copy.executable, warning: copy.warning })
  if (copy.children) node.children = [...copy.children, ...(node.children ?? [])]
  else node.body = copy.body
}

export function parseMode(text: string): number | undefined {
  const digits = /^(?:0o|0)?([0-7]{3,4})$/.exec(text)?.[1]
  return digits === undefined ? undefined : Number.parseInt(digits, 8)
}

export function formatMode(mode: number): string {
  return `0${mode.toString(8).padStart(3, '0')}`
}

function invalid(message: string, at: Spot | undefined, hint: string): TplError {
  return new TplError('invalid-spec', message, { at, hint })
}
