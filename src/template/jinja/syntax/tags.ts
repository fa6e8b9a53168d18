import { suggest } from '../../../shared/suggest.js'
import { tableOf } from '../python/signature.js'
import { readStatements, type Tag, type TagReader } from './body.js'
import { readExpression, readTuple } from './expressions.js'
import {
  readCall,
  readFilterBlock,
  readFor,
  readIf,
  readLoopControl,
  readMacro,
  readSet,
  readWith,
} from './flow-tags.js'
import type { Statement } from './nodes.js'
import type { Reader } from './reader.js'
import { readBlock, readExtends, readFrom, readImport, readInclude } from './reuse-tags.js'
import type { OptionalTag } from './syntax.js'
import { readNewName } from './targets.js'

const TAGS = tableOf<TagReader>({
  if: readIf,
  for: readFor,
  break: readLoopControl,
  continue: readLoopControl,
  set: readSet,
  with: readWith,
  filter: readFilterBlock,
  macro: readMacro,
  call: readCall,
  block: readBlock,
  extends: readExtends,
  include: readInclude,
  import: readImport,
  from: readFrom,
  print: readPrint,
  now: readNow,
  yield: readYield,
  do: (reader, { at }) => ({ kind: 'do', at, value: readTuple(reader) }),
  autoescape: (reader, { at, readBody }) => ({
    kind: 'autoescape',
    at,
    value: readExpression(reader),
    body: readBody(['endautoescape']).body,
  }),
  trans: (reader, { at }) => reader.reject(at, 'the tag "trans" is not supported', 'write the text without it'),
})

/** The switch that each optional tag needs, and the extension that stands for it in Python. */
const EXTENSIONS = tableOf<[OptionalTag, string]>({
  do: ['do', 'jinja2.ext.do'],
  break: ['loopcontrols', 'jinja2.ext.loopcontrols'],
  continue: ['loopcontrols', 'jinja2.ext.loopcontrols'],
  now: ['now', 'jinja2_time.TimeExtension'],
  yield: ['yield', "copier's YieldExtension"],
  trans: ['i18n', 'jinja2.ext.i18n'],
})

export function readTemplate(reader: Reader): Statement[] {
  const { region } = reader.surroundings
  region.body = readStatements(reader, findTag).body
  region.declareOwnNames()
  return region.body
}

function findTag(reader: Reader, { name, at }: Tag, awaited?: string): TagReader {
  const needed = EXTENSIONS.get(name)
  if (needed && !reader.syntax.tags.has(needed[0])) reader.reject(at, `unknown tag "${name}"`, `it needs ${needed[1]}`)
  const read = TAGS.get(name)
  if (read) return read
  if (/^(?:end|else$|elif$)/.test(name)) {
    reader.reject(at, `unexpected tag "${name}"`, awaited ? `"${awaited}" must come first` : 'no tag is open here')
  }
  return reader.reject(
    at,
    `unknown tag "${name}"`,
    suggest(name, TAGS.keys(), 'if this is not Jinja, put it in a raw block'),
  )
}

function readPrint(reader: Reader, { at }: Tag): Statement[] {
  const prints: Statement[] = []
  while (!reader.seesClose()) {
    if (prints.length > 0) reader.expect(',')
    prints.push({ kind: 'print', at, value: readExpression(reader) })
  }
  return prints
}

function readNow(reader: Reader, { at }: Tag): Statement {
  const zone = readExpression(reader)
  const format = reader.skip(',') ? readExpression(reader) : undefined
  if (zone.kind !== 'arithmetic' || !['+', '-'].includes(zone.operator)) return { kind: 'now', at, zone, format }
  return { kind: 'now', at, zone: zone.left, shift: { sign: zone.operator, amount: zone.right }, format }
}

function readYield(reader: Reader, { at, readBody }: Tag): Statement {
  const name = readNewName(reader)
  reader.expect('from')
  const items = readExpression(reader)
  const { body } = readBody(['endyield'], reader.inner({ canLeaveLoop: false }))
  return { kind: 'yield', at, name, items, body }
}
