/** Trees whose connectors show which code page they were written in. */

export type Warn = ((warning: string) => void) | undefined

/** Bytes 0x80 to 0xFF of code page 437. */
const CP437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0'

/** Each code page's bytes for `├─` and `└─`. */
const DRAWINGS: [charset: string, connectors: RegExp][] = [
  ['utf-8', /\xe2\x94[\x9c\x94\xa3\x97]/],
  ['gbk', /\xa9[\xc0\xb8]\xa9\xa4/],
  ['shift_jis', /\x84[\xa5\xa4]\x84\x9f/],
  ['euc-kr', /\xa6[\xa7\xa6]\xa6\xa1/],
  ['big5', /\xa2[\x75\x7c]\xa2\x77/],
  ['cp437', /[\xc0\xc3]\xc4|^\xb3 /m],
]
/** What a viewer may have taken the bytes for, how the connectors then look, and what DOS uses in that country. */
const MISREADINGS: [charset: string, connectors: RegExp, dos?: string][] = [
  ['windows-1252', /^[\s³]*[ÃÀ]ÄÄ|â”[œ”£—]|©[À¸]©¤|„[¥¤]„Ÿ|¦[§¦]¦¡|¢[u|]¢w/m],
  ['windows-1250', /^[\sł]*[ĂŔ]ÄÄ|â”ś/m],
  ['windows-1251', /^[\sі]*[ГА]ДДД|в”[њ”]/m, 'ibm866'],
  ['cp437', /Γö[£ö]/],
  ['ibm866', /тФ[ЬФ]/],
  ['macintosh', /‚î[úî]/],
]

/** Reads bytes that are not UTF-8, if they are what Windows `tree > file` writes. */
export function decodeDrawing(bytes: Buffer, file: string, onWarning: Warn, dos = 'cp437'): string | undefined {
  const raw = bytes.toString('latin1')
  const found = DRAWINGS.find(([, connectors]) => connectors.test(raw))?.[0]
  return found && found !== 'utf-8' ? decodeAs(found === 'cp437' ? dos : found, bytes, file, onWarning) : undefined
}

/** Takes back a wrong decoding that happened before the paste, as in `ÀÄÄÄsrc` and `â””â”€â”€ src`. */
export function unscramble(text: string, file: string, onWarning: Warn): string {
  const [charset, , dos] = MISREADINGS.find(([, connectors]) => connectors.test(text)) ?? []
  if (!charset || /[├└]─/.test(text)) return text
  const high = decode(charset, Buffer.from(Array.from({ length: 128 }, (_, index) => 128 + index)))
  const byteOf = (one: string): number => (one < '\x80' ? one.charCodeAt(0) : high.indexOf(one) + 128)
  // The second byte of a no-break space has often become a plain space.
  const letters = [...text.replace(/(?<=[ÂВ]) /g, '\u00a0')]
  if (letters.some((one) => one >= '\x80' && !high.includes(one))) return text
  const bytes = Buffer.from(letters.map(byteOf))
  return decodeDrawing(bytes, file, onWarning, dos) ?? bytes.toString()
}

function decodeAs(charset: string, bytes: Buffer, file: string, onWarning: Warn): string {
  const text = decode(charset, bytes)
  if (/[^\0-\x7f│├└─\u00a0]/.test(text)) {
    const name = charset.replace(/^(?:cp|ibm)/, 'code page ')
    onWarning?.(`${file} was read as ${name}; if letters look wrong, save it as UTF-8`)
  }
  return text
}

function decode(charset: string, bytes: Buffer): string {
  if (charset === 'cp437') {
    return bytes.toString('latin1').replace(/[\x80-\xff]/g, (byte) => CP437.charAt(byte.charCodeAt(0) - 0x80))
  }
  return decodeWith(new TextDecoder(charset), bytes)
}

export function decodeWith(decoder: InstanceType<typeof TextDecoder>, bytes: Buffer): string {
  // In one piece, Node 20 reads windows-1252 as Latin-1.
  return decoder.decode(bytes, { stream: true }) + decoder.decode()
}
