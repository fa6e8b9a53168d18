import { expect, test } from 'vitest'
import { readAnswers } from '../../src/foreign/answers.ts'
import { failure, write } from '../support/index.js'
import { thrownBy } from '../template/jinja/support.js'
import { cookiecutter, copier, made } from './templates.js'

const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('')
const MULTIPLIED = `_0: &a0 [x]\n${lines(10, (n) => `_${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`)}`
const SLOW_GLOB = `${'*a'.repeat(14)}*b`

async function refusal(source, values) {
  const error = await failure(made(source, values))
  expect(error.code).toBe('limit')
  return error
}

test.for([
  ['aliases that multiply', MULTIPLIED, /aliases/],
  ['many aliases of a long text', `_a: &a ${'x'.repeat(50_000)}\nb: [${'*a, '.repeat(999)}]`, /aliases/],
  ['many merges', `_a: &a {${lines(500, (n) => ` k${n}: 1,`)} }\n${lines(500, (n) => `_${n}: {<<: *a}`)}`, /aliases/],
  ['a list that holds itself', 'a: &a [*a]', /depth/],
  ['a mapping that merges itself', 'a: &a {<<: *a}', /depth/],
  ['aliases that nest', `_0: &a0 [x]\n${lines(200, (n) => `_${n + 1}: &a${n + 1} [*a${n}]`)}`, /depth/],
  ['deep brackets', `a: ${'['.repeat(9999)}${']'.repeat(9999)}`, /depth/],
  ['deep block lists', `a:\n${'- '.repeat(9999)}x\nb: 1`, /depth/],
  ['a million items', `a: [${'1,'.repeat(1e6)}]`, /memory/],
  ['a slow !include', `!include "${SLOW_GLOB}"`, /pattern ran over the time limit/],
  ['an !include of many groups', `!include "${'(a|'.repeat(7000)}${')'.repeat(7000)}"`, /1,000 groups/],
])('copier.yml with %s is refused', async ([, config, limit]) => {
  const error = await refusal(copier(config, { ['a'.repeat(60)]: '' }))
  expect(error.message).toMatch(limit)
  expect(error.file).toContain('copier.yml')
})

test('ordinary aliases and merges work', async () => {
  const config = 'a: &a {type: yaml, default: &list [1]}\nb: {<<: *a, default: [*list, *list]}'
  expect(await made(copier(config, { 'f.jinja': '{{ a }} {{ b }}' }))).toEqual({ f: '[1] [[1], [1]]' })
})

test('includes count together, in size and in depth', async () => {
  const large = copier('---\n!include a.yml\n'.repeat(40), { 'a.yml': `#${'x'.repeat(2 ** 20)}` })
  expect((await refusal(large)).message).toContain('32 MB')
  const chain = Array.from({ length: 120 }, (_, index) => [`${index}.yml`, `!include ${index + 1}.yml`])
  expect((await refusal(copier('!include 0.yml', Object.fromEntries(chain)))).message).toContain('depth')
})

test('answers have the same limits, wherever they come from', async () => {
  expect((await refusal(copier('a: {type: yaml}'), { a: MULTIPLIED })).message).toContain('aliases')
  expect((await refusal(copier('a: {type: json}'), { a: '['.repeat(999) })).message).toContain('depth')
  const file = '.copier-answers.yml'
  expect(thrownBy(() => readAnswers(file, { file, text: MULTIPLIED }))).toMatchObject({ code: 'limit', file })
})

test('cookiecutter.json is refused with too many values', async () => {
  expect((await refusal(cookiecutter({ a: Array(200_001).fill(1) }))).message).toContain('200,000')
})

test('slow patterns for paths are stopped', async () => {
  const copied = cookiecutter({ _copy_without_render: [SLOW_GLOB] }, { ['a'.repeat(60)]: '' })
  expect((await refusal(copied)).message).toContain('a pattern ran over')
  const skipped = copier(`_skip_if_exists: ["${'**/a/'.repeat(14)}b"]`)
  write({ [`${'a/'.repeat(60)}c`]: '' }, skipped)
  expect((await refusal(skipped)).message).toContain('a pattern ran over')
})
