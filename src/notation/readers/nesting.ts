import type { Doubts } from '../doubts.js'
import { hasExtension, isPlainlyFile } from '../kinds.js'
import type { Row } from './rows.js'

const LAST_CONNECTOR = /^[└┗╰╚`]/

/** An entry's parent is the nearest line above that starts further left. */
export function findParents(rows: Row[], isExact: boolean, doubts: Doubts): void {
  // A web page shows a run of spaces as one, and none at the start of a line.
  const isCollapsed = rows.every(({ isTight }) => isTight) && rows.some(({ prefix }) => /^[├┣]/.test(prefix.glyphs))
  const holds = (outer: Row, inner: Row): boolean =>
    isInside(inner, outer) || (isCollapsed && hasLostIndent(inner, outer))
  const open: Row[] = []
  for (const row of rows) {
    // A bare `...` lines up with nothing in particular, so it closes no folder.
    const isLoose = row.entry.isEllipsis && !row.entry.isGlob && row.prefix.connector === undefined
    const above = open.at(-1)
    if (isLoose && !(above && isInside(row, above))) continue
    while (open.length > 0 && !holds(open.at(-1) as Row, row)) open.pop()
    let parent = open.at(-1)
    if (parent && !parent.firstChild && !isInside(row, parent)) {
      doubts.add(row.at, `the indentation seems lost; took "${row.entry.name}" to be in "${parent.entry.name}"`)
    }
    if (parent && !isExact && cannotHold(parent)) {
      if (!parent.lastChild && row.entry.name) {
        doubts.add(
          parent.at,
          `"${parent.entry.name}" is a file, so what is drawn below it goes beside it; a final / makes it a folder`,
        )
      }
      parent.lastChild = row
      parent = parent.parent
    }
    row.parent = parent
    if (parent) Object.assign(parent, { firstChild: parent.firstChild ?? row, lastChild: row })
    open.push(row)
  }
}

function isInside({ prefix: inner }: Row, { prefix: outer, entry, firstChild }: Row): boolean {
  const haveConnectors = outer.connector !== undefined && inner.connector !== undefined
  const indent = haveConnectors ? (inner.connector ?? 0) - (outer.connector ?? 0) : inner.column - outer.column
  // Back at its own column, a bullet is no longer below a line whose bullets were indented.
  const isBack =
    (inner.connector ?? Infinity) <= outer.column && (firstChild?.prefix.connector ?? 0) >= outer.column + 2
  if (outer.connector === undefined && isBack && !inner.isDrawn) return false
  const mayBeFolder = !hasExtension(entry.name)
  // Some people show depth by the length of the dashes alone.
  if (haveConnectors && indent === 0) {
    return mayBeFolder && inner.glyphs.length - outer.glyphs.length >= (outer.isDrawn ? 2 : 1)
  }
  if (indent !== 1 || !outer.isDrawn) return indent > 0
  // Hand-drawn lines are often a column off. So small a step counts only where it is the one that the folder uses.
  return haveConnectors && mayBeFolder && (!firstChild || firstChild.prefix.connector === inner.connector)
}

/** Nothing can follow a last entry at its own level, so what does was indented once. */
function hasLostIndent({ prefix: inner }: Row, { prefix: outer, entry, lastChild }: Row): boolean {
  const isClosed = lastChild !== undefined && LAST_CONNECTOR.test(lastChild.prefix.glyphs)
  return entry.slashed === true && LAST_CONNECTOR.test(outer.glyphs) && inner.connector === outer.connector && !isClosed
}

/** Projects have names such as `three.js`. */
function cannotHold({ entry: { name, type }, parent }: Row): boolean {
  if (type === 'dir' || type === 'link' || !name.includes('.') || !isPlainlyFile(name) || /(?:^|\/)\.\w+$/.test(name))
    return false
  return !name.endsWith('.js') || (parent !== undefined && /(?:^|\/)(?:index|main|app|server)\.js$/i.test(name))
}
