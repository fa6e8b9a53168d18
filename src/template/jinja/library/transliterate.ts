import { isAscii } from '../python/characters.js'
import { refuse } from '../python/fault.js'

export function transliterate(text: string): string {
  const plain = text.replace(/[\u0300-\u034e]/g, '')
  return isAscii(plain) ? plain : refuse('a slug of this character', 'write it in ASCII')
}
