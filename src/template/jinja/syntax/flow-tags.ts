import type { Tag } from './body.js'
import { readExpression, readFilter, readOr, readTuple } from './expressions.js'
import type { MacroDefinition, Statement, StatementOf, Target, Use } from './nodes.js'
import type { Reader } from './reader.js'
import { namesOf, readNewName, readTarget } from './targets.js'

export function readIf(reader: Reader, { at, readBody }: Tag): Statement {
  const conditional = { isConditional: true }
  const branches: StatementOf<'if'>['branches'] = []
  for (;;) {
    const test = reader.within(conditional, () => readTuple(reader, readOr))
    const { body, end } = readBody(['elif', 'else', 'endif'], conditional)
    branches.push({ test, body })
    if (end === 'elif') continue
    return { kind: 'if', at, branches, otherwise: end === 'else' ? readBody(['endif'], conditional).body : [] }
  }
}

export function readFor(reader: Reader, { at, readBody }: Tag): Statement {
  const target = readTarget(reader)
  forbidLoopAsTarget(reader, target, at)
  reader.expect('in')
  const items = readTuple(reader, readOr)
  const test = reader.skip('if') ? reader.within(reader.inner(), () => readExpression(reader)) : undefined
  const isRecursive = reader.skip('recursive')
  const firstName = reader.names.length
  const blocksBefore = reader.blocks.size
  const { body, end } = readBody(['else', 'endfor'], reader.inner({ canLeaveLoop: true, isInLoop: true }))
  const needsLoop = isRecursive || reader.names.includes('loop', firstName) || reader.blocks.size > blocksBefore
  const canLeaveLoop = reader.surroundings.canLeaveLoop && !isRecursive
  const otherwise = end === 'else' ? readBody(['endfor'], reader.inner({ canLeaveLoop, isInLoop: true })).body : []
  return { kind: 'for', at, target, items, test, body, otherwise, isRecursive, needsLoop }
}

export function readLoopControl(reader: Reader, { name, at }: Tag): Statement {
  if (!reader.surroundings.canLeaveLoop) reader.reject(at, `"${name}" is outside a loop`, 'move it into a "for"')
  return { kind: name as 'break' | 'continue', at }
}

export function readSet(reader: Reader, { at, readBody }: Tag): Statement {
  const target = readTarget(reader, true)
  if (reader.surroundings.isInLoop) forbidLoopAsTarget(reader, target, at)
  const value = reader.skip('=') ? readTuple(reader) : undefined
  reader.noteSet(namesOf(target))
  if (value) return { kind: 'set', at, target, value }
  const filters = reader.skip('|') ? readFilters(reader) : []
  return { kind: 'capture', at, target, filters, body: readBody(['endset']).body }
}

export function readWith(reader: Reader, { at, readBody }: Tag): Statement {
  const bindings: StatementOf<'with'>['bindings'] = []
  while (!reader.seesClose()) {
    if (bindings.length > 0) reader.expect(',')
    const target = readTarget(reader)
    reader.expect('=')
    bindings.push({ target, value: readExpression(reader) })
  }
  return { kind: 'with', at, bindings, body: readBody(['endwith']).body }
}

export function readFilterBlock(reader: Reader, { at, readBody }: Tag): Statement {
  return { kind: 'filter', at, filters: readFilters(reader), body: readBody(['endfilter']).body }
}

export function readMacro(reader: Reader, tag: Tag): Statement {
  const name = readNewName(reader)
  reader.noteSet([name])
  return { kind: 'macro', at: tag.at, macro: { name, ...readMacroBody(reader, tag, readParameters(reader)) } }
}

export function readCall(reader: Reader, tag: Tag): Statement {
  const parameters = reader.sees('(') ? readParameters(reader) : []
  const call = readExpression(reader)
  if (call.kind !== 'call') reader.reject(call.at, '"call" needs a call of a macro', 'add () after its name')
  const caller = { name: 'caller', ...readMacroBody(reader, tag, parameters) }
  return { kind: 'call', at: call.at, callee: call.callee, args: call.args, caller }
}

function readFilters(reader: Reader): Use[] {
  return reader.within({ isConditional: false }, () => {
    const filters = [readFilter(reader)]
    while (reader.skip('|')) filters.push(readFilter(reader))
    return filters
  })
}

function readParameters(reader: Reader): MacroDefinition['parameters'] {
  const parameters: MacroDefinition['parameters'] = []
  reader.expect('(')
  while (!reader.skip(')')) {
    if (parameters.length > 0) reader.expect(',')
    const { at } = reader.token
    const name = readNewName(reader)
    const fallback = reader.skip('=') ? reader.within(reader.inner(), () => readExpression(reader)) : undefined
    if (parameters.some((one) => one.name === name)) reader.reject(at, `"${name}" is named twice`, 'rename one')
    if (!fallback && parameters.at(-1)?.fallback) {
      reader.reject(at, `"${name}" needs a default`, 'put parameters with defaults last')
    }
    parameters.push({ name, fallback })
  }
  return parameters
}

function readMacroBody(
  reader: Reader,
  tag: Tag,
  parameters: MacroDefinition['parameters'],
): Omit<MacroDefinition, 'name'> {
  const firstName = reader.names.length
  const { body } = tag.readBody([`end${tag.name}`], reader.inner({ canLeaveLoop: false }))
  const specials = ['caller', 'varargs', 'kwargs'].filter(
    (name) => reader.names.includes(name, firstName) && !parameters.some((one) => one.name === name),
  )
  return { parameters, body, specials: new Set(specials) }
}

function forbidLoopAsTarget(reader: Reader, target: Target, at: number): void {
  if (namesOf(target).includes('loop')) reader.reject(at, '"loop" cannot be assigned in a loop', 'choose another name')
}
