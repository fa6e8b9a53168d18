import fc from 'fast-check'
import { expect, test } from 'vitest'
import { applyEdits } from '../../src/edit/apply-edits.js'
import { withPeers } from '../../src/shared/edit-rule.js'
import { group, json, ok, read, write } from '../support/index.js'

const FILE = `import a from 'a'\n\nconst l = [\n  n5,\n]\nfunction f() {\n  // m\n  add(n3)\n}\n${'// filler\n'.repeat(60)}`
const RULES = [
  { where: 'after', marker: '// m' },
  { where: 'before', marker: '// m' },
  { where: 'start' },
  { where: 'end' },
  { where: 'before', marker: '^import .*', regex: true },
  { where: 'into', marker: 'l = [' },
]

test('many injections at once give the bytes and notes that they give one by one', () => {
  const kind = fc.record({
    rule: fc.constantFrom(...RULES),
    shape: fc.constantFrom('add(X)', 'X: {\n  a: 1,\n}', "import X from 'x'", '[X]'),
    sorted: fc.boolean(),
    indent: fc.boolean(),
  })
  const kinds = fc.array(kind, { minLength: 1, maxLength: 2 })
  const names = fc.array(fc.nat(120), { minLength: 25, maxLength: 40 })
  const text = fc.constantFrom(FILE, FILE.trimEnd(), FILE.replaceAll('\n', '\r\n'))
  fc.assert(
    fc.property(kinds, names, text, (kinds, names, text) => {
      const edits = withPeers(
        kinds.flatMap(({ rule, shape, ...flags }) => {
          const contents = names.map((name) => shape.replace('X', `n${name}`))
          const keepsOrder = rule.where === 'after' || rule.where === 'start'
          return contents.map((content, index) => ({
            kind: 'inject',
            ...rule,
            ...flags,
            content,
            follows: keepsOrder ? contents[index - 1] : undefined,
          }))
        }),
      )
      const [atOnce, oneByOne] = [[edits], edits.map((edit) => [edit])].map((batches) => {
        const notes = []
        const bytes = batches.reduce((some, batch) => applyEdits(some, batch, 'f.ts', (note) => notes.push(note)), text)
        return [String(bytes), notes]
      })
      expect(atOnce).toEqual(oneByOne)
    }),
    { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 2) },
  )
})

test.each([
  ['{after: "// m", indent: true}', 'add(${x})'],
  ['{before: "// m", sorted: true}', 'add(${x})'],
  ['{into: "l = ["}', 'add(${x})'],
  ['{replace: "// m"}', 'add(${x})\\n  // m'],
])('an update that changes and drops many injections with %s gives what a new project has', (rule, content) => {
  const run = (word, count, ...args) => {
    const edit = `{$each: x in l, $inject: ${rule}, $content: "${content.replace('add', word)}"}`
    group(`vars: {l: {type: list}}\ntree: {f.ts: {$edits: [${edit}]}}\n`)
    ok(...args, `l=[${Array.from({ length: count }, (_, index) => `v${index + 100}`)}]`)
  }
  write({ 'old/f.ts': FILE, 'new/f.ts': FILE })
  run('one', 80, './g', '--track', '-d', 'old')
  run('two', 40, 'update', '-d', 'old')
  run('two', 40, './g', '-d', 'new')
  expect(read('old/f.ts')).toBe(read('new/f.ts'))
  expect(json('status', '-d', 'old').edited).toBe(false)
})

test('a long marker that nearly matches everywhere is not found, and does not outlast the time limit', () => {
  const half = 'a'.repeat(100_000)
  write({ 'out/f': `${'a'.repeat(3_000_000)}\n` })
  const source = group(`tree: {f: {$inject: {after: ${half}b${half}}, $content: x}}`)
  expect(json(source, '-d', 'out').error.code).toBe('edit-failed')
})
