import { expect, test } from 'vitest'
import { undo } from '../../src/output/undo/undo.js'
import { updateProject } from '../../src/update/update.js'
import { ANSWERS, copier } from '../foreign/templates.js'
import { commit, git, ok, tree, write } from '../support/index.js'
import { publish, textOf, track } from '../support/project.js'
import { holdsAtEveryStep } from './steps.js'

const again = async () => (await updateProject(new Map(), { dir: 'p', apply: { trust: true } })).warnings

/** The edited files move to a later name, and into a folder of their own name. */
function withMoves() {
  publish({ a: textOf('a'), b: textOf('b'), dropped: 'x', f: '1' })
  track()
  write({ a: `${textOf('a')}MINE\n`, b: `${textOf('b')}OURS\n` }, 'p')
  publish({ z: textOf('a'), 'b/b': textOf('b'), f: '2' })
}

test('an update that moves edited files', async () => {
  withMoves()
  const afterKill = (step) => expect([tree('p').a, tree('p').z].join(), step).toContain('MINE')
  await holdsAtEveryStep(['update', '-d', 'p'], { again, afterKill })
})

test('an update with migrations, each of which must run once', async () => {
  copier('a: x', { f: '1\n', ...ANSWERS })
  const url = commit('t', {})
  git('t', 'tag', 'v1')
  ok(url, '--track', '-d', 'p')
  write({ mine: 'MINE\n', old: 'old\n' }, 'p')
  const early = `{version: v2, when: "{{ _stage == 'before' }}", command: "mv old new; echo early >> mine"}`
  copier(`a: x\n_migrations: [${early}, {version: v2, command: "echo late >> f; rm new"}]`, { f: '2\n', ...ANSWERS })
  commit('t', {})
  git('t', 'tag', 'v2')
  await holdsAtEveryStep(['update', '--trust', '-d', 'p'], { again })
})

test('an undo, which must not go on to the run before', async () => {
  withMoves()
  ok('update', '-d', 'p')
  await holdsAtEveryStep(['undo', '-d', 'p'], { again: async () => (await undo({ dir: 'p' })).warnings })
})
