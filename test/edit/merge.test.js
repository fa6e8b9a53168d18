import fc from 'fast-check'
import { getStaticTOMLValue, parseTOML } from 'toml-eslint-parser'
import { describe, expect, test } from 'vitest'
import { parse, stringify } from 'yaml'
import { alreadyPresent, applyEdits, replaceEdit } from '../../src/edit/apply-edits.js'
import { generated, write } from '../support/index.js'
import { edited, refused } from './editing.js'

const crlf = (text) => text.replaceAll('\n', '\r\n')
const text = JSON.stringify

/** Rows of a title, the file before, `$content` and the file after. Each is tried with CRLF too. */
function merges(format, rows) {
  test.each(rows)('%s', async (_, before, content, after) => {
    const node = `\n    $merge: ${format}\n    $content: ${content}`
    expect(await edited(before, node)).toBe(after)
    if (before) expect(await edited(crlf(before), node)).toBe(crlf(after))
  })
}

describe('YAML', () => {
  // biome-ignore format: one case a line
  merges('yaml', [
    ['quotes', 'x: 1\n', `{a: "no", b: ['22:22', "plain"], "on": 1, off: yes}`, `x: 1\na: "no"\nb:\n  - '22:22'\n  - "plain"\n"on": 1\noff: yes\n`],
    ['digits', 'x: 1\n', '{mode: 0644, py: 3.10, big: 12345678901234567890}', 'x: 1\nmode: 0644\npy: 3.10\nbig: 12345678901234567890\n'],
    ['tags', 'x: 1\n', '{a: !Ref S, b: [!Ref T, !!str 1], c: !Join [",", [a]], d: !Sub "${v}"}', 'x: 1\na: !Ref S\nb:\n  - !Ref T\n  - !!str "1"\nc: !Join\n  - ","\n  - - a\nd: !Sub a"b\n'],
    ['all of those in a text', 'x: 1\n', text('a: !Ref S\nb: !Join [",", [a]]\nc: 3.10\nd: \'no\'\ne:\n'), 'x: 1\na: !Ref S\nb: !Join [",", [a]]\nc: 3.10\nd: \'no\'\ne:\n'],
    ['block text', 'j:\n    k: 1\n', '\n      j:\n        run: |\n          a\n\n            b\n        why: >-\n          one\n          two\n', 'j:\n    k: 1\n    run: |\n        a\n\n          b\n    why: >-\n        one\n        two\n'],
    ['computed text that YAML 1.1 would retype', 'x: 1\n', `{a: "\${'NO'}", b: "\${'22:22'}", c: "\${'2020-01-01'}", d: "\${'1.2.3'}", "\${'y'}": "\${1}"}`, 'x: 1\na: "NO"\nb: "22:22"\nc: "2020-01-01"\nd: 1.2.3\n"y": 1\n'],
    ['JSON as the text', 'x: 1\n', text('{"a": "b", "c": "no", "d": 1.50}'), 'x: 1\na: b\nc: "no"\nd: 1.50\n'],
    ['values that only look alike', 'a: 3.1\nb: no # why\nc: !Ref X\nd: X\ne: 1.0\n', '{a: 3.10, b: "no", c: X, d: !Ref X, e: 1}', 'a: 3.10\nb: "no" # why\nc: X\nd: !Ref X\ne: 1.0\n'],
    ['an item in other quotes', 'xs:\n  - 22:22\n  - a\n', `{xs: ["22:22", 'a']}`, 'xs:\n  - "22:22"\n  - a\n'],
    ['workflow expressions', 'x: 1\n', '{a: "${{ secrets.T }}", b: "${{ format(\'{0}\', ${v}) }}", c: "${{k: 2}.k}"}', 'x: 1\na: "${{ secrets.T }}"\nb: ${{ format(\'{0}\', a"b) }}\nc: "2"\n'],
    ['a tag in a workflow expression', 'x: 1\n', '{a: "${{ secrets.<%= constant(v) %> }}"}', 'x: 1\na: ${{ secrets.A_B }}\n'],
    ['into brackets', 'xs: [a]\nm: {\n  a: 1,\n}\n', text('xs:\n  - b, c\nm:\n  b: |\n    t\n'), 'xs: [a, "b, c"]\nm: {\n  a: 1,\n  b: "t\\n",\n}\n'],
    ['two levels at the very end', 'x: 1\na:\n  b: 1', '{a: {c: 1}, d: 1}', 'x: 1\na:\n  b: 1\n  c: 1\nd: 1\n'],
    ['a key that is inherited', 'a: &a {k: 1, l: 1}\nb:\n  <<: *a\n', '{b: {k: 1, l: 2}}', 'a: &a {k: 1, l: 1}\nb:\n  <<: *a\n  l: 2\n'],
  ])
})

