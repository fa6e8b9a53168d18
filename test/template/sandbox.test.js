import { expect, test } from 'vitest'
import { failure, generated, rendered } from '../support/index.js'

test('template code finds nothing of the machine', async () => {
  const probes = [
    'typeof process',
    'typeof require',
    'typeof fetch',
    'typeof std',
    'typeof os',
    'upper.constructor("return typeof process")()',
    'typeof this.process',
  ]
  expect(await rendered(probes.map((probe) => `<%= ${probe} %>`).join())).toBe(probes.map(() => 'undefined').join())
})

test('one template cannot leave anything for the next', async () => {
  const places = [
    'globalThis',
    'Object.prototype',
    'Array.prototype',
    'upper',
    'Date',
    'Math',
    'it',
    'xs',
    'arguments.callee',
    'arguments.callee.prototype',
    'Object.getPrototypeOf([].values())',
    'Object.getPrototypeOf(function* () {})',
    'Object.prototype.toString',
    '__helpers',
  ]
  const template = `<% for (const place of [${places}]) { %><%= place.leak ?? "-" %><% try { place.leak = "X" } catch {} } %><%= typeof loose %><% loose = 1 %>`
  const out = await generated(
    'vars:\n  xs: {default: [1]}\ntree:\n  a: {$content: t.eta}\n  b: {$content: t.eta}\n',
    {},
    { 't.eta': template },
  )
  expect(out.a).toBe(`${'-'.repeat(places.length)}undefined`)
  expect(out.b).toBe(out.a)
})

test('code that closes its wrapper keeps no state either', async () => {
  const template =
    '<% }}, (() => { let count = 0; return function (it, helpers, put) { put(0, ++count) } })() ?? function () {{ %>'
  expect(await generated('tree:\n  a: {$content: t.eta}\n  b: {$content: t.eta}\n', {}, { 't.eta': template })).toEqual(
    { a: '1', b: '1' },
  )
})

test('ordinary JavaScript works on the frozen built-ins', async () => {
  const code =
    'const counts = {}; counts.constructor = 1; class Own extends Error { constructor() { super(); this.name = "Own" } }'
  const template = `<% ${code} %><%= [counts.constructor, new Own().name, xs.sort().join(""), new Date(0).toISOString(), new Date() instanceof Date] %>`
  expect(await rendered(template, { xs: [2, 1] })).toBe('1,Own,12,1970-01-01T00:00:00.000Z,true')
})

test.each([
  ['const f = () => f(); f()', /calls itself|stack limit/],
  ['const all = []; for (;;) all.push("x".repeat(1e7) + all.length)', /memory limit/],
  ['indent("a", 1e9)', /memory limit/],
  ['JSON.parse("[".repeat(1e6))', /calls itself|stack/],
])('%s is stopped, and the next template runs', async (code, message) => {
  expect((await failure(rendered(`<% ${code} %>`))).message).toMatch(message)
  expect(await rendered('<%= Math.max(1, 2) %>')).toBe('2')
})
