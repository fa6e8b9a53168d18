import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { applyEdits, replaceEdit } from '../../src/edit/apply-edits.js'
import { mergeFile } from '../../src/edit/three-way/merge-file.js'
import { formatTree, generate, parseTree, TplError } from '../../src/index.js'
import { parseAssignments } from '../../src/spec/arguments.js'
import { readValueFile } from '../../src/spec/given.js'
import { parseGroup } from '../../src/spec/load.js'
import { readGenerations } from '../../src/update/record/read.js'
import { refused } from '../edit/editing.js'
import { failure, group, ok, read, tpl, tree, write } from '../support/index.js'

/** A valid text cut into pieces, of which some are lost, doubled or swapped. */
function damaged(text) {
  const at = fc.nat(text.length)
  const cut = fc.tuple(at, at, at, fc.constantFrom(0, 1, 1, 2)).map(([one, other, to, copies]) => (some) => {
    const [start, end] = [Math.min(one, other), Math.max(one, other)]
    const rest = some.slice(0, start) + some.slice(end)
    return rest.slice(0, to) + some.slice(start, end).repeat(copies) + rest.slice(to)
  })
  const shuffled = (pieces) => fc.shuffledSubarray(pieces).map((some) => some.join(''))
  return fc.oneof(
    at.map((end) => text.slice(0, end)),
    fc.array(cut, { minLength: 1, maxLength: 3 }).map((cuts) => cuts.reduce((some, one) => one(some), text)),
    shuffled(text.split(/(?<=\n)/)),
    shuffled(text.match(/\w+|\W/g)),
  )
}

/** The parser must take the valid text, and give a result or a TplError for each damaged one. */
async function survives(valid, parse) {
  await parse(valid)
  await fc.assert(
    fc.asyncProperty(damaged(valid), async (text) => {
      try {
        await parse(text)
      } catch (error) {
        // A short text is over no limit, so that would be a stack overflow in disguise.
        if (!(error instanceof TplError) || error.code === 'limit') throw error
      }
    }),
  )
}

const FILES = {
  'a.json': '// c\n{\n  "a": [1, {"b": null}, "x\\n"],\n  "c": {"d": true, /* e */ "f": -1.5e3,}\n}\n',
  'a.yaml': 'a: &a {b: [1, "x"], ? c}\n# c\nd:\n  <<: *a\n  e: |\n    text\n  f:\n  - !t g\n  - h: *a\n  - - i\n',
  'a.toml':
    'a.b = 1 # c\nl = [1, {x = "y"}]\n\n[t."u v"]\nd = 2020-01-01\ns = """\nx"""\n\n[[r]]\nk = 1\n[r.s]\nz = 0x1\n',
  'a.env': '# c\nexport A=1\nB="x\\"\ny" # c\nC=\'z\'\nD\n',
  'a.ini': 'top = 1\n; c\n[a]\nb: 2\nl =\n  x\n  y\n\n[c]\nd = 3\n',
  'requirements.txt': '-r base.txt\na[b]>=1 ; python_version < "3"\nc==2 \\\n  --hash=x # c\ngit+https://h/r#egg=d\n',
  '.gitignore': '# c\n/a\n!b\n\n*.c\n',
}
const CODE =
  'import a from \'a\'\n/* [ */\nconst l = [\n  { b: `${c}` }, // d\n  /[x]/,\n  f<A, B>("]"),\n]\n// m\nadd(a)\n'
const SPEC = `name: g
vars:
  a: {type: int, default: 1, choices: [1, 2]}
  l: {default: &l [x, "y"]}
tree:
  src/:
    \${a}.ts: {$each: x in l, $if: !a, $mode: 755}
    b.json: {$merge: json, $content: {k: *l}}
    c:
      $inject: {after: m, regex: true}
      $content: |
        text
hooks: {after: [[echo, a]]}
`
const NOTATIONS = 'diagram indent paths json json-flat json-paths json-segments oneline shorthand dirtt spec markdown'

