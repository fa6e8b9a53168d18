import type { TreeNode } from '../spec/model.js'
import { type Notation, requireNotation } from './tree.js'
import { writeDirtt } from './writers/dirtt.js'
import { writeJson, writeJsonFlat, writeJsonPaths, writeJsonSegments } from './writers/json.js'
import { fitsOnALine, writeDiagram, writeIndent, writePaths, writeShorthand } from './writers/lines.js'
import { writeMarkdown } from './writers/markdown.js'
import { withPaths } from './writers/names.js'
import { writeOneline } from './writers/oneline.js'

const FEATURES = {
  links: (node) => node.type === 'link',
  contents: (node) => Boolean(node.content) && !node.edit,
  'such contents': (node) => Boolean(node.content) && !fitsOnALine(node.content ?? ''),
  'copied or rendered contents': (node) => node.body !== undefined && node.body.kind !== 'command',
  'modes or owners': (node) => node.mode !== undefined || Boolean(node.owner || node.group),
  'commands or appends': (node) => node.body?.kind === 'command' || node.edit !== undefined,
  'deletes or read-only entries': (node) => node.action !== undefined,
} satisfies Record<string, (node: TreeNode) => boolean>

type Feature = keyof typeof FEATURES
type Writer = (nodes: TreeNode[], onWarning?: (warning: string) => void) => string | Promise<string>

const WRITERS: Record<Notation, [write: Writer, ...holds: Feature[]]> = {
  diagram: [writeDiagram, 'links'],
  indent: [writeIndent, 'links'],
  paths: [writePaths, 'links'],
  json: [writeJson, 'contents', 'such contents'],
  'json-flat': [writeJsonFlat],
  'json-paths': [writeJsonPaths],
  'json-segments': [writeJsonSegments],
  oneline: [writeOneline],
  shorthand: [writeShorthand, 'contents', 'commands or appends', 'deletes or read-only entries'],
  dirtt: [writeDirtt, 'links', 'modes or owners'],
  spec: [
    async (nodes) => (await import('./writers/spec.js')).writeSpec(nodes),
    'links',
    'contents',
    'such contents',
    'modes or owners',
  ],
  markdown: [writeMarkdown, 'links', 'contents', 'such contents'],
}

export async function writeTree(
  nodes: TreeNode[],
  notation: Notation,
  onWarning?: (warning: string) => void,
): Promise<string> {
  requireNotation(notation)
  return WRITERS[notation][0](fitTo(notation, nodes, onWarning), onWarning)
}

/** Warns of what a notation cannot hold, and leaves out the nodes that it would turn into something else. */
export function fitTo(notation: Notation, nodes: TreeNode[], onWarning?: (warning: string) => void): TreeNode[] {
  const [, ...holds] = WRITERS[notation]
  const all = withPaths(nodes)
  for (const [feature, isIn] of Object.entries(FEATURES)) {
    if (holds.includes(feature as Feature) || (feature === 'such contents' && !holds.includes('contents'))) continue
    const [first, ...others] = all.filter(([, node]) => isIn(node))
    if (first) {
      onWarning?.(
        `${notation} cannot hold ${feature}: ${first[0]}${others.length > 0 ? ` and ${others.length} more` : ''}`,
      )
    }
  }
  return holds.includes('deletes or read-only entries') ? nodes : withoutActions(nodes)
}

function withoutActions(nodes: TreeNode[]): TreeNode[] {
  return nodes
    .filter((node) => !node.action)
    .map((node) => (node.children ? { ...node, children: withoutActions(node.children) } : node))
}
