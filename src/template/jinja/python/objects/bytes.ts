import { isAscii } from '../characters.js'
import { fail, refuse } from '../fault.js'
import { replaceMatches, reserveItems } from '../memory.js'
import { intOf } from '../numbers.js'
import { asciiRepr } from '../print.js'
import { type Method, needText, tableOf, takes } from '../signature.js'
import { Instance, type PyValue } from '../values.js'
import { boundMethod } from './host-objects.js'

type Encoding = 'utf8' | 'ascii' | 'latin1' | 'utf16le'

const ENCODINGS = tableOf<Encoding>({
  utf8: 'utf8',
  ascii: 'ascii',
  usascii: 'ascii',
  latin1: 'latin1',
  iso88591: 'latin1',
  utf16le: 'utf16le',
})
const OUT_OF_RANGE: Record<Encoding, RegExp> = {
  utf8: /[\ud800-\udfff]/gu,
  utf16le: /[\ud800-\udfff]/gu,
  ascii: /[\u0080-\u{10ffff}]/gu,
  latin1: /[\u0100-\u{10ffff}]/gu,
}
const METHODS = tableOf<Method<Buffer>>({
  decode: takes('encoding? errors?', (data, encoding = 'utf-8') => decode(data, encoding)),
  hex: takes('', (data) => data.toString('hex')),
})

/** What `str.encode` gives. */
export class Bytes extends Instance {
  readonly typeName = 'bytes'

  constructor(readonly data: Buffer) {
    super()
  }

  override attribute(name: string): PyValue | undefined {
    return boundMethod(METHODS, this.data, name)
  }

  override item(key: PyValue): PyValue | undefined {
    return intOf(key) === undefined ? undefined : this.data.at(Number(key))
  }

  override iterate(): Iterable<PyValue> {
    return this.data
  }

  override size(): number {
    return this.data.length
  }

  override comparable(): string {
    return this.data.toString('latin1')
  }

  override repr(): string {
    return `b${asciiRepr(this.comparable())}`
  }
}

export function encode(text: string, name: PyValue = 'utf-8', errors: PyValue = 'strict'): Buffer {
  const encoding = encodingNamed(name)
  reserveItems(text.length)
  const fitting = replaceMatches(text, OUT_OF_RANGE[encoding], (character) => {
    if (errors === 'ignore') return ''
    if (errors === 'replace') return '?'
    if (errors === 'xmlcharrefreplace') return `&#${character.codePointAt(0)};`
    return fail(`the text has a character that ${encoding} lacks`, { hint: "pass errors='ignore' or 'replace'" })
  })
  return Buffer.from(fitting, encoding)
}

export function decode(data: Buffer, name: PyValue): string {
  const encoding = encodingNamed(name)
  const text = data.toString(encoding === 'ascii' ? 'latin1' : encoding)
  const isValid = encoding === 'ascii' ? isAscii(text) : Buffer.from(text, encoding).equals(data)
  return isValid ? text : fail(`the bytes are not valid ${encoding}`)
}

function encodingNamed(name: PyValue): Encoding {
  const plain = needText(name).toLowerCase().replace(/[-_ ]/g, '')
  return ENCODINGS.get(plain) ?? refuse('this encoding', 'use utf-8, ascii, latin-1 or utf-16-le')
}
