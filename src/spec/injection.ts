import { INJECT_FLAGS, type InjectRule } from '../shared/edit-rule.js'
import { type Source, TplError } from '../shared/errors.js'
import { compileRegex } from '../shared/text.js'
import { hasTags } from './tags.js'
import { entriesOf, field, isTrue, textOf, type YamlNode } from './yaml/node.js'

/** The options that each place has no use for. */
const NOT_FOR: Record<string, string[] | undefined> = {
  after: [],
  before: [],
  at: ['regex', 'last', 'indent'],
  into: ['indent'],
  replace: ['sorted'],
}

/** Nothing if it has the wrong shape, which the schema reports. */
export function readInjection(given: YamlNode, source: Source): InjectRule | undefined {
  if (given.kind !== 'map') return undefined
  const refuse = (message: string, offset: number, hint: string): TplError =>
    new TplError('invalid-spec', message, { at: { source, offset }, hint })
  const [place, second] = entriesOf(given).filter(({ key }) => Object.hasOwn(NOT_FOR, key))
  if (!place || second) {
    const message = `"$inject" takes exactly one of ${Object.keys(NOT_FOR).join(', ')}`
    throw refuse(message, second?.offset ?? given.offset, 'for several edits to one file, use $edits')
  }
  const text = textOf(place.value)
  const rule = {
    kind: 'inject',
    ...(place.key === 'at' ? { where: text } : { where: place.key, marker: text }),
  } as InjectRule
  for (const flag of INJECT_FLAGS.filter((one) => isTrue(field(given, one)))) {
    if (NOT_FOR[place.key]?.includes(flag))
      throw refuse(`${flag} does not go with ${place.key}`, given.offset, `remove ${flag}`)
    rule[flag] = true
  }
  const unless = textOf(field(given, 'unless'))
  if (unless !== undefined) rule.unless = unless
  if (rule.regex && text !== undefined && !hasTags(text))
    compileRegex(text, 'm', { source, offset: place.value.offset })
  return rule
}