describe('JSON', () => {
  // biome-ignore format: one case a line
  merges('json', [
    ['digits', '{}\n', '{a: 0.50, b: 12345678901234567890, c: 007, d: "1.0", e: !x}', '{\n  "a": 0.50,\n  "b": 12345678901234567890,\n  "c": "007",\n  "d": "1.0",\n  "e": "!x"\n}\n'],
    ['digits and escapes in a text', '{"n": 12345678901234567891}\n', text('{"n": 12345678901234567890, "s": "\\u00e9"}'), '{"n": 12345678901234567890, "s": "\\u00e9"}\n'],
  ])
})

describe('TOML', () => {
  // biome-ignore format: one case a line
  merges('toml', [
    ['a list and a new table', "# mine\n[project]\nname = 'x'  # keep\ndeps = [\n    \"click\",\n]\n", '{project: {name: x, deps: [rich]}, tool: {lint: {width: 100}}}', "# mine\n[project]\nname = 'x'  # keep\ndeps = [\n    \"click\",\n    \"rich\",\n]\n\n[tool.lint]\nwidth = 100\n"],
    ['a new file', undefined, '{a: 1.50, t: {b: [1], "c.d": {e: true}}, bin: [{n: x}]}', 'a = 1.50\n\n[t]\nb = [1]\n\n[t."c.d"]\ne = true\n\n[[bin]]\nn = "x"\n'],
    ['a key above the first table', '# about a\n[a]\n', '{k: 1}', 'k = 1\n\n# about a\n[a]\n'],
    ['a table beside its kin', '[t.a]\nk = 1\n\n# z\n[z]\n', '{t: {a: {l: 2}, b: {k: 1}}}', '[t.a]\nk = 1\nl = 2\n\n[t.b]\nk = 1\n\n# z\n[z]\n'],
    ['a table that has no header yet', '[t.a]\n', '{t: {k: 1}}', '[t.a]\n\n[t]\nk = 1\n'],
    ['dotted keys', '[t]\na.b = 1 # one\nz = 1\n', '{t: {a: {b: 2, c: {d: 1}}}}', '[t]\na.b = 2 # one\na.c = { d = 1 }\nz = 1\n'],
    ['inline tables', '[deps]\na = { v = "1", f = [] }\n', '{deps: {a: {f: [x], o: true}, b: {v: "2"}}}', '[deps]\na = { v = "1", f = ["x"], o = true }\nb = { v = "2" }\n'],
    ['a list of tables', '[[bin]]\nn = "a"\n\n[z]\n', '{bin: [{n: a}, {n: b}]}', '[[bin]]\nn = "a"\n\n[[bin]]\nn = "b"\n\n[z]\n'],
    ['spellings in a text', '[t]\n', text("[t]\na = 0x1F\nb = 'c:\\d'\nc = { d = 1979-05-27 }\ne = [\n  1, # one\n]\n"), "[t]\na = 0x1F\nb = 'c:\\d'\nc = { d = 1979-05-27 }\ne = [\n  1, # one\n]\n"],
  ])
})

describe('env', () => {
  // biome-ignore format: one case a line
  merges('env', [
    ['a text', '# mine\nPORT=80 # web\nA="1"\n', text('PORT=81\nA=1\n# why\nNEW="a b"\n'), '# mine\nPORT=81 # web\nA="1"\n# why\nNEW="a b"\n'],
    ['a mapping', 'export A=1\nexport A=2\n', '{A: 3.10, B: "$x y", C: "it\'s $x\\n", D: }', 'export A=3.10\nexport A=3.10\nexport B=\'$x y\'\nexport C="it\'s \\$x\\n"\nexport D=\n'],
  ])
})

describe('lines', () => {
  // biome-ignore format: one case a line
  merges('lines', [
    ['a text', 'dist\nlogs \n', text('# built\ndist\n\n# scratch\ntmp\nlogs\ntmp\n'), 'dist\nlogs \n# scratch\ntmp\n'],
    ['a list', undefined, '["*.log", 1.10, "${v}"]', '*.log\n1.10\na"b\n'],
  ])
})

test.each([
  ['$exists: keep', ', $exists: keep', {}],
  ['--skip-existing', '', { skipExisting: true }],
])('with %s it only adds', async (_, more, options) => {
  const node = `{$merge: yaml, $content: {deps: {web: 4, log: 1}, xs: [b], k: {a: 1}}${more}}`
  expect(await edited('deps:\n  web: 5\nxs: [a]\nk: 1\n', node, 'f', options)).toBe(
    'deps:\n  web: 5\n  log: 1\nxs: [a, b]\nk: 1\n',
  )
})

test('merges in a row come to what they would one by one', async () => {
  write({ 'out/f': 'a: 0\n' })
  const spec =
    'tree: {f: {$each: "n in [1, 2]", $merge: yaml, $content: {a: "${n}", xs: ["${n}", 9], m: {"k${n}": 1}}}}'
  expect(await generated(spec)).toEqual({ f: 'a: 2\nxs:\n  - 1\n  - 9\n  - 2\nm:\n  k1: 1\n  k2: 1\n' })
})

