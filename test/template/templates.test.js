import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { TplError } from '../../src/index.js'
import { groupOfNodes } from '../../src/spec/load.js'
import { parseTemplateFile } from '../../src/template/eta/eta.js'
import { findSimpleSpans, findSpansWithEta } from '../../src/template/eta/spans.js'
import { Evaluator } from '../../src/template/evaluator.js'
import { parseMako } from '../../src/template/mako/mako.js'
import { emptyScope, extendScope } from '../../src/template/scope.js'
import { parseSnippet } from '../../src/template/snippets.js'
import { runStep } from '../../src/template/steps.js'
import { failure, generated, rendered, write } from '../support/index.js'

describe('Eta for source code', () => {
  test.each([
    ['<%= a %>|<%= it.a %>|<%~ a %>', '<&">|<&">|<&">'],
    ['<%= n %>\n<%= n %>\n', '1\n1\n'],
    ['a\n  <% if (n) { %>  \nb\n<% } %>\nc', 'a\nb\nc'],
    ['<% if (n) { %> <% if (n) { %>\nb\n<% } %><% } %>', 'b\n'],
    ['a <% if (n) { %>b<% } %>\nc\n', 'a b\nc\n'],
    ['<% if (!n) { %>\na\n<% } %>\n<% else { %>\nb\n<% } %>\n', 'b\n'],
    ['a\r\n<% if (n) { %>\r\nb\n<% } %>\r\n<%= n %>\r\n', 'a\r\nb\n1\r\n'],
    ['\ufeff<% if (n) { %>\na<% } %>', '\ufeffa'],
    ['<% if (n) { -%>\n\na\n<% } -%>\nb <%_ /* c */ _%> d', '\na\nbd'],
    ["${a} ${{ x }} \\n ' ` \0", "${a} ${{ x }} \\n ' ` \0"],
    ['<%= "<%" %> <%= "%>" %>', '<% %>'],
    ['a\r<% if (n) { %>\rb\r<% } %>\r', 'a\rb\r'],
    ['<% if (!n) %>a<%= n %>', '1'],
    ['<% for (const x of [1, 2]) { // each\n%><%= x; %><% } %>', '12'],
  ])('%j', async (template, text) => {
    expect(await rendered(template, { a: '<&">', n: 1 })).toBe(text)
  })

  test('a UTF-16 template gives a UTF-16 file', async () => {
    const wide = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')
    expect(await rendered(wide('é <%= a %>\r\n'), { a: 1 })).toEqual(wide('é 1\r\n'))
  })

  test('a value is never rendered again', async () => {
    const a = '<%= 1 + 1 %> ${a} $& \ud83d\ude00'
    expect(await rendered('<%= a %><% if (a) { %><%= a %><% } %>', { a })).toBe(a + a)
  })

  test.each(['output', 'layout', 'block', 'options', 'package', 'private', 'title', 'include'])(
    'a var may be called %s',
    async (name) => {
      expect(await rendered(`<% if (${name}) { %><%= ${name} %><% } %>`, { [name]: 'mine' })).toBe('mine')
    },
  )

  test.each([
    ['a\n<%= nmae %>', 2, /unknown name "nmae"/, /did you mean "name"/],
    ['a\n\n<%= it.nmae %>', 3, /"it.nmae" is undefined/, /did you mean "name"/],
    ['<% if (layout) { %><% } %>', 1, /unknown name "layout"/, /declare it/],
    ['\n<%= title %>', 2, /is a function/, /declare a var/],
    ['<%= ({}) %>', 1, /not text/, /json/],
    ['<%= name %>\n<%= upper(it.x) %>', 2, /upper\(\) got an undefined/, /./],
    ['a\r\n<%\r\nconst x = null\r\nx.y\r\n%>', 4, /template failed/, /./],
    ['\n<% throw new Error("no") %>', 2, /failed: no/, /./],
    ['<%= name %>\n<% throw "no" %>', 2, /failed: no/, /./],
    ['\n\n<% if (name { %>\n<% } %>', 3, /syntax error/, /JavaScript/],
    ['\n<%= name', 2, /unclosed tag/, /close it/],
    ['\n<%- name %>', 2, /prints nothing/, /<%= name %>/],
    ["<% // it's %>\nlost 'text' <% ; %>", 1, /swallows/, /\/\* \*\//],
    ["\n<%= name.replace(/'/, 1) %>", 2, /unclosed string/, /regular expression/],
    ['\n<%= include("gone") %>', 2, /no template "gone"/, /./],
  ])('%j fails on line %i', async (template, line, message, hint) => {
    expect(await failure(rendered(template, { name: 'x' }))).toMatchObject({
      file: expect.stringMatching(/t\.eta$/),
      line,
      message: expect.stringMatching(message),
      hint: expect.stringMatching(hint),
    })
  })
})

test.each([
  ['camel(a)', 'userCard2'],
  ['pascal(a)', 'UserCard2'],
  ['kebab(a)', 'user-card-2'],
  ['snake(a)', 'user_card_2'],
  ['constant(a)', 'USER_CARD_2'],
  ['title(a)', 'User Card 2'],
  ['upper(a)', 'USER CARD 2'],
  ['lower("AB")', 'ab'],
  ['plural("category")', 'categories'],
  ['json(a)', '"user card 2"'],
  ['json([1], 1)', '[\n 1\n]'],
  ['json(null)', 'null'],
  ['indent("a\\n\\nb", 4)', '    a\n\n    b'],
  ['indent("a", "# ")', '# a'],
])('the helper call %s', async (code, text) => {
  expect(await rendered(`<%= ${code} %>`, { a: 'user card 2' })).toBe(text)
})

test('date and uuid give today and fresh ids', async () => {
  const [today, year, one, two] = (
    await rendered('<%= date() %> <%= date("YYYY") %> <%= uuid() %> <%= uuid() %>')
  ).split(' ')
  expect(Math.abs(Date.parse(today) - Date.now())).toBeLessThan(2 * 86_400_000)
  expect(year).toBe(today.slice(0, 4))
  expect(one).toMatch(/^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$/)
  expect(new Set([one, two, await rendered('<%= uuid() %>')]).size).toBe(3)
})

describe('include', () => {
  test('reads templates of the group, with the vars and any more data', async () => {
    const files = { 'parts/a.eta': 'a<%= n %><%= include("./b", { m: 2 }) %>', 'parts/b.eta': '\ufeffb<%= n + m %>' }
    expect(await rendered('[<%= include("parts/a") %>]', { n: 1 }, files)).toBe('[a1b3]')
  })

  test('reports an error at its place in the included file', async () => {
    const error = await failure(rendered('<%= include("a") %>', {}, { 'a.eta': '\n\n<%= gone %>' }))
    expect(error).toMatchObject({ file: expect.stringMatching(/a\.eta$/), line: 3 })
  })

  test.each(['../private', 'linked'])('cannot read %s', async (name) => {
    write({ 'private.eta': 'private', 'g/linked.eta': { link: '../private.eta' } })
    expect((await failure(rendered(`<%= include("${name}") %>`))).code).toBe('unsafe-path')
  })

  test('of itself ends at a limit', async () => {
    expect((await failure(rendered('<%= include("t") %>'))).code).toBe('limit')
  })
})

describe('${…}', () => {
  test('is any expression in names, and only a declared var in inline content', async () => {
    const spec =
      'vars:\n  a:\n  my-var:\ntree:\n  ${pascal(a)}-${ {x: "}"}.x }-$${a}-${my-var}:\n    $content: "${a} ${HOME} $${a} ${a + 1} ${my-var} <%= upper(a) %>"\n'.replace(
        '${pascal(a)}-${ {x: "}"}.x }-$${a}-${my-var}',
        (key) => `'${key}'`,
      )
    expect(await generated(spec, { a: 'x', 'my-var': 2 })).toEqual({ 'X-}-${a}-2': 'x ${HOME} ${a} ${a + 1} 2 X' })
  })

  test('fails at its place in the spec', async () => {
    expect(await failure(generated('tree:\n  a:\n    x-${gone}:\n'))).toMatchObject({ line: 3, column: 9 })
  })
})

test('scopes hide a var from templates that do not share one', async () => {
  const spec = (node) =>
    `vars:\n  a: {default: 1, scopes: [x]}\n  b: {default: 2, scopes: [$all]}\ntemplates:\n  in: {scopes: [x, y]}\n  out:\ntree:\n  f\${a}: {$content: "&${node}"}\n`
  const files = { 'in.eta': '<%= a %><%= b %>', 'out.eta': '<%= b %><%= a %>' }
  expect(await generated(spec('in'), {}, files)).toEqual({ f1: '12' })
  expect((await failure(generated(spec('out'), {}, files))).hint).toContain('scope x')
})

describe('Mako', () => {
  const mako = (template, values) => rendered(template, values, {}, 't.mako')

  test('vars, comment lines and line joins', async () => {
    const template = '## gone\n  ## gone\r\n${a} ${ b } ${xs} $a ## kept\none \\\ntwo 100%\n'
    expect(await mako(template, { a: true, b: 'x', xs: ['a', "it's", 1, false] })).toBe(
      `True x ['a', "it's", 1, False] $a ## kept\none two 100%\n`,
    )
  })

  test.each(['% if a:', '${a.upper()}', '${a | h}', '<% x = 1 %>', '<%include file="x"/>'])(
    '%s names its line and the Eta form',
    async (construct) => {
      expect(await failure(mako(`text\n${construct}\n`, { a: 1 }))).toMatchObject({
        line: 2,
        hint: expect.stringContaining('<%'),
      })
    },
  )

  test('an unknown var is an error', async () => {
    expect(await failure(mako('\n${gone}', {}))).toMatchObject({ line: 2, message: 'unknown name "gone"' })
  })
})

describe('properties', () => {
  function fill(parse, values) {
    const evaluator = new Evaluator({ clock: '2020-02-03T04:05:06+01:00', seed: 's' })
    const scope = extendScope(emptyScope(groupOfNodes('g', [])), Object.entries(values), false)
    return runStep(evaluator, () => {
      evaluator.begin('node')
      return evaluator.fill(parse(), scope)
    }).catch((error) => {
      expect(error).toBeInstanceOf(TplError)
      return { message: error.message, line: error.line }
    })
  }

  test('simple tags are found where Eta finds them', () => {
    const noise = fc.constantFrom(...'<%>-_=~ \n\r\t\u00a0\u2028\ufeff\'"`\\/*', '<%', '%>', '<%%', '/*', '*/')
    const piece = fc.oneof({ arbitrary: fc.constantFrom('a', ' ', '-', '"\'"', "'/*'", ' / '), weight: 4 }, noise)
    const some = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join(''))
    const tag = fc.tuple(some, fc.constantFrom('<%', '<%=', '<%- ', '<%_ ~'), some, fc.constantFrom('%>', '-%>', '_%>'))
    const numRuns = fc.readConfigureGlobal().numRuns * 50
    let simple = 0
    fc.assert(
      fc.property(fc.array(tag, { minLength: 1, maxLength: 3 }), (tags) => {
        const text = tags.flat().join('')
        const spans = findSimpleSpans(text)
        if (!spans) return
        simple++
        expect(spans).toEqual(findSpansWithEta(text, () => undefined))
      }),
      { numRuns },
    )
    expect(simple / numRuns).toBeGreaterThan(0.5)
  })

  test('any text gives a result or a TplError, in each kind of template', async () => {
    const pieces = fc.constantFrom(
      '<%',
      '<%=',
      '<%-',
      '%>',
      '-%>',
      '${',
      '$${',
      '}',
      '{',
      'a',
      '(',
      ')',
      '"',
      "'",
      '`',
      '/*',
      '//',
      '\n',
      ' ',
      '##',
      '%',
      '\\',
    )
    await fc.assert(
      fc.asyncProperty(fc.array(pieces, { maxLength: 12 }), async (parts) => {
        const text = parts.join('')
        const parsers = [
          () => parseTemplateFile({ file: 't.eta', text }),
          () => parseMako({ file: 't.mako', text }),
          () => parseSnippet({ text }, 'expressions'),
          () => parseSnippet({ text }, (name) => name === 'a'),
        ]
        for (const parse of parsers) expect(await fill(parse, { a: 1 })).toBeDefined()
      }),
      { numRuns: fc.readConfigureGlobal().numRuns * 10 },
    )
  })
})

