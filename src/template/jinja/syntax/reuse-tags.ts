import { strip } from '../python/characters.js'
import type { Tag } from './body.js'
import { readExpression } from './expressions.js'
import type { Block, Expression, Statement, StatementOf } from './nodes.js'
import type { Reader } from './reader.js'
import { readNewName } from './targets.js'

export function readBlock(reader: Reader, { at, readBody }: Tag): Statement {
  const name = reader.expectName()
  const isScoped = reader.skip('scoped')
  const isRequired = reader.skip('required')
  const region = reader.surroundings.region.addChild(true)
  const { body } = readBody(['endblock'], reader.inner({ canLeaveLoop: false, region }))
  reader.skip(name)
  if (isRequired && body.some((statement) => statement.kind !== 'text' || strip(statement.text) !== '')) {
    reader.reject(at, 'a required block must be empty', 'leave only comments and white space in it')
  }
  if (reader.blocks.has(name)) reader.reject(at, `the block "${name}" is defined twice`, 'rename one')
  const block: Block = { kind: 'block', at, name, isScoped, isRequired, body }
  reader.blocks.set(name, block)
  return block
}

export function readExtends(reader: Reader, { at }: Tag): Statement {
  if (!reader.surroundings.isTopLevel) reader.reject(at, '"extends" is inside another tag', 'move it to the top')
  return { kind: 'extends', at, template: readTemplateName(reader) }
}

export function readInclude(reader: Reader, { at }: Tag): Statement {
  const template = readTemplateName(reader)
  const ignoresMissing = skipWords(reader, 'ignore', 'missing')
  return { kind: 'include', at, template, ignoresMissing, hasContext: readContext(reader) ?? true }
}

export function readImport(reader: Reader, { at }: Tag): Statement {
  const template = readTemplateName(reader)
  reader.expect('as')
  const alias = readNewName(reader)
  reader.noteSet([alias])
  return { kind: 'import', at, template, alias, hasContext: readContext(reader) ?? false }
}

export function readFrom(reader: Reader, { at }: Tag): Statement {
  const template = readTemplateName(reader)
  const names: StatementOf<'from'>['names'] = []
  reader.expect('import')
  let hasContext = readContext(reader)
  while (hasContext === undefined) {
    const nameAt = reader.token.at
    const name = readNewName(reader)
    if (name.startsWith('_')) reader.reject(nameAt, `"${name}" is private`, 'rename it without the underscore')
    names.push({ name, alias: reader.skip('as') ? readNewName(reader) : name })
    const hasMore = reader.skip(',')
    hasContext = readContext(reader) ?? (hasMore ? undefined : false)
  }
  reader.noteSet(names.map(({ alias }) => alias))
  return { kind: 'from', at, template, names, hasContext }
}

function readTemplateName(reader: Reader): Expression {
  const template = readExpression(reader)
  reader.templates.push(template)
  return template
}

function readContext(reader: Reader): boolean | undefined {
  if (skipWords(reader, 'with', 'context')) return true
  return skipWords(reader, 'without', 'context') ? false : undefined
}

function skipWords(reader: Reader, first: string, second: string): boolean {
  return reader.seesSecond(second) && reader.skip(first) && reader.skip(second)
}