describe('a damaged input gives a result or a TplError', () => {
  test.each([
    ['json', 'a.json'],
    ['yaml', 'a.yaml'],
    ['toml', 'a.toml'],
    ['env', 'a.env'],
    ['lines', '.gitignore'],
  ])('$merge: %s', async (format, file) => {
    const mergeAndTakeBack = (text, content) => {
      const edit = { kind: 'merge', format, content, spared: [] }
      replaceEdit(applyEdits(text, [edit], file), edit, undefined, file)
    }
    await survives(FILES[file], (text) => mergeAndTakeBack(text, FILES[file]))
    await survives(FILES[file], (text) => mergeAndTakeBack(FILES[file], text))
  })

  test.each(Object.entries(FILES))('the three-way merge of %s', (file, base) =>
    survives(base, (ours) => mergeFile(file, { ours, base, theirs: base.replace(/[1b]/g, '7') })),
  )

  test.each([
    { where: 'into', marker: 'l = [', content: 'g(1), "h"' },
    { where: 'after', marker: '// m', content: 'add(b)' },
    { where: 'before', marker: '^import', regex: true, content: "import b from 'b'" },
    { where: 'replace', marker: '// m', content: 'add(b)\n// m' },
  ])('$inject: $where', async (rule) => {
    const injectAndTakeBack = (text, content) => {
      const edit = { kind: 'inject', ...rule, content, sorted: true, indent: true, spared: [] }
      replaceEdit(applyEdits(text, [edit], 'a.ts'), edit, undefined, 'a.ts')
    }
    await survives(CODE, (text) => injectAndTakeBack(text, rule.content))
    await survives(rule.content, (content) => injectAndTakeBack(CODE, content))
  })

  test.each(NOTATIONS.split(' '))('a tree as %s', async (notation) => {
    const given = await parseTree('{"app": {"a b.ts": "x\\n", "src": {"c.py": null, "d": {}}}, "e.md": "# e\\n"}')
    const valid = await formatTree(given, notation)
    await survives(valid, (text) => parseTree(text, { from: notation }))
    await survives(valid, (text) => parseTree(text, { fill: notation === 'markdown' }))
  })

  test('spec.yml', () => survives(SPEC, (text) => parseGroup({ file: 'spec.yml', text }, process.cwd())))

  test('values in arguments', () =>
    survives('a=1,b=\'x, y\',l=[a,["b]"],c],d=[id].ts', (text) => parseAssignments([text])))

  test.each(['a.json', 'a.yaml'])('values in %s', (file) =>
    survives(FILES[file], (text) => {
      write({ [file]: text })
      return readValueFile(file)
    }),
  )

  test('each file of a tracking record', async () => {
    write({ 'out/b.json': '{}' })
    const spec = 'vars: {a: {default: [1]}}\ntree:\n  a: {$content: x}\n  b.json: {$merge: json, $content: {k: [1]}}\n'
    await generate(group(spec), { dir: 'out', track: true })
    const files = Object.entries(tree('out/.tpl/generations')).filter(([name]) => /(?:\.json|[\da-f]{16})$/.test(name))
    for (const [name, valid] of files) {
      await survives(valid, (text) => {
        write({ [name]: text }, 'out/.tpl/generations')
        return readGenerations(`${process.cwd()}/out`)
      })
      write({ [name]: valid }, 'out/.tpl/generations')
    }
  })
})

const nested = (open, close, inside = '') => open.repeat(20_000) + inside + close.repeat(20_000)
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n')
const ALIASES = `a0: &a0 []\n${lines(10, (level) => `a${level + 1}: &a${level + 1} [${Array(9).fill(`*a${level}`)}]`)}\n`
const LONG_ALIASES = `s: &s ${'x'.repeat(100_000)}\nl: [${Array(400).fill('*s')}]\n`

