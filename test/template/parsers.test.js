// Each parser gets its own valid inputs, cut and shuffled. It may give a result or a TplError, and nothing else.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { loadGroup, render } from '../../src/index.js'
import { TplError } from '../../src/shared/errors.ts'
import { rulesOf } from '../../src/shared/gitignore.ts'
import { matcherOf } from '../../src/shared/globs.ts'
import { versionOfCommit } from '../../src/shared/pep440.ts'
import { parseJson, parseYamlDocuments, repr } from '../../src/template/python.ts'
import { cookiecutter, copier } from '../foreign/templates.js'
import { generated, rendered as renderedFile } from '../support/index.js'
import { rendered } from './jinja/support.js'

const JINJA = [
  "{% for k, v in {'a': [1, 2.5e3], 'b': ()}.items() if k %}{{ loop.index }}{{ v[::-1] | join(', ') }}{% else %}-{% endfor %}",
  '{% macro m(a, b=0x1f) -%}{{ caller() ~ a ** 2 // b }}{%- endmacro %}{% call m(3) %}x{% endcall %}{# note #}',
  "{% set ns = namespace(n=1) %}{% set ns.n = ns.n + 1 %}{% filter upper %}{{ 'a\\x41\\n' if ns.n is even }}{% endfilter %}",
  "{% raw %}{{ a }}{% endraw %}{% block b %}{% with c = not 1 < 2 in [true] %}{{ c }}{% endwith %}{% endblock %}{% now 'utc' + 'days=1', '%Y' %}",
]
const YAML = [
  'a: &a {b: [1, 0x1f, 1:30, .5, ~], "c": 2024-02-29 01:02:03+01:00}\nd:\n  <<: *a\n  e: |+\n    text\n---\n- !!str 1\n- ? k\n  : \'v\'\n',
  'a: [\n1, "two\nlines"]\nb: >-\n  folded\n  text\n',
]
const COPIER = `_exclude: ["*.bak", "!a/**"]
_envops: {trim_blocks: true, block_start_string: "{%"}
_tasks: [{command: [echo, x], when: false}]
_migrations: [{version: v1.0, command: echo}]
_min_copier_version: "9.0"
a: &a {type: int, default: 1, choices: {one: 1, two: {value: 2}}, validator: "{{ '' }}"}
b: {<<: *a, when: "{{ a }}"}
c: {type: yaml, multiselect: true, choices: [x, [y, 2]], default: [x]}
---
!include "*.inc"
`
const COOKIECUTTER = `{"p": "p", "a": ["x", "{{ cookiecutter.p }}"], "b": {"c": [1.5, true, null]}, "__d": "{{ 1 }}",
"_copy_without_render": ["*.[!a-c]?"], "_jinja2_env_vars": {"trim_blocks": true}, "__prompts__": {"a": {"x": "X"}}}`
const ETA = [
  '<% for (const [i, x] of list.entries()) { -%>\n<%= `${i}: ${pascal(x)}` %>\n<% } /* end */ %><%% <%~ json({ list }, 2) _%>',
  "<% if (list?.length > 1 && it.list[0] !== 'b') { %><%= list.map((x) => x.trim()).join(', ') %><% } else { %>-<% } %>",
]

const withText = (template) => (text) => rendered(template, { vars: { text } })
const planOf = async (source) => render(await loadGroup(source), {})

