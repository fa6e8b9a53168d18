import path from 'node:path'
import { isAnswersFile } from '../shared/answers-files.js'
import { RECORD_FOLDER } from '../shared/record-paths.js'
import type { DiskChange } from './change.js'

/** The turns, in their order. */
const [VACATE, WRITE, DELETE, RECORD] = [0, 1, 2, 3]

/**
 * The order in which changes are made, so that a kill between any two loses nothing even without the journal. A file
 * that moves has its new name before its old one goes, and the record tells of the changes only once they are made.
 */
export function inSwapOrder(changes: DiskChange[]): DiskChange[] {
  const wanted = new Set(changes.flatMap(({ file, isVacated }) => (isVacated ? file.toLowerCase() : [])))
  const turns: DiskChange[][] = [[], [], [], []]
  let turn = WRITE
  // What goes with a folder is listed before the folder, and is checked in the folder's turn.
  for (const change of changes.toReversed()) {
    if (!(change.nested && change.action === 'delete')) turn = turnOf(change, wanted)
    turns[turn]?.push(change)
  }
  return turns.flatMap((some) => some.reverse())
}

function turnOf({ action, entry, file, nested }: DiskChange, wanted: Set<string>): number {
  if (nested) return WRITE
  if (action === 'delete' && wanted.has(file.toLowerCase())) return VACATE
  const name = path.basename(file)
  if (name === '.tpl' || entry.path.includes(RECORD_FOLDER) || isAnswersFile(name)) return RECORD
  return action === 'delete' ? DELETE : WRITE
}
