import { readFloat, readInt } from '../python/numbers.js'
import { calculate } from '../python/operators.js'
import { DateTime, dateOf } from '../python/time/date-time.js'
import { Float, type PyValue } from '../python/values.js'

const TIMESTAMP =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:(?:[Tt]|[ \t]+)(\d\d?):(\d\d):(\d\d)(?:\.(\d*))?(?:[ \t]*(Z|([-+])(\d\d?)(?::(\d\d))?))?)?$/

/** The types of YAML 1.1, as far as PyYAML tells them from a plain scalar's spelling. */
const SPELLINGS: [tag: string, spelling: RegExp][] = [
  ['null', /^(?:~|null|Null|NULL|)$/],
  ['bool', /^(?:[yY]es|YES|[nN]o|NO|[tT]rue|TRUE|[fF]alse|FALSE|[oO]n|ON|[oO]ff|OFF)$/],
  ['int', /^[-+]?(?:0b[01_]+|0x[\da-fA-F_]+|0[0-7_]*|[1-9][\d_]*(?::[0-5]?\d)*)$/],
  ['float', /^(?:[-+]?\d[\d_]*\.|\.\d)[\d_]*(?:[eE][-+]\d+)?$|^[-+]?\d[\d_]*(?::[0-5]?\d)+\.[\d_]*$/],
  ['float', /^(?:[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/],
  ['merge', /^<<$/],
  ['value', /^=$/],
]

/** The tag that a scalar without quotes has. */
export function tagOfPlain(text: string): string {
  const tag = SPELLINGS.find(([, spelling]) => spelling.test(text))?.[0]
  // A date without a time must have all its zeros.
  return tag ?? (text.length >= 10 && TIMESTAMP.test(text) ? 'timestamp' : 'str')
}

/** Gives undefined if the tag is unknown or the text does not fit it. */
export function readScalar(text: string, tag: string): PyValue | undefined {
  if (tag === 'str') return text
  if (tag === 'null') return null
  if (tag === 'bool') return /^(?:yes|no|true|false|on|off)$/i.test(text) ? /^(?:y|t|on)/i.test(text) : undefined
  if (tag === 'timestamp') return readTimestamp(text)
  if (tag !== 'int' && tag !== 'float') return undefined
  const digits = text.replaceAll('_', '').replace(/^[-+]/, '')
  let total: PyValue = 0
  // Colons separate digits to the base 60.
  for (const part of digits.split(':')) {
    const number =
      tag === 'int'
        ? readInt(part, digits.includes(':') ? 10 : /^0\d/.test(part) ? 8 : 0)
        : readFloat(part.replace(/^\.(?=inf|nan)/i, ''))
    if (number === undefined) return undefined
    total = calculate('+', calculate('*', total, 60), tag === 'int' ? number : new Float(Number(number)))
  }
  return text.startsWith('-') ? calculate('*', total, -1) : total
}

function readTimestamp(text: string): DateTime | undefined {
  const match = TIMESTAMP.exec(text)
  if (!match) return undefined
  const [fraction = '', zone, sign, hours = 0, minutes = 0] = match.slice(7)
  const wall = dateOf([
    ...match.slice(1, 7).map((part = '0') => Number(part)),
    Number(fraction.padEnd(6, '0').slice(0, 6)),
  ])
  const offset = (sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes))
  if (wall === undefined) return undefined
  return new DateTime(wall, match[4] === undefined ? 'date' : 'datetime', zone ? { offset } : undefined)
}
