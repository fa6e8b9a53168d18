import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import { TplError } from '../../src/index.js'
import { groupOfNodes } from '../../src/spec/load.js'
import { parseTemplateFile } from '../../src/template/eta/eta.js'
import { runInSandbox } from '../../src/template/eta/sandbox-route.js'
import { Evaluator } from '../../src/template/evaluator.js'
import { runStep } from '../../src/template/steps.js'
import { generated } from '../support/index.js'
import { expressions, oddities, snippets, templates, values } from './programs.js'

vi.mock('../../src/template/eta/sandbox-route.js', { spy: true })

const asTemplate = (text) => (evaluator, scope) =>
  evaluator.fill(parseTemplateFile({ file: 't.eta', text }), scope, (value) => `«${value}»`)
const asExpression = (text) => (evaluator, scope) => JSON.stringify(evaluator.evaluate({ text }, scope))
const asSnippet = (text) => (evaluator, scope) => evaluator.fillSnippet({ text }, scope)

/** All that a caller can tell of a run, and whether it did without the sandbox. */
async function run(work, given, route = 'fastest') {
  const evaluator = new Evaluator({ clock: '2020-02-03T04:05:06+01:00', seed: 's' }, route)
  const facts = new Set()
  const scope = {
    group: groupOfNodes('g', []),
    values: new Map(Object.entries(given)),
    secrets: new Set(['secret', 'hidden']),
    here(fact, folder = '.') {
      facts.add(`${fact} ${folder}`)
      return fact === 'dirs' ? ['one', 'two'] : fact
    },
  }
  runInSandbox.mockClear()
  const result = await runStep(evaluator, () => {
    evaluator.begin('node')
    return work(evaluator, scope)
  }).catch((error) => {
    if (!(error instanceof TplError)) throw error
    return { message: error.message, line: error.line, hint: error.hint }
  })
  const seen = { result, readSecret: evaluator.readSecret, draws: evaluator.draws.get('node'), facts }
  return { seen, isDirect: runInSandbox.mock.calls.length === 0 }
}

async function expectOneResult(work, given) {
  const { seen, isDirect } = await run(work, given)
  expect(seen).toEqual((await run(work, given, 'engine')).seen)
  return isDirect
}

describe('the direct route and the sandbox give the same bytes, errors, draws and reads', () => {
  test.each([
    ['templates', templates, asTemplate],
    ['expressions', expressions, asExpression],
    ['names with ${…}', snippets, asSnippet],
  ])('for random %s', async (_, programs, as) => {
    const numRuns = fc.readConfigureGlobal().numRuns * 5
    let direct = 0
    await fc.assert(
      fc.asyncProperty(programs, values, async (text, given) => {
        direct += await expectOneResult(as(text), given)
      }),
      { numRuns, unbiased: true },
    )
    expect(direct / numRuns).toBeGreaterThan(0.3)
    expect(direct / numRuns).toBeLessThan(0.95)
  })

  test('at each edge of what is allowed', async () => {
    const xs = ['b', 'a']
    const given = { s: 'aba', n: 1, flag: true, xs, same: xs, o: { k: 'k' }, unset: undefined }
    for (const code of oddities.expressions) {
      await expectOneResult(asExpression(code), given)
      for (const tag of [`<%= ${code} %>`, `<%= json(${code}) %>`, `<% if (false) { %><%= ${code} %><% } %>`]) {
        await expectOneResult(asTemplate(tag), given)
      }
    }
    for (const code of oddities.statements) {
      await expectOneResult(asTemplate(`<% ${code} %>a<%= s %><%= upper(it.s) %><%= json(xs) %>`), given)
      await expectOneResult(asTemplate(`<% for (const y of xs) { %><%= s %><% ${code} %>a<%= y %><% } %>`), given)
    }
  })

  test.each([
    (depth) => `<%= ${'('.repeat(depth)}1${')'.repeat(depth)} %>`,
    (depth) => `<%= json(${'['.repeat(depth)}${']'.repeat(depth)}) %>`,
    (depth) => `<%= ${'xs.map((x) => '.repeat(depth)}x${').join()'.repeat(depth)} %>`,
    (depth) => `${'<% for (const x of xs) { %>'.repeat(depth)}a${'<% } %>'.repeat(depth)}`,
  ])('at any depth, %#', async (nest) => {
    const routes = []
    for (const depth of [5, 12, 19, 36, 38, 100, 5000]) {
      routes.push(await expectOneResult(asTemplate(nest(depth)), { xs: [1] }))
    }
    expect([routes[0], routes.at(-1)]).toEqual([true, false])
  })
})