// biome-ignore format: one case a line
test.each([
  ['toml', 'a = 1\nb = \n', '{c: 1}', /invalid TOML/, 'f', 2],
  ['toml', '', text('c = '), /\$content to merge is not valid TOML/, 'spec.yml', 3],
  ['toml', '', '{c: null}', /\$content to merge is not valid TOML/, 'spec.yml', 3],
  ['toml', '[t]\n', '{t: 1}', /without rewriting/, 'spec.yml', 3],
  ['env', 'A=1\nB C\n', '{C: 1}', /NAME=value/, 'f', 2],
  ['env', '', '{C: [1]}', /single value/, 'spec.yml', 3],
  ['lines', '', '{C: 1}', /must be a list/, 'spec.yml', 3],
  ['yaml', 'a: 1\na: 2\n', '{c: 1}', /"a" is given twice/, 'f', 2],
  ['yaml', 'a: &a {k: 1}\nb: *a\n', '{b: {l: 1}}', /without rewriting/, 'spec.yml', 3],
])('%s: %j with %s is refused at its place', async (format, before, content, message, file, line) => {
  expect(await refused(before, `{$merge: ${format}, $content: ${content}}`)).toMatchObject({
    message: expect.stringMatching(message),
    file: expect.stringMatching(`${file}$`),
    line,
  })
})

test('gives the deep merge of the data in each format, once and for all, and can take back what it added', () => {
  const key = fc.constantFrom('a', 'b', 'c d', '1', 'no')
  const scalar = fc.constantFrom(1, true, 'x', '', 'two\nlines', 'end\n', '#: y', '1', 'no', '[a, b]')
  const { object } = fc.letrec((tie) => ({
    object: fc.dictionary(
      key,
      fc.oneof({ maxDepth: 3 }, scalar, fc.uniqueArray(scalar, { maxLength: 3 }), tie('object')),
      {
        maxKeys: 3,
        noNullPrototype: true,
      },
    ),
  }))
  const isObject = (value) => value?.constructor === Object
  const deepMerge = (one, other, keeps) => {
    if (Array.isArray(one) && Array.isArray(other)) return [...one, ...other.filter((item) => !one.includes(item))]
    if (!isObject(one) || !isObject(other)) return keeps ? (one ?? other) : other
    return {
      ...one,
      ...Object.fromEntries(Object.entries(other).map(([name, value]) => [name, deepMerge(one[name], value, keeps)])),
    }
  }
  const inline = (value) =>
    isObject(value) ? `{${Object.entries(value).map(([name, one]) => `${text(name)} = ${inline(one)}`)}}` : text(value)
  const toml = (data, style, path = []) => {
    const [tables, pairs] = [true, false].map((wanted) =>
      Object.entries(data).filter(([, one]) => (style > 0 && isObject(one) && Object.keys(one).length > 0) === wanted),
    )
    const lead = style === 2 ? path.map((name) => `${text(name)}.`).join('') : ''
    const header =
      style === 4 && path.length > 0 && pairs.length > 0 ? `[${path.map((name) => text(name)).join('.')}]\n` : ''
    return (
      header +
      pairs.map(([name, one]) => `${lead}${text(name)} = ${inline(one)}\n`).join('') +
      tables.map(([name, one]) => toml(one, style, [...path, name])).join('')
    )
  }
  const formats = {
    json: [(data, style) => text(data, null, style), JSON.parse],
    yaml: [
      (data, style) =>
        stringify(data, { indent: style || 2, collectionStyle: style ? 'any' : 'flow', indentSeq: style === 2 }),
      (source) => parse(source) ?? {},
    ],
    toml: [toml, (source) => JSON.parse(text(getStaticTOMLValue(parseTOML(source))))],
  }
  fc.assert(
    fc.property(
      object,
      object,
      fc.constantFrom(0, 2, 4),
      fc.constantFrom(0, 2, 4),
      fc.boolean(),
      (current, added, style, ownStyle, onlyAdds) => {
        for (const [format, [print, read]] of Object.entries(formats)) {
          const before = Buffer.from(print(current, style))
          const edit = { kind: 'merge', format, content: print(added, ownStyle), onlyAdds }
          let merged
          try {
            merged = applyEdits(before, [edit], 'f')
          } catch (error) {
            // Only a table that is spread over statements cannot be replaced.
            expect([format, style > 0, onlyAdds, error.code]).toEqual(['toml', true, false, 'edit-failed'])
            continue
          }
          expect(read(merged.toString())).toEqual(deepMerge(current, added, onlyAdds))
          expect(applyEdits(merged, [edit], 'f')).toBe(merged)
          const back = read(
            replaceEdit(merged, { ...edit, spared: alreadyPresent(before, edit, 'f') }, undefined, 'f').toString(),
          )
          // A value that holds a # may stay, as that looks like a comment.
          if (onlyAdds && !edit.content.includes('#')) expect(back).toEqual(current)
        }
      },
    ),
    { numRuns: fc.readConfigureGlobal().numRuns * 5 },
  )
})
