import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { COMMANDS, FLAGS } from '../../src/cli/table.js'
import { BIN, ROOT, read, write } from '../support/index.js'

const PAGES = ['README.md', ...fs.readdirSync(path.join(ROOT, 'docs')).map((name) => `docs/${name}`)]
const textOf = (page) => read(path.join(ROOT, page))
const GIT_IDENTITY = { GIT_AUTHOR_NAME: 'test', GIT_COMMITTER_NAME: 'test', EMAIL: 'test@example.org' }

/** A command that is shown with output must print just that; one shown without must succeed. */
test.each(PAGES.filter((page) => textOf(page).includes('```console')))('the examples of %s work', (page) => {
  write({ '../bin/tpl': { link: BIN }, '../node_modules/tpl-groups': { link: ROOT } })
  const env = { ...process.env, ...GIT_IDENTITY, PATH: `${path.resolve('../bin')}:${process.env.PATH}` }
  for (const [, , info, body] of textOf(page).matchAll(/^(```+)(.*)\n([\s\S]*?)^\1$/gm)) {
    const file = /file=(\S+)/.exec(info)?.[1]
    if (file) write({ [file]: body })
    for (const step of info === 'console' ? body.split(/^\$ /m).slice(1) : []) {
      const [, command, shown] = /^(.*)\n([\s\S]*)$/.exec(step)
      const { status, stdout } = spawnSync('bash', ['-c', `exec 2>&1; ${command}`], { env, encoding: 'utf8' })
      if (shown) expect(stdout, command).toBe(shown)
      else expect(status, `${command}\n${stdout}`).toBe(0)
    }
  }
})

test('every link between the pages leads to a page and heading', () => {
  const broken = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]+))?\)/g)].filter(([, target, anchor]) => {
      const linked = target ? path.join(path.dirname(page), target) : page
      const anchors =
        PAGES.includes(linked) &&
        textOf(linked)
          .match(/(?<=^#+ ).*/gm)
          .map((heading) => heading.toLowerCase().replaceAll(' ', '-'))
      return !anchors || (anchor && !anchors.includes(anchor))
    }),
  )
  expect(broken.map(([link]) => link)).toEqual([])
})

test('every command, flag and node key is in the manual', () => {
  const manual = PAGES.map(textOf).join('')
  const nodeKeys = Object.keys(JSON.parse(textOf('schemas/spec.schema.json')).definitions.node.properties)
  const flags = Object.entries(FLAGS).map(([name, { short }]) =>
    ['quiet', 'verbose'].includes(name) ? `\`-${short}\`` : `--${name}`,
  )
  const terms = [...COMMANDS.map(({ name }) => `tpl ${name.split(' ')[0]}`), ...flags, ...nodeKeys]
  expect(terms.filter((term) => !manual.includes(term))).toEqual([])
})

test('every source file that the architecture page names by its folder exists', () => {
  const named = textOf('docs/architecture.md').match(/(?<=`)[\w-]+\/[\w/-]+\.ts(?=`)/g)
  expect(named.length).toBeGreaterThan(20)
  expect(named.filter((file) => !fs.existsSync(path.join(ROOT, 'src', file)))).toEqual([])
})