describe('the direct route', () => {
  const doubling = (first, double) =>
    `<% const a0 = ${first}; ${Array.from({ length: 23 }, (_, n) => `const a${n + 1} = ${double(`a${n}`)};`).join('')} %>`

  test.each([
    ['text that doubles', `${doubling("'ab'", (a) => `${a} + ${a}`)}<%= a23.length %>`, 2 ** 24],
    ['a great deal of code', `<% if (false) { %>${`<%= [${'0,'.repeat(5000)}] %>`.repeat(60)}<% } %><%= 1 %>`, 1],
    ['a long repeat', "<%= 'a'.repeat(9000000).length %>", 9e6],
    ['a wide indent', "<%= indent('a', 9000000).length %>", 9e6 + 1],
    ['a long padding', "<%= ''.padEnd(9000000).length %>", 9e6],
    ['a huge join', "<%= xs.join('-'.repeat(100000)).length %>", 99e5 + 100],
    ['a growing replacement', "<%= 'a'.repeat(3000).replaceAll('a', 'b'.repeat(3000)).length %>", 9e6],
    ['a slow search', "<%= 'a'.repeat(9000).indexOf('a'.repeat(1000)) %>", 0],
    ['loops in loops', `${'<% for (const x of xs) { %>'.repeat(3)}<% }}} %><%= 1 %>`, 1],
    ['callbacks in callbacks', '<%= xs.filter(() => xs.every(() => xs.every(() => true))).length %>', 100],
  ])('leaves %s to the sandbox', async (_, text, result) => {
    const { seen, isDirect } = await run(asTemplate(text), { xs: Array(100).fill(1) })
    expect([seen.result, isDirect]).toEqual([`«${result}»`, false])
  })

  test('does not write out a list that holds another many times over', async () => {
    const stop = () => {
      throw new TplError('limit', 'handed over')
    }
    runInSandbox.mockImplementationOnce(stop)
    const { seen } = await run(asTemplate(`${doubling('[1]', (a) => `[${a}, ${a}, ${a}]`)}<%= json(a23) %>`), {})
    expect(seen.result.message).toBe('handed over')
  })

  test.each([
    ['a getter', Object.defineProperty({}, 'k', { get: () => 1, enumerable: true })],
    ['an inherited key', Object.create({ k: 1 })],
    ['a function', { k: () => 1 }],
  ])('does not read %s', async (_, o) => {
    expect((await run(asExpression('!o.k'), { o })).isDirect).toBe(false)
  })

  test('runs the expressions of a spec', async () => {
    const spec = `vars:
  kind: { default: lib, validate: "kind.length > 2 && !kind.includes(' ')" }
  port: { default: "\${kind === 'app' ? 80 : 0}", when: "['app', 'lib'].includes(kind)" }
  parts: { default: [a, b, _c] }
tree:
  \${part.toUpperCase()}-\${port + 1}:
    $each: part in parts.filter((one) => !one.startsWith('_'))
    $if: part !== 'b' || kind === 'app'
`
    runInSandbox.mockClear()
    expect(await generated(spec)).toEqual({ 'A-1': '' })
    expect(runInSandbox).not.toHaveBeenCalled()
  })
})

test.each(['fastest', 'engine'])('a var may be called "it" on the %s route', async (route) => {
  const { seen } = await run(asSnippet('${name} <%= it.name %>'), { name: 'var', it: { name: 'item' } }, route)
  expect(seen.result).toBe('var item')
})