describe('a refusal names its limit', () => {
  const OVERSIZED = [
    ['deep', 'json', `{"a": ${nested('[', ']')}}`, /depth limit of 100/],
    ['wide', 'json', `{"a": [${'1,'.repeat(400_000)}1]}`, /400,000 keys and values/],
    ['deep', 'yaml', `a: ${'['.repeat(200)}${']'.repeat(200)}`, /depth limit of 100/],
    ['multiplying', 'yaml', ALIASES, /1,000,000 values/],
    ['repeating', 'yaml', LONG_ALIASES, /32 MB/],
    ['wide', 'yaml', `a: [${'1,'.repeat(400_000)}1]`, /750,000 YAML tokens/],
    ['deep', 'toml', `a = ${nested('[', ']')}`, /depth limit of 100/],
    ['dotted', 'toml', `${'a.'.repeat(20_000)}a = 1`, /depth limit of 100/],
    ['wide', 'toml', `a = [${'1,'.repeat(100_000)}1]`, /100,000 TOML tokens/],
    ['long', 'env', 'A=1\n'.repeat(400_001), /400,000 lines/],
  ].map(([kind, format, text, message]) => ({ kind, format, text, message }))

  test.each(OVERSIZED)('$kind $format, in the file or in the content', async ({ format, text, message }) => {
    const limit = { code: 'limit', message: expect.stringMatching(message) }
    expect(await refused(text, `{$merge: ${format}, $content: {z: 1}}`)).toMatchObject({ ...limit, file: 'f' })
    const source = group(`tree:\n  new: {$merge: ${format}, $content: t.eta}\n`, { 't.eta': text })
    expect(await failure(generate(source, { dir: 'out' }))).toMatchObject({ ...limit, line: 2 })
  })

  test('too many lines to inject into', async () => {
    const error = await refused('\n'.repeat(1_000_001), '{$inject: {at: end}, $content: x}')
    expect(error.message).toMatch(/1,000,000 lines/)
  })

  const holdsItself = {}
  holdsItself.self = holdsItself
  test.each([
    ['holds itself', () => holdsItself, /depth limit of 100/],
    ['is deep', () => JSON.parse(nested('[', ']')), /depth limit of 100/],
    ['multiplies', () => Array.from({ length: 40 }).reduce((inner) => [inner, inner], []), /1,000,000 values/],
  ])('a value of the API that %s', async (_, make, message) => {
    const generating = generate(group('vars: {a: }\ntree: {f: }\n'), { dir: 'out', values: { a: make() } })
    expect((await failure(generating)).message).toMatch(message)
  })

  test('a tree of the API that holds itself', async () => {
    const folder = { name: 'a', type: 'dir', children: [] }
    folder.children.push(folder)
    expect((await failure(formatTree(folder, 'json'))).message).toMatch(/depth limit of 100/)
  })

  test.each([
    ['v.json', `// c\n{"l": ${nested('[', ']')}}`, /depth limit of 100/],
    ['v.yaml', LONG_ALIASES, /32 MB/],
    ['names.yaml', lines(10_001, (index) => `k${index}: 1`), /10,000 names/],
  ])('the values in %s', (file, text, message) => {
    write({ [file]: text })
    expect(tpl(group('vars: {s: {default: x}, l: }\ntree: {f: }\n'), '--values', file).stderr).toMatch(message)
  })

  test.each(
    [
      ['json', nested('[', ']'), /depth limit of 100/],
      ['paths', 'a\n'.repeat(400_001), /400,000 lines/],
      ['oneline', 'a '.repeat(700_000), /200,000 nodes/],
    ].map(([from, text, message]) => ({ from, text, message })),
  )('a tree as $from', async ({ from, text, message }) => {
    expect((await failure(parseTree(text, { from }))).message).toMatch(message)
  })

  test('XML includes that multiply', () => {
    const includes = (file) => `<dirtt>${`<include href="${file}"/>`.repeat(10)}</dirtt>`
    write({ 'a.xml': includes('b.xml'), 'b.xml': includes('c.xml'), 'c.xml': `<dirtt>${' '.repeat(1e6)}</dirtt>` })
    expect(tpl('convert', 'a.xml', '--to', 'paths').stderr).toMatch(/32 MB/)
  })

  test('a deep value in a record counts as damage', () => {
    ok(group('vars: {a: }\ntree: {f: }\n'), 'a=word', '--track', '-d', 'out')
    const file = 'out/.tpl/generations/g.json'
    write({ [file]: read(file).replace('"word"', nested('[', ']')) })
    expect(tpl('status', '-d', 'out').stderr).toMatch(/record is damaged/)
  })
})

test.each(
  [
    ['a.json', `{"deep": ${nested('[', ']')},\n"a": 1}\n`],
    ['a.toml', `deep = ${nested('[', ']')}\na = 1\n`],
    ['a.yaml', 'self: &s [*s]\na: 1\n'],
    ['b.yaml', `${ALIASES}a: 1\n`],
  ].map(([file, base]) => ({ file, base })),
)('$file is over a limit, and so is merged by lines', async ({ file, base }) => {
  const [ours, theirs] = ['2', '3'].map((value) => base.replace(/1(?=\}?\n$)/, value))
  expect(await mergeFile(file, { ours, base, theirs })).toMatchObject({ method: 'lines', hasConflicts: true })
})
