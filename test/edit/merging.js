import { mergeFile } from '../../src/edit/three-way/merge-file.js'

/** Merges UTF-8 texts. */
export async function merge(path, base, ours, theirs, prefer) {
  const bytes = (text) => Buffer.from(text).toString('latin1')
  const merged = await mergeFile(path, { ours: bytes(ours), base: bytes(base), theirs: bytes(theirs) }, prefer)
  return { ...merged, text: Buffer.from(merged.text, 'latin1').toString() }
}

export const conflict = (ours, theirs) => `<<<<<<< yours\n${ours}=======\n${theirs}>>>>>>> group\n`

/** What a user gets who takes one side of every conflict. */
export function choose(text, side) {
  return text.replace(/^<{7} yours\n([\s\S]*?)^={7}\n([\s\S]*?)^>{7} group\n/gm, side === 'ours' ? '$1' : '$2')
}
