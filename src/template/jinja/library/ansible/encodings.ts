import { uuidOf } from '../../../../shared/moment.js'
import { suggest } from '../../../../shared/suggest.js'
import { fail } from '../../python/fault.js'
import { replaceMatches, reservePieces } from '../../python/memory.js'
import { Bytes, decode, encode } from '../../python/objects/bytes.js'
import { str } from '../../python/print.js'
import { needText, takes } from '../../python/signature.js'
import type { PyValue } from '../../python/values.js'
import type { Filter } from '../library.js'

const ALGORITHMS = 'md5 sha1 sha224 sha256 sha384 sha512 sha3_224 sha3_256 sha3_384 sha3_512 blake2b blake2s'.split(' ')
/** The one that Ansible's manual gives. */
const UUID_NAMESPACE = '361E6D51-FAEC-444A-9079-341386DA8E2E'

export const ENCODING_FILTERS: Record<string, Filter> = {
  b64encode: takes('encoding?', (value, encoding = 'utf-8') => bytesOf(value, encoding).toString('base64')),
  b64decode: takes('encoding?', (value, encoding = 'utf-8') => {
    const digits = replaceMatches(str(value), /[^A-Za-z\d+/=]+/g, () => '')
    const data = Buffer.from(digits, 'base64')
    if (digits.length < Math.ceil(data.length / 3) * 4) fail('the base64 text lacks its padding')
    return decode(data, encoding)
  }),
  hash: takes('hashtype?', (value, algorithm = 'sha1') => digest(needText(algorithm), bytesOf(value))),
  checksum: takes('', (value) => digest('sha1', bytesOf(value))),
  sha1: takes('', (value) => digest('sha1', bytesOf(value))),
  md5: takes('', (value) => digest('md5', bytesOf(value))),
  to_uuid: takes('namespace?', (value, namespace = UUID_NAMESPACE) => {
    const prefix = Buffer.from(needText(namespace).replaceAll('-', ''), 'hex')
    if (prefix.length !== 16) fail('the namespace must be a UUID')
    return uuidOf(digest('sha1', Buffer.concat([prefix, bytesOf(value)])), 5)
  }),
  quote: takes('', (value) => {
    const text = reservePieces(str(value))
    return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'"'"'`)}'`
  }),
}

export function digest(name: string, data: Buffer): string {
  const algorithm = name.toLowerCase()
  if (!ALGORITHMS.includes(algorithm)) fail('unknown kind of hash', { quote: name, hint: suggest(name, ALGORITHMS) })
  const inNode = algorithm.replace('_', '-').replace('blake2b', '$&512').replace('blake2s', '$&256')
  return process.getBuiltinModule('node:crypto').createHash(inNode).update(data).digest('hex')
}

function bytesOf(value: PyValue, encoding?: PyValue): Buffer {
  return value instanceof Bytes ? value.data : encode(str(value), encoding)
}
