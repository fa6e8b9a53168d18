import fs from 'node:fs'
import { MEGABYTE } from './limits.js'

export function hashOf(content: string | Uint8Array): string {
  return crypto().hash('sha256', content)
}

/** Large files go through one small buffer, so their size costs no memory. */
export async function hashFile(file: string): Promise<string> {
  if (fs.statSync(file).size <= MEGABYTE) return hashOf(fs.readFileSync(file))
  const hash = crypto().createHash('sha256')
  const buffer = Buffer.allocUnsafe(MEGABYTE)
  const handle = await fs.promises.open(file)
  try {
    for (;;) {
      const { bytesRead } = await handle.read(buffer)
      if (bytesRead === 0) return hash.digest('hex')
      hash.update(buffer.subarray(0, bytesRead))
    }
  } finally {
    await handle.close()
  }
}

export function randomHex(bytes: number): string {
  return crypto().randomBytes(bytes).toString('hex')
}

/** A short name for a text, which need not withstand anyone who looks for a twin (FNV-1a). */
export function shortName(text: string): string {
  let hash = 0x811c9dc5
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193)
  return (hash >>> 0).toString(16).padStart(8, '0')
}

/** Loading it takes a tenth of a small run, and most small runs can do without. */
function crypto(): typeof import('node:crypto') {
  return process.getBuiltinModule('node:crypto')
}
