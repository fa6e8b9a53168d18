import type { Region } from './merge-lines.js'

/** Data and markup, also as a template or a sample: there a line's meaning depends on its neighbours. */
const STRUCTURED =
  /\.(?:json[5c]?|ya?ml|toml|ini|cfg|conf|lock|properties|xml|svg|plist|\w+proj|props|targets|ipynb|tf|tfvars|hcl)(?:\.|$)/i

export function isPlainText(path: string): boolean {
  return !STRUCTURED.test(path.slice(path.lastIndexOf('/') + 1))
}

/**
 * Joins edits and deletions that touch but share no line. An insertion beside the other side's change stays a
 * conflict, since that often doubles something.
 */
export function joinNeighbours({ edits }: Region): string[] | undefined {
  const areApart = edits.every(({ start }, index) => index === 0 || start === edits[index - 1]?.end)
  const onlyReplace = edits.every(({ start, end, lines }) => lines.length <= end - start)
  // The same new line from both sides is one line that the diffs have put in two places.
  const ours = new Set(edits.flatMap(({ side, lines }) => (side === 'ours' ? lines : [])))
  const isDoubled = edits.some(({ side, lines }) => side === 'theirs' && lines.some((line) => ours.has(line)))
  return areApart && onlyReplace && !isDoubled ? edits.flatMap(({ lines }) => lines) : undefined
}
