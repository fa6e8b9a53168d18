import fs from 'node:fs'
import type { PlanEntry } from './plan.js'

/** Makes a file that a plan both writes and edits one plain file, so that a second run finds it unchanged. */
export async function foldEdits(entry: PlanEntry, onNote?: (note: string) => void): Promise<PlanEntry> {
  const { edits, copyFrom } = entry
  if (!edits || entry.onlyEdits) return entry
  const content = copyFrom === undefined ? entry.content : fs.readFileSync(copyFrom)
  if (content === undefined) return entry
  const { applyEdits } = await import('../../edit/apply-edits.js')
  // No value in this text is the user's yet.
  const own = edits.map((edit) => ({ ...edit, onlyAdds: undefined }))
  return { ...entry, content: applyEdits(content, own, entry.path, onNote), copyFrom: undefined, edits: undefined }
}

/** What an entry's edits make of an empty file. With no markers there, injections follow each other. */
export async function editsAlone({ edits = [], path }: PlanEntry): Promise<Buffer> {
  const { applyEdits } = await import('../../edit/apply-edits.js')
  return applyEdits(
    '',
    edits.map((edit) =>
      edit.kind === 'inject'
        ? { ...edit, where: 'end', regex: false, marker: edit.regex ? undefined : edit.marker }
        : edit,
    ),
    path,
  )
}
