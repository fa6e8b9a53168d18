import fs from 'node:fs'
import path from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { stringify } from 'yaml'
import { TplError } from '../../src/index.js'
import { parseGroup } from '../../src/spec/load.js'
import { parseFullYaml } from '../../src/spec/yaml/full-parser.js'
import { parseSimpleYaml } from '../../src/spec/yaml/simple-parser.js'
import { ROOT, read } from '../support/index.js'

const PIECES = [
  ...[
    'a',
    'b c',
    '${x}',
    '$if',
    '1.10',
    '-1',
    'é',
    '"q"',
    "'s'",
    "''",
    '""',
    '~',
    '&r',
    '*r',
    '!t',
    '<<',
    '#',
    ' # c',
    '\\',
  ],
  ...[
    ':',
    ': ',
    ': ',
    ':\n',
    ':\n  ',
    ':\n    ',
    '\n',
    '\n',
    '\r\n',
    '\n  ',
    '\n    ',
    ' ',
    '- ',
    '\n- ',
    '\n  - ',
    '\t',
  ],
  ...['{', '}', '[', ']', ', ', ',', '{a: b}', '[a, b]', ': |\n  ', ': |-\n    ', '|', '>', '?', '---', '%', '@'],
]
const soup = fc.array(fc.constantFrom(...PIECES), { maxLength: 14 }).map((pieces) => `k: v\nm${pieces.join('')}`)
const scalar = fc
  .array(fc.constantFrom('a', 'b', ' ', '\n', ':', '#', '$', '-', '"', '1', '{'), { maxLength: 6 })
  .map((all) => all.join(''))
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    scalar,
    fc.constant(null),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(scalar, tie('value'), { maxKeys: 3 }),
  ),
}))
const printed = fc
  .tuple(value, fc.constantFrom('any', 'flow'), fc.boolean(), fc.constantFrom('\n', '\r\n'))
  .map(([top, collectionStyle, indentSeq, lineEnd]) =>
    `top:\n${stringify({ top }, { collectionStyle, indentSeq, nullStr: '' }).replace(/^(?=.)/gm, '  ')}`.replaceAll(
      '\n',
      lineEnd,
    ),
  )
const mutated = fc
  .tuple(printed, fc.nat(), fc.constantFrom('', ...PIECES), fc.nat(1))
  .map(([text, at, piece, cut]) => text.slice(0, at % text.length) + piece + text.slice((at % text.length) + cut))

/** An empty value has no place of its own to agree on. */
function comparable(node) {
  return JSON.stringify(node, (_, one) => (one?.kind === 'scalar' && one.text === '' && !one.quoted ? 'nothing' : one))
}

test('whatever the simple reader accepts, it reads as the library does, places included', () => {
  let accepted = 0
  fc.assert(
    fc.property(fc.oneof(soup, printed, mutated), (text) => {
      const simple = parseSimpleYaml(text)
      if (!simple) return
      accepted++
      const problems = []
      expect(comparable(simple)).toBe(comparable(parseFullYaml({ file: 'f', text }, 'invalid-spec', problems)))
      expect(problems).toEqual([])
    }),
    { numRuns: fc.readConfigureGlobal().numRuns * 100 },
  )
  expect(accepted).toBeGreaterThan(1000)
})

test('the simple reader takes every built-in spec that has no anchors', () => {
  const specs = fs
    .readdirSync(path.join(ROOT, 'templates'))
    .map((name) => read(path.join(ROOT, 'templates', name, 'spec.yml')))
  expect(specs.filter((text) => !parseSimpleYaml(text))).toEqual(specs.filter((text) => text.includes('<<: *')))
})

test('any text gives a group or a TplError', async () => {
  const keys = [
    'tree',
    'vars',
    'templates',
    'hooks',
    'after',
    'tests',
    'default',
    'type',
    'choices',
    'min',
    'source',
    'a',
    '$content',
    '$type',
    '$if',
    '$each',
    '$from',
    '$copy',
    '$use',
    '$with',
    '$mode',
    '$inject',
    '$merge',
    'at',
  ]
  const { node } = fc.letrec((tie) => ({
    node: fc.oneof(
      { maxDepth: 4 },
      scalar,
      fc.constantFrom(null, 1, true, 'list', 'dir', '.', '&a'),
      fc.array(tie('node'), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom(...keys), tie('node'), { maxKeys: 3 }),
    ),
  }))
  const specs = fc.oneof(
    soup,
    mutated,
    fc.record({ tree: node, vars: node, templates: node }).map((spec) => stringify(spec)),
  )
  await fc.assert(
    fc.asyncProperty(specs, async (text) => {
      const outcome = await parseGroup({ file: 'f', text }, process.cwd()).catch((error) => error)
      if (!(outcome instanceof TplError)) expect(outcome).toHaveProperty('root')
    }),
    { numRuns: fc.readConfigureGlobal().numRuns * 20 },
  )
})
