import { MAX_TEMPLATE_BYTES, overLimit } from '../../../shared/limits.js'
import { BYTES_PER_OBJECT } from '../../../shared/memory.js'
import { itemsOf, type Kwargs, type PyValue, textOf } from './values.js'

/** These only look at a value or hand it on. */
const FREE = 'count d default first length mandatory safe string ternary type_debug'
/** These make a few copies of a text, or count what else they make as they go. */
const LIGHT = `
  b64decode b64encode capitalize center checksum e encode endswith escape find forceescape format from_json hash indent
  index jsonify ljust lower lstrip md5 partition regex_findall regex_replace regex_search removeprefix removesuffix
  replace rfind rindex rjust rpartition rsplit rstrip sha1 split splitlines startswith strip to_json to_nice_json tojson
  trim truncate upper`
const BYTES_PER_CHARACTER = new Map([
  ...FREE.split(' ').map((name) => [name, 0] as const),
  ...LIGHT.trim()
    .split(/\s+/)
    .map((name) => [name, 8] as const),
])
const BYTES_PER_ITEM = 32

/**
 * Refuses a call of a filter or a text's method whose work might not fit into the memory limit. One that is not listed
 * here is taken to make an object for each character.
 */
export function reserveCall(name: string, self: PyValue, args: PyValue[], kwargs: Kwargs): void {
  const perCharacter = BYTES_PER_CHARACTER.get(name) ?? BYTES_PER_OBJECT
  if (perCharacter === 0) return
  reserveValue(self, perCharacter)
  for (const value of args) reserveValue(value, perCharacter)
  if (kwargs.size > 0) for (const value of kwargs.values()) reserveValue(value, perCharacter)
}

function reserveValue(value: PyValue, perCharacter: number): void {
  const text = textOf(value)
  const bytes = text === undefined ? (itemsOf(value)?.length ?? 0) * BYTES_PER_ITEM : text.length * perCharacter
  if (bytes > MAX_TEMPLATE_BYTES) throw overLimit('memory')
}
