import type { Source } from '../../shared/errors.js'
import { isDrawing, looksLikeATree } from './likeness.js'
import { type NamedBlock, namedBlocks } from './named-blocks.js'

/** The blocks that are files, as far as that shows before the tree is read. */
export function bodiesOf(source: Source): NamedBlock[] {
  return namedBlocks(source, () => false).filter((block) => block.names.length > 0 && !isTreeAfterAll(block))
}

/** Empties them, so that no body is taken for a tree or rendered. Each line keeps its number. */
export function withoutBodies(source: Source, bodies: NamedBlock[]): Source {
  if (bodies.length === 0) return source
  let text = ''
  let start = 0
  for (const { fence } of bodies) {
    text += source.text.slice(start, fence.start) + source.text.slice(fence.start, fence.end).replace(/[^\n]+/g, '')
    start = fence.end
  }
  return { ...source, text: text + source.text.slice(start) }
}

/** The sentence before a tree often mentions a file in it. */
function isTreeAfterAll({ by, fence, body, names }: NamedBlock): boolean {
  if (
    by !== 'mention' ||
    !looksLikeATree(fence) ||
    names.some((name) => /\.(?:md|txt|rst)$/.test(name) && /^# /.test(body))
  ) {
    return false
  }
  return isDrawing(fence) || /^[ \t]+\S/m.test(body) || names.some((name) => body.includes(name))
}