const PARSERS = [
  ['Jinja', JINJA, rendered],
  ['JSON', [COOKIECUTTER, '[-0.5e+3, NaN, "\\u00e9\\n", {}]'], (text) => repr(parseJson(text))],
  ['YAML', YAML, (text) => repr(parseYamlDocuments({ file: 'f', text }))],
  [
    'regular expressions',
    ['(?i)^(?P<a>[^\\W\\d-]+?)\\b(?:x{1,3}|\\x41)*(?<!b)(?P=a)?\\1$', '(?x) a # note\n (?s:.)\\Z'],
    withText("{{ 'ab ab' | regex_replace(text, '-') }}"),
  ],
  ['replacements', ['\\g<a>\\1\\n\\101-'], withText("{{ 'ab' | regex_replace('(?P<a>a)', text) }}")],
  ['% formats', ['%(a)-5.2f %(a)#06x %% %(a)r %(a)c'], withText("{{ text % {'a': 65} }}")],
  ['{} formats', ['{0:*^+12,.2f} {a[0]!r:>{0}} {{}} {0.real:#_x}'], withText('{{ text.format(7, a=[1]) }}')],
  ['strftime', ['%Y-%m-%d %-H:%M %z %a %% %10B'], withText('{{ text | strftime(0) }}')],
  ['strptime', ['%Y-%m-%d (%H) %z'], withText("{{ '2024-02-29 (13) +01:00' | to_datetime(text) }}")],
  ['time zones', ['Europe/Paris', '+01:30'], withText('{% now text %}')],
  ['time shifts', ['hours=2, days=1.5, months=3'], withText("{% now 'utc' + text %}")],
  ['numbers', ['-0x1_f', '1_0.5e-3'], withText('{{ text | int(base=0) }} {{ text | float }}')],
  ['HTML', ['<a b="c">&amp;&#65;&#x42;<!-- d --></a>'], withText('{{ text | striptags }} {{ text | slugify }}')],
  ['Eta', ETA, (text) => renderedFile(text, { list: ['a', 'b'] })],
  ['Mako', ['## note\n${a} b \\\n${ a }\n'], (text) => renderedFile(text, { a: 'x' }, {}, 't.mako')],
  [
    '${…} in a spec',
    ["${upper('a')}-$${b}-${{ c }}-${[{ d: '}' }].length}"],
    (text) => generated(`tree: {f: }\nmessage: ${JSON.stringify(text)}`),
  ],
  ['copier.yml', [COPIER], (text) => planOf(copier(text, { 'f.jinja': '{{ a }}', 'a.inc': 'd: x' }))],
  ['cookiecutter.json', [COOKIECUTTER], (text) => planOf(cookiecutter(text, { f: '{{ cookiecutter }}' }))],
  ['globs', ['./a/**/{b,c}[!d-f]?.+(g|h)/'], (text) => matcherOf([text])('a/b/bx1.g')],
  ['ignore files', ['# note\n/a/**/[[:alpha:]b-d]?\\ \n!*.e/\n'], (text) => rulesOf(text).ignores('a/b/c1 ')],
  ['versions', ['v1!2.3rc1.post2.dev3+a.b-4-g0abc123'], versionOfCommit],
]

/** A valid text, with up to three spans each dropped, doubled or moved, and perhaps its end cut off. */
function damaged(samples) {
  const change = fc.tuple(fc.constantFrom('drop', 'double', 'move', 'end'), fc.nat(), fc.nat(12), fc.nat())
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(change, { minLength: 1, maxLength: 3 }))
    .map(([sample, changes]) =>
      changes.reduce((text, [kind, from, length, to]) => {
        const pieces = text.match(/\w+|\W/g) ?? []
        const start = from % (pieces.length + 1)
        if (kind === 'end') return pieces.slice(0, start).join('')
        const span = kind === 'double' ? pieces.slice(start, start + length) : pieces.splice(start, length)
        return pieces.toSpliced(to % (pieces.length + 1), 0, ...(kind === 'drop' ? [] : span)).join('')
      }, sample),
    )
}

test.for(PARSERS)('%s, cut and shuffled, gives a result or a TplError', async ([, samples, parse]) => {
  for (const sample of samples) await parse(sample)
  await fc.assert(
    fc.asyncProperty(damaged(samples), async (text) => {
      try {
        await parse(text)
      } catch (error) {
        if (!(error instanceof TplError)) throw error
        expect(error.code, error.message).not.toBe('internal')
      }
    }),
  )
})
