import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { generate } from '../../src/index.js'
import { failure, generated, group, modeOf, ok, read, tree, write } from '../support/index.js'
import { edited } from './editing.js'

describe('$inject', () => {
  test.each([
    ['a\n// (x)\nb\n// (x)\n', '{after: "(x)"}', 'a\n// (x)\n$1 $&\nb\n// (x)\n'],
    ['a\n// (x)\nb\n', '{before: "(x)"}', 'a\n$1 $&\n// (x)\nb\n'],
    ['\ufeffa\n', '{at: start}', '\ufeff$1 $&\na\n'],
    ['a\r\nb\r\n', '{at: end}', 'a\r\nb\r\n$1 $&\r\n'],
    ['a\rb\r', '{after: a}', 'a\r$1 $&\rb\r'],
    ['a', '{at: end}', 'a\n$1 $&'],
    ['$1 $&\n// (x)\n', '{after: "(x)"}', '$1 $&\n// (x)\n$1 $&\n'],
    ['', '{at: end}', '$1 $&\n'],
    ['x $1 $& y\n', '{at: end}', 'x $1 $& y\n$1 $&\n'],
  ])('into %j with %s', async (before, place, after) => {
    expect(await edited(before, `{$content: "$1 $&", $inject: ${place}}`)).toBe(after)
  })

  test('keeps the mode and the encoding of the file', async () => {
    write({ 'out/f': Buffer.from('\ufeffé\r\n', 'utf16le') })
    fs.chmodSync('out/f', 0o600)
    await edited(undefined, '{$content: ü, $inject: {after: é}}')
    expect([fs.readFileSync('out/f', 'utf16le'), modeOf('out/f')]).toEqual(['\ufeffé\r\nü\r\n', '600'])
  })

  test('into a file of the same plan is stable too', async () => {
    const spec =
      'tree:\n  f: {$content: "top\\n"}\n  ./f: {$each: "x in [1, 2]", $content: "${x}", $inject: {at: end}}\n'
    expect(await generated(spec)).toEqual({ f: 'top\n1\n2\n' })
    expect((await generate('./g', { dir: 'out' })).changes).toMatchObject([{ action: 'unchanged' }])
  })

  test.each([
    [{ 'out/f': 'a\n' }, /no line with the marker "gone"/],
    [{}, /does not exist/],
  ])('a missing marker or file is an error', async (files, message) => {
    write(files)
    const before = tree('out')
    expect(await failure(generated('tree:\n  other:\n  f: {$content: x, $inject: {after: gone}}\n'))).toMatchObject({
      line: 3,
      message: expect.stringMatching(message),
    })
    expect(tree('out')).toEqual(before)
  })

  test('several at one marker keep their order, also when the list grows', async () => {
    write({ 'out/f': '// here\nend\n' })
    const spec = 'vars:\n  xs:\ntree:\n  f: {$each: x in xs, $content: "${x}", $inject: {after: here}}\n'
    expect(await generated(spec, { xs: ['a', 'c'] })).toEqual({ f: '// here\na\nc\nend\n' })
    expect(await generated(spec, { xs: ['a', 'b', 'c', 'd'] })).toEqual({ f: '// here\na\nb\nc\nd\nend\n' })
  })

  test('shows in a diff, which writes nothing', () => {
    write({ 'out/f': 'a\n' })
    expect(ok(group('tree:\n  f: {$content: b, $inject: {at: end}}\n'), '-d', 'out', '--diff')).toMatch(
      /^--- a\/f\n\+\+\+ b\/f\n@@ .* @@\n a\n\+b\n/,
    )
    expect(read('out/f')).toBe('a\n')
  })
})

describe('$merge', () => {
  test.each([
    [
      '{\r\n\t// why\r\n\t"z": [1,  2], // two\r\n\t"d": {\r\n\t\t"a": "1" // one\r\n\t}\r\n}\r\n',
      '{d: {b: "${v}"}}',
      '{\r\n\t// why\r\n\t"z": [1,  2], // two\r\n\t"d": {\r\n\t\t"a": "1", // one\r\n\t\t"b": "a\\"b"\r\n\t}\r\n}\r\n',
    ],
    [
      '{\n    "n": 1.0,\n    "xs": ["a"]\n}',
      '{xs: [a, b], o: {k: true}}',
      '{\n    "n": 1.0,\n    "xs": ["a", "b"],\n    "o": {\n        "k": true\n    }\n}',
    ],
    [
      '{\n  "a": 1,\n  "d": {},\n}\n',
      `'{"a": 2, "d": {"x": 1}, "e": null}'`,
      '{\n  "a": 2,\n  "d": {\n    "x": 1\n  },\n  "e": null,\n}\n',
    ],
    [undefined, '{a: 1}', '{\n  "a": 1\n}\n'],
  ])('JSON %j with %s', async (before, content, after) => {
    expect(await edited(before, `{$merge: json, $content: ${content}}`)).toBe(after)
  })

  test.each([
    [
      '# top\nb:   1 # one\nd:\n    x: 007\n\n# tail\nz: [1,2]\n',
      '{b: 2, d: {y: {k: v}}, z: [3]}',
      '# top\nb:   2 # one\nd:\n    x: 007\n    y:\n        k: v\n\n# tail\nz: [1,2, 3]\n',
    ],
    [
      'xs:\r\n- a # first\r\nm: {a: 1}\r\ne: # none',
      '{xs: [b], m: {b: 2}, e: {k: [1]}}',
      'xs:\r\n- a # first\r\n- b\r\nm: {a: 1, b: 2}\r\ne: # none\r\n  k:\r\n  - 1\r\n',
    ],
    ['# only a comment\n', '{a: "1"}', '# only a comment\na: "1"\n'],
  ])('YAML %j with %s', async (before, content, after) => {
    expect(await edited(before, `{$merge: yaml, $content: ${content}}`)).toBe(after)
  })

  test.each([
    ['json', '{\n  "a": 1\n  "b": 2\n}', 3],
    ['json', '[1]', 1],
    ['yaml', 'a: 1\n  b: [\n', 1],
  ])('a %s target %j is refused at its place', async (format, text, line) => {
    write({ 'out/f': text })
    expect(await failure(generated(`tree:\n  other:\n  f: {$merge: ${format}, $content: {c: 1}}\n`))).toMatchObject({
      code: 'edit-failed',
      file: 'f',
      line,
    })
    expect(tree('out')).toEqual({ f: text })
  })
})
