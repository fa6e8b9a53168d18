import { expect, test } from 'vitest'
import { failure, group, json, rendered } from '../support/index.js'

test.for([
  ['too many tags', '<%= a %>'.repeat(600_000)],
  ['a case helper on a huge text', "<%= camel('a '.repeat(3e6)) %>"],
  ['an indent of a huge text', "<%= indent('a\\n'.repeat(1e3), 1e6) %>"],
  ['deep and wide JSON', '<% let v = Array(3e5).fill(1); for (let i = 0; i < 99; i++) v = [v] %><%= json(v, 10) %>'],
])('Eta with %s stops at the memory limit', async ([, template]) => {
  expect((await failure(rendered(template, { a: 'x' }))).message).toContain('memory limit')
})

test('an error in a long line that nearly matches everywhere is placed without a stall', () => {
  const half = 'a'.repeat(100_000)
  const source = group(`tree:\n  f:\n    $content: |\n      ${'a'.repeat(3_000_000)}\n      ${half}<%= f( %>${half}\n`)
  expect(json(source, '-d', 'out').error).toMatchObject({ line: 5 })
})
