import { isUtf8 } from 'node:buffer'
import fs from 'node:fs'
import { type Spot, TplError } from './errors.js'
import { MAX_INPUT_BYTES, overLimit } from './limits.js'
import { sleep } from './pace.js'
import { explain, systemCode } from './system-errors.js'

export type Encoding = 'utf8' | 'utf8-bom' | 'utf16le' | 'utf16be'

export interface Decoded {
  /** Without the byte-order mark. */
  text: string
  encoding: Encoding
}

const BOM = '\ufeff'
const SAVE_AS_UTF8 = 'save the file as UTF-8'
const scratch = Buffer.allocUnsafe(65536)

/** Reads a text file of at most 32 MB, in any encoding that marks itself. */
export function readText(file: string): Decoded {
  return decodeText(readLimited(file), file)
}

/** Reads in pieces, so that a pipe or device that never ends meets the limit too. */
export function readLimited(file: string | number, name = String(file)): Buffer {
  let descriptor: number | undefined
  try {
    descriptor = typeof file === 'number' ? file : fs.openSync(file, 'r')
    const pieces: Buffer[] = []
    for (let total = 0; total <= MAX_INPUT_BYTES; ) {
      const size = readSome(descriptor)
      if (size === 0) return pieces.length === 1 ? (pieces[0] as Buffer) : Buffer.concat(pieces)
      pieces.push(Buffer.from(scratch.subarray(0, size)))
      total += size
    }
    throw overLimit('size', { file: name })
  } catch (error) {
    throw explain(error, 'read', name)
  } finally {
    if (descriptor !== undefined && descriptor !== file) fs.closeSync(descriptor)
  }
}

/** Standard input may have been left non-blocking, and on Windows its end comes as an error. */
function readSome(descriptor: number): number {
  for (;;) {
    try {
      return fs.readSync(descriptor, scratch)
    } catch (error) {
      if (systemCode(error) === 'EOF') return 0
      if (systemCode(error) !== 'EAGAIN') throw error
      sleep(10)
    }
  }
}

export function decodeText(bytes: Buffer, file: string): Decoded {
  if (bytes.length >= 4 && [0xfffe0000, 0x0000feff].includes(bytes.readUInt32BE(0))) {
    throw new TplError('encoding', 'the file is in the UTF-32 encoding', { file, hint: SAVE_AS_UTF8 })
  }
  const wide = wideEncoding(bytes)
  if (wide) {
    const littleEndian = wide === 'utf16le' ? bytes : Buffer.from(bytes).swap16()
    return { text: withoutBom(littleEndian.toString('utf16le')), encoding: wide }
  }
  const text = bytes.toString('utf8')
  if (!isUtf8(bytes)) {
    throw new TplError('encoding', 'the file is not UTF-8 text: it is binary, or in a legacy encoding', {
      at: { source: { file, text }, offset: text.indexOf('\ufffd') },
      hint: SAVE_AS_UTF8,
    })
  }
  return { text: withoutBom(text), encoding: text.startsWith(BOM) ? 'utf8-bom' : 'utf8' }
}

export function encodeText({ text, encoding }: Decoded): string | Buffer {
  if (encoding === 'utf8') return text
  if (encoding === 'utf8-bom') return BOM + text
  const bytes = Buffer.from(BOM + text, 'utf16le')
  return encoding === 'utf16le' ? bytes : bytes.swap16()
}

export function withoutBom(text: string): string {
  return text.startsWith(BOM) ? text.slice(1) : text
}

/** UTF-16 shows in its mark or, without one, in the zero byte beside each of the first letters. */
function wideEncoding(bytes: Buffer): Encoding | undefined {
  if (bytes.length % 2 !== 0) return undefined
  const [first, second, third, fourth] = bytes
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0)) return 'utf16le'
  if ((first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth)) return 'utf16be'
  return undefined
}

export function isBinary(bytes: Uint8Array): boolean {
  return bytes.includes(0)
}

export function toBuffer(content: string | Uint8Array): Buffer {
  return Buffer.isBuffer(content) ? content : Buffer.from(content)
}

/** The line end that most lines of a text use. */
export function lineEndOf(text: string): string {
  if (!text.includes('\r')) return '\n'
  const crlf = text.split('\r\n').length - 1
  return crlf * 2 > text.split('\n').length - 1 ? '\r\n' : '\n'
}

export function withLineEnds(text: string, lineEnd: string): string {
  return lineEnd === '\n' ? text.replaceAll('\r\n', '\n') : text.replace(/\r?\n/g, lineEnd)
}

/** Lines with their ends kept, so that joining them gives the text back. */
export function splitLines(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? []
}

/** A pattern that matches just this text. */
export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')
}

/** A group's regular expression. Unicode classes switch on the stricter syntax that they need. */
export function compileRegex(source: string, flags: string, at?: Spot): RegExp {
  const isUnicode = /\\[pP]\{/.test(source)
  try {
    return new RegExp(source, isUnicode ? `${flags}u` : flags)
  } catch (error) {
    const hint = isUnicode ? 'beside \\p{…}, put a backslash only before signs that need one' : 'use JavaScript syntax'
    throw new TplError('invalid-spec', (error as Error).message, { at, hint })
  }
}

/** The first few of a list, for a message. */
export function someOf(items: string[]): string {
  return items.slice(0, 6).join(', ') + (items.length > 6 ? ` and ${items.length - 6} more` : '')
}

/** What a pattern with the flag `y` matches at an offset. */
export function matchAt(sticky: RegExp, source: string, at: number): string | undefined {
  sticky.lastIndex = at
  return sticky.test(source) ? source.slice(at, sticky.lastIndex) : undefined
}

export function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`
}
