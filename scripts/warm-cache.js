// Runs the common commands once, so that V8 has compiled their code, and saves that as the code cache.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { loadBundle } from '../src/cli/load-bundle.ts'

const SPEC = `vars:
  a: {default: true}
  b:
tree:
  src:
    f:
      $if: a
      $content: f.eta
    g:
      $content: g.eta
`
const LOGIC = `<% const xs = ['x', "y"] %>
<% if (a && xs.length > 1) { %>
<% for (const x of xs) { %><%= x === 'x' ? upper(x) : (it.b ?? xs.join(', ')) %><% } %>
<% } else if (!a || 0) { %>
<% } %>
`

async function warmCache() {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'tpl-build-'))
  const { bundle, saveCaches } = loadBundle(path.join(__dirname, 'command'), require)
  process.env.TPL_HOME = scratch
  process.env.TPL_PATH = ''
  const template = (name, files) => {
    for (const [file, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(scratch, name, file)), { recursive: true })
      fs.writeFileSync(path.join(scratch, name, file), text)
    }
    return [path.join(scratch, name), '--no-input', '-d', path.join(scratch, `${name}-out`)]
  }
  const jinja =
    '{% for x in [1, 2] if x > 1 -%}{% if x == 2 %}{{ "a b".replace(" ", "_") | lower }}{% endif %}{% endfor %}'
  try {
    for (const args of [
      [...template('everyday', { 'spec.yml': SPEC, 'f.eta': LOGIC, 'g.eta': '<%= b %>' }), 'b=text'],
      ['builtin/my-example', 'a=10', '-d', path.join(scratch, 'plain')],
      ['builtin/ts-package', 'name=demo', '-d', path.join(scratch, 'package')],
      template('sandbox', { 'spec.yml': 'tree:\n  f: {$content: "<%= Math.max(1, 2) %>"}\n' }),
      ['create', 'app/\n├── src/\n│   └── main.py\n└── README.md', '-d', path.join(scratch, 'tree')],
      template('cookiecutter', { 'cookiecutter.json': '{"a": ["a"]}', '{{cookiecutter.a}}/f': jinja }),
      template('copier', {
        'copier.yml': 'a:\n  type: str\n  default: "a"\n',
        'f.jinja': '{{ _copier_answers | to_nice_yaml }}',
      }),
      ['list', '--registry', 'builtin'],
    ]) {
      if ((await bundle.main(args)) !== 0) throw new Error(`tpl ${args.join(' ')} failed`)
      // Each file is saved after its first use, which keeps the cache that every start reads small.
      saveCaches()
    }
  } finally {
    fs.rmSync(scratch, { recursive: true })
  }
}

warmCache()
