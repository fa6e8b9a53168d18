import crypto from 'node:crypto'
import fs from 'node:fs'
import { MEGABYTE } from './limits.js'

export function hashOf(content: string | Uint8Array): string {
  return crypto.hash('sha256', content)
}

/** Large files go through one small buffer, so their size costs no memory. */
export async function hashFile(file: string): Promise<string> {
  if (fs.statSync(file).size <= MEGABYTE) return hashOf(fs.readFileSync(file))
  const hash = crypto.createHash('sha256')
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
  return crypto.randomBytes(bytes).toString('hex')
}
