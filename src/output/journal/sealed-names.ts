import path from 'node:path'
import { namesIn } from '../../shared/disk.js'
import { hashOf } from '../../shared/hash.js'
import { hideSecrets, noteSecret } from '../../shared/secrets.js'
import { unlessRefused } from '../../shared/system-errors.js'

/** A journal has only the hash of a name or link target that holds a secret. Undo finds the real one on the disk. */

/** No real name has a NUL in it. */
const SEAL = '\0'

export function sealed(text: string): string {
  return hideSecrets(text) === text ? text : SEAL + hashOf(text)
}

export function sealedPath(file: string): string {
  return hideSecrets(file) === file ? file : file.split('/').map(sealed).join('/')
}

/** `real` if that is what was sealed, which makes it a known secret again. */
export function unsealed(text: string, real: string | undefined): string | undefined {
  if (!text.startsWith(SEAL)) return text
  if (real === undefined || SEAL + hashOf(real) !== text) return undefined
  noteSecret(real)
  return real
}

/** Nothing if no such name is there any more. */
export function unsealedPath(root: string, file: string): string | undefined {
  if (!file.includes(SEAL)) return file
  const names: string[] = []
  for (const name of file.split('/')) {
    const candidates = name.startsWith(SEAL)
      ? unlessRefused(() => namesIn(path.resolve(root, `${names.join('/') || '.'}`)))
      : [name]
    const real = candidates?.find((one) => unsealed(name, one) !== undefined)
    if (real === undefined) return undefined
    names.push(real)
  }
  return names.join('/')
}
