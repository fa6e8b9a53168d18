import { expect, test } from 'vitest'
import { failure, rendered } from '../support/index.js'

test.for([
  ['too many tags', '<%= a %>'.repeat(600_000)],
  ['a case helper on a huge text', "<%= camel('a '.repeat(3e6)) %>"],
  ['an indent of a huge text', "<%= indent('a\\n'.repeat(1e3), 1e6) %>"],
  ['deep and wide JSON', '<% let v = Array(3e5).fill(1); for (let i = 0; i < 99; i++) v = [v] %><%= json(v, 10) %>'],
])('Eta with %s stops at the memory limit', async ([, template]) => {
  expect((await failure(rendered(template, { a: 'x' }))).message).toContain('memory limit')
})