describe('what other template engines have taught their users', () => {
  const filled = async (template, name = 'x') =>
    (await generated('vars: {name: }\ntree: {f: {$content: f.eta}}', { name }, { 'f.eta': template })).f

  test.each([
    ['<%= kebab(name) %>', 'हिन्दी-नाम', 'हिन्दी नाम'],
    [
      '<%= snake(name) %> <%= pascal(name) %>',
      'cafe\u0301_e\u0301te\u0301 Cafe\u0301E\u0301te\u0301',
      'cafe\u0301E\u0301te\u0301',
    ],
    ['<% const n = 1 %>\n  <% [1, 2].forEach((i) => { %>\n<%= i + n %>\n  <% }) %>\n', '2\n3\n'],
    ['<% let n = Number("1") // one %><% /* two */ %><% (() => n++)() %><%= n %>', '2'],
    ['<% let n = 0 %><% if (n > (0)) %><% [n] = [5] %><%= n %>', '0'],
    ['<% const xs = %><% [1] %><%= xs %>', '1'],
    ['<% var indent = "-" %><%= indent + "x" %>', '-x'],
    ['<% var upper = upper(name) %><%= upper %>', 'X'],
    ['<%%= a %> <%= "<%%" %> <%% b', '<%= a %> <%% <% b'],
    ['<%= name.toLocaleUpperCase("en") + (1).toLocaleString() %>', 'X1'],
  ])('%j', async (template, text, name) => {
    expect(await filled(template, name)).toBe(text)
  })

  test.each([
    "new Date(0).toLocaleDateString('en', { month: 'long' })",
    "(1234.5).toLocaleString('de')",
    "'i'.toLocaleUpperCase('tr')",
    "new Intl.NumberFormat('de')",
  ])('%s is refused with a way that works', async (code) => {
    expect(await failure(filled(`\n<%= ${code} %>`))).toMatchObject({ line: 2, hint: expect.stringContaining('date(') })
  })
})
