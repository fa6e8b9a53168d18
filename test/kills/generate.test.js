import { test } from 'vitest'
import { generate } from '../../src/index.js'
import { cookiecutter, copier, script } from '../foreign/templates.js'
import { group, ok, tree, write } from '../support/index.js'
import { holdsAtEveryStep } from './steps.js'

/** A new record has the time of its run. */
const withoutClock = () => ({ ...tree('p', { exact: true, skip: ['generations'] }), ids: Object.keys(tree('p/.tpl')) })
const again = (source, options) => async () => (await generate(source, { dir: 'p', ...options })).warnings

test('over files of the user, with a record and a hook', async () => {
  ok('create', 'earlier\\n', '--leaves', 'file', '-d', 'p')
  write({ a: 'old', 'd/b': 'old', log: 'first\n', 'was-file': 'old' }, 'p')
  group(`hooks: {after: ["echo ran > hooked"]}
tree:
  a: {$content: new}
  d: {b: {$content: new}, c: {$content: new}}
  was-file: {inner: {$content: new}}
  log: {$content: line, $inject: {at: end}}
`)
  const options = { force: true, track: true, trust: true }
  await holdsAtEveryStep(['./g', '-f', '--track', '--trust', '-d', 'p'], {
    again: again('./g', options),
    look: withoutClock,
  })
})

test('a copier template whose task changes files, and must run once', async () => {
  write({ mine: 'mine\n', old: 'old\n' }, 'p')
  copier('_tasks: ["echo task >> mine; echo task >> f; rm old; mkdir made"]', { f: 'f\n' })
  const options = { track: true, trust: true }
  await holdsAtEveryStep(['./t', '--track', '--trust', '-d', 'p'], { again: again('./t', options), look: withoutClock })
})

test('a cookiecutter template with a hook on each side, into a new folder', async () => {
  const hooks = {
    'hooks/pre_gen_project.sh': script('echo early > f; echo early >> e'),
    'hooks/post_gen_project.sh': script('echo late >> f'),
  }
  cookiecutter({}, { f: 'f\n' }, hooks)
  await holdsAtEveryStep(['./t', '--trust', '-d', 'p'], { again: again('./t', { trust: true }) })
})
