import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import Ajv from 'ajv'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { COMMANDS, FLAGS } from '../../src/cli/table.js'
import { BIN, generated, ROOT, read, write } from '../support/index.js'

const PAGES = [
  'README.md',
  ...fs.readdirSync(path.join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
]
const textOf = (page) => read(path.join(ROOT, page))
const BLOCK = /^(```+)(.*)\n([\s\S]*?)^\1$/gm
const SCHEMA = JSON.parse(textOf('schemas/spec.schema.json'))
const GIT_IDENTITY = { GIT_AUTHOR_NAME: 'test', GIT_COMMITTER_NAME: 'test', EMAIL: 'test@example.org' }

/** A command that is shown with output must print just that; one shown without must succeed. A `cd` lasts. */
test.each(PAGES.filter((page) => textOf(page).includes('```console')))('the examples of %s work', (page) => {
  write({ '../bin/tpl': { link: BIN }, '../node_modules/tpl-groups': { link: ROOT } })
  const env = { ...process.env, ...GIT_IDENTITY, PATH: `${path.resolve('../bin')}:${process.env.PATH}` }
  let cwd = '.'
  for (const [, , info, body] of textOf(page).matchAll(BLOCK)) {
    const file = /file=(\S+)/.exec(info)?.[1]
    if (file) write({ [file]: body })
    for (const step of info === 'console' ? body.split(/^\$ /m).slice(1) : []) {
      const [, command, shown] = /^(.*)\n([\s\S]*)$/.exec(step)
      const script = `exec 3>&2 2>&1; trap 'pwd >&3' EXIT; ${command}`
      const { status, stdout, stderr } = spawnSync('bash', ['-c', script], { cwd, env, encoding: 'utf8' })
      cwd = stderr.trimEnd()
      if (shown) expect(stdout, command).toBe(shown)
      else expect(status, `${command}\n${stdout}`).toBe(0)
    }
  }
})

test('every link between the pages leads to a page and heading', () => {
  const anchorsOf = (page) =>
    sectionsOf(page).map(({ heading }) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )
  const broken = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]+))?\)/g)].filter(([, target, anchor]) => {
      const linked = target ? path.join(path.dirname(page), target) : page
      return !fs.existsSync(path.join(ROOT, linked)) || (anchor && !anchorsOf(linked).includes(anchor))
    }),
  )
  expect(broken.map(([link]) => link)).toEqual([])
})

test.each([
  ['spec', Object.keys(SCHEMA.properties)],
  ['vars', Object.keys(SCHEMA.definitions.var.properties)],
  ['nodes', Object.keys(SCHEMA.definitions.node.properties)],
  ['editing', Object.keys(SCHEMA.definitions.inject.properties)],
  ['commands', COMMANDS.map(({ name }) => `tpl ${name.split(' ')[0]}`)],
])('the page on %s has a heading and an example for each of its terms', (name, terms) => {
  const shown = sectionsOf(`docs/${name}.md`).filter(({ hasExample }) => hasExample)
  expect(terms.filter((term) => !shown.some(({ heading }) => heading.includes(`\`${term}\``)))).toEqual([])
})

test('every flag is in the manual, and no line is too long to read', () => {
  const manual = PAGES.map(textOf).join('')
  const flags = Object.entries(FLAGS).map(([name, { short }]) =>
    ['quiet', 'verbose'].includes(name) ? `\`-${short}\`` : `--${name}`,
  )
  expect(flags.filter((flag) => !manual.includes(flag))).toEqual([])
  expect(manual.split('\n').filter((line) => line.length > 120)).toEqual([])
})

test.each(['spec', 'vars', 'nodes', 'editing'])('the pieces of a spec on the page on %s fit the schema', (name) => {
  const validate = new Ajv({ strict: false }).compile(SCHEMA)
  const pieces = [...textOf(`docs/${name}.md`).matchAll(BLOCK)].flatMap(([, , info, body]) =>
    info === 'yaml' ? body : [],
  )
  expect(pieces.length).toBeGreaterThan(8)
  expect(pieces.filter((piece) => !validate({ tree: null, ...parse(piece) }))).toEqual([])
})

test('the table of where code goes is true', async () => {
  const table = /^\| You write.*\n.*\n((?:\|.*\n)+)/m.exec(textOf('docs/templates.md'))[1]
  for (const row of table.trimEnd().split('\n')) {
    const [code, ...shown] = row
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim().replaceAll('`', ''))
    const trees = [{ [code]: null }, { f: { $content: code } }, { f: { $content: 't.eta' } }]
    const found = []
    for (const tree of trees) {
      const spec = JSON.stringify({ vars: { name: null }, tree })
      const made = await generated(spec, { name: 'user card' }, { 't.eta': code }).catch(() => ({ f: 'An error' }))
      found.push(made.f ?? Object.keys(made)[0])
      fs.rmSync('out', { recursive: true, force: true })
    }
    expect(found, code).toEqual(shown)
  }
})

function sectionsOf(page) {
  const parts = textOf(page).replace(BLOCK, '<example>').split(/^#+ /m).slice(1)
  return parts.map((part) => ({ heading: part.split('\n', 1)[0], hasExample: part.includes('<example>') }))
}

test('every source file that the architecture page names by its folder exists', () => {
  const named = textOf('docs/architecture.md').match(/(?<=`)[\w-]+\/[\w/-]+\.ts(?=`)/g)
  expect(named.length).toBeGreaterThan(20)
  expect(named.filter((file) => !fs.existsSync(path.join(ROOT, 'src', file)))).toEqual([])
})
