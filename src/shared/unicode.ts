import { overLimit } from './limits.js'
import { reservePieces } from './memory.js'

/** `normalize` sorts a run of accents in quadratic time, and the time limit cannot stop it. */
export function normalized(text: string, form = 'NFC'): string {
  if (!/[^ -~]/.test(text)) return text
  for (const [run] of text.matchAll(/[\p{M}\uff9e\uff9f]{1,101}/gu)) if (run.length > 100) throw overLimit('accents')
  return reservePieces(text.normalize(form))
}
