import { CONSTANTS } from './expressions.js'
import type { Target } from './nodes.js'
import type { Reader } from './reader.js'

/** What a value is assigned to: a name, several names, or in `set` an attribute of a namespace. */
export function readTarget(reader: Reader, allowsAttributes = false): Target {
  const items = [readOneTarget(reader, allowsAttributes)]
  if (!reader.sees(',')) return items[0] as Target
  while (reader.skip(',') && !reader.seesClose() && !reader.sees(')'))
    items.push(readOneTarget(reader, allowsAttributes))
  return { kind: 'tuple', items }
}

export function readNewName(reader: Reader): string {
  const { at } = reader.token
  const name = reader.expectName()
  return CONSTANTS.has(name) ? reader.reject(at, `nothing can be assigned to ${name}`, 'choose another name') : name
}

export function namesOf(target: Target): string[] {
  if (target.kind === 'tuple') return target.items.flatMap(namesOf)
  return target.kind === 'name' ? [target.name] : []
}

function readOneTarget(reader: Reader, allowsAttributes: boolean): Target {
  if (reader.skip('(')) {
    const inner: Target = reader.sees(')') ? { kind: 'tuple', items: [] } : reader.nested(() => readTarget(reader))
    reader.expect(')')
    return inner
  }
  const name = readNewName(reader)
  if (!allowsAttributes || !reader.skip('.')) return { kind: 'name', name }
  reader.noteRead(name)
  return { kind: 'attribute', owner: name, name: reader.expectName() }
}
