import fs from 'node:fs'
import { setTimeout } from 'node:timers/promises'
import { describe, expect, test } from 'vitest'
import { generate } from '../../src/index.js'
import { ANSWERS, cookiecutter, copier, script } from '../foreign/templates.js'
import { BIN, commit, faultAt, git, group, json, ok, read, start, tpl, tree, write } from '../support/index.js'
import { become, project, publish, release, status, textOf, track, update } from '../support/project.js'
import { checkpoint, everything } from './steps.js'

/** A command that kills the tpl that runs it, but only the first time. */
const KILL_ONCE = 'if [ ! -e ../died ]; then touch ../died; kill -9 $PPID; exit; fi'
const other = () => tpl('create', 'other\\n', '--leaves', 'file', '-d', 'p')

/** Kills an update at the first rename at which `isThere` holds. */
function killUpdateWhen(isThere, ...args) {
  const restore = checkpoint()
  for (let nth = 1; update(...args, faultAt('renameSync', nth, 'SIGKILL')).status === null; nth++) {
    if (isThere()) return
    restore()
  }
  throw new Error('no step is like that')
}

describe('an update that was killed among its renames', () => {
  function halfUpdated() {
    publish({ a: textOf('a'), b: textOf('b') })
    track()
    publish({ a: `top\n${textOf('a')}`, b: `top\n${textOf('b')}` })
    killUpdateWhen(() => read('p/a').startsWith('top'))
  }

  test('is reported by status and previews, which change nothing', () => {
    halfUpdated()
    const before = everything()
    expect(status()).toMatchObject({ status: 1, stderr: expect.stringMatching(/is unfinished.*\n.*tpl undo -d/) })
    expect(json('update', '--dry-run', '-d', 'p').error.code).toBe('unfinished')
    expect(json('./g', '--dry-run', '-d', 'p').warnings).toEqual([expect.stringContaining('is unfinished')])
    expect(json('undo', '--dry-run', '-d', 'p').changes).toMatchObject([{ path: 'a', action: 'overwrite' }])
    expect(everything()).toEqual(before)
  })

  test('keeps what the user has edited since, on either side of the kill', () => {
    halfUpdated()
    for (const file of ['p/a', 'p/b']) fs.appendFileSync(file, 'MINE\n')
    expect(update()).toMatchObject({ status: 0, stderr: expect.stringContaining('kept a as it is now') })
    expect(project()).toEqual({ a: `top\n${textOf('a')}MINE\n`, b: `top\n${textOf('b')}MINE\n` })
  })

  test('is taken back once when several runs find it', async () => {
    halfUpdated()
    const runs = await Promise.all(['x', 'y', 'z'].map((name) => start(['create', `${name}/\\n`, '-d', 'p']).done))
    expect(runs.map((run) => run.status)).toEqual([0, 0, 0])
    expect(runs.filter(({ stderr }) => stderr.includes('taken back'))).toHaveLength(1)
    expect(project()).toEqual({ a: textOf('a'), b: textOf('b'), 'x/': '', 'y/': '', 'z/': '' })
  })

  test('is not brought back into a folder that was deleted', () => {
    halfUpdated()
    fs.rmSync('p', { recursive: true })
    expect([other(), tree('p')]).toEqual([expect.objectContaining({ status: 0, stderr: '' }), { other: '' }])
  })

  test('does not take back what a teammate has completed', () => {
    publish({ 'b.eta': '<%= v %>', 'c.eta': '<%= v %>' }, '  v: {default: one}')
    track()
    killUpdateWhen(() => read('p/b') === 'two', 'v=two')
    const own = process.env.TPL_HOME
    become('teammate')
    ok('update', 'v=two', '-d', 'p')
    process.env.TPL_HOME = own
    expect(update('-q')).toMatchObject({ status: 0, stderr: expect.stringContaining('it stays') })
    expect(project()).toMatchObject({ b: 'two', c: 'two' })
  })

  test('outlasts 20 runs elsewhere', async () => {
    halfUpdated()
    for (let count = 0; count < 21; count++) await generate('./g', { dir: `elsewhere/${count}` })
    expect([other().status, read('p/a')]).toEqual([0, textOf('a')])
  })

  test('loses no file on a machine that does not have its journal', () => {
    publish({ b: textOf('b') })
    track()
    write({ 'p/b': `${textOf('b')}MINE\n` })
    publish({ 'b/b': textOf('b') })
    killUpdateWhen(() => !fs.existsSync('p/b'))
    become('teammate')
    expect(status().stderr).toContain('is unfinished')
    expect(update()).toMatchObject({ status: 0, stderr: expect.stringContaining('no journal of it here') })
    expect(project()).toEqual({ 'b/': '', 'b/b': `${textOf('b')}MINE\n` })
  })
})

test.each([
  ['an update', () => ['update']],
  ['a run', (url) => [url, '--force']],
])('after %s was killed in its fetch, undo leaves the run before alone', (_, argsFor) => {
  const url = `${release('1.0.0')}//svc`
  ok(url, '--track', '-d', 'p')
  release('2.0.0')
  const before = everything()
  expect(tpl(...argsFor(url), '-d', 'p', faultAt('renameSync', 1, 'SIGKILL')).status).toBe(null)
  expect(json('status', '-d', 'p').groupChanged).toBe(true)
  expect([tpl('undo', '-d', 'p').stderr, everything()]).toEqual([
    expect.stringContaining('had changed nothing'),
    before,
  ])
})

describe('a migration', () => {
  function due(command) {
    copier('a: x', { f: '1\n', ...ANSWERS })
    const url = commit('t', {})
    git('t', 'tag', 'v1')
    ok(url, '--track', '-d', 'p')
    write({ log: '', old: 'old\n', notes: 'notes\n' }, 'p')
    copier(`a: x\n_migrations: [{version: v2, command: ${JSON.stringify(command)}}]`, { f: '2\n', ...ANSWERS })
    commit('t', {})
    git('t', 'tag', 'v2')
  }

  test('that is killed midway is taken back and run again, and later edits stay', async () => {
    due(`echo ran >> log; rm old; ${KILL_ONCE}; touch end`)
    expect(update('--trust').status).toBe(null)
    await setTimeout(400)
    write({ notes: 'MINE\n', added: 'MINE\n' }, 'p')
    // Nothing tells whether the migration had changed that file before the user did.
    const { status: exit, stderr } = update('--trust')
    expect([exit, stderr]).toEqual([1, expect.stringContaining('error: notes could not be taken back')])
    expect(read(`${/are kept in (.*)/.exec(stderr)[1]}/log`)).toBe('ran\n')
    expect([update('--trust').status, project()]).toMatchObject([
      0,
      { log: 'ran\n', end: '', f: '2\n', notes: 'MINE\n', added: 'MINE\n' },
    ])
  })

  test.each([
    ['is killed', KILL_ONCE],
    ['ends', 'true'],
  ])('that %s can be undone, and what was saved while it ran is kept elsewhere', (_, end) => {
    due(`rm old; echo saved >> notes; echo saved > essay; ${end}`)
    const before = everything()
    update('--trust')
    const copies = /are kept in (.*)/.exec(tpl('undo', '-q', '-d', 'p').stderr)[1]
    expect([everything(), tree(copies)]).toEqual([before, { notes: 'notes\nsaved\n', essay: 'saved\n' }])
  })

  test('that fails does not bring back a file that the user then renames', () => {
    due('test -e ../mended')
    update('--trust')
    write({ mended: '', 'p/f': '1\n' })
    fs.renameSync('p/f', 'p/g')
    expect([update('--trust').status, project().f, project().g]).toEqual([0, undefined, '2\n'])
  })

  test.each(['mv data store', 'cp -r data store; rm -r data', 'mkdir store; mv data/db store'])(
    'that does `%s` to an ignored folder is undone without losing its files',
    (command) => {
      due(command)
      write({ '.gitignore': 'data/\n', 'data/db': 'ONLY COPY' }, 'p')
      ok('update', '--trust', '-d', 'p')
      expect(json('undo', '-d', 'p').kept).toEqual([{ path: 'store/db' }])
      expect(project()).toMatchObject({ f: '1\n', 'store/db': 'ONLY COPY' })
    },
  )

  test('that is killed does not take a folder with it that the user then moves in', async () => {
    due(KILL_ONCE)
    write({ 'assets/logo': 'ONLY COPY' })
    update('--trust')
    await setTimeout(400)
    fs.renameSync('assets', 'p/assets')
    ok('undo', '-d', 'p')
    expect(project()).toMatchObject({ f: '1\n', 'assets/logo': 'ONLY COPY' })
  })

  test('is not run again on what it made before and the user has edited', async () => {
    due(`mkdir store; mv old store; ${KILL_ONCE}`)
    update('--trust')
    await setTimeout(400)
    fs.appendFileSync('p/store/old', 'MINE\n')
    expect(update('--trust')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('store, store/old could not'),
    })
    expect(project()).toMatchObject({ old: 'old\n', 'store/old': 'old\nMINE\n' })
  })

  test('that fails is still due', () => {
    due('echo ran >> log; test -e ../mended')
    expect([update('--trust').status, status().stderr]).toEqual([1, expect.stringContaining('is unfinished')])
    write({ mended: '' })
    expect([update('--trust').status, read('p/log'), status().status]).toEqual([0, 'ran\n', 0])
  })
})

describe('a run that was killed in a hook after its files', () => {
  test.each([
    ['a spec', () => group(`hooks: {after: [${JSON.stringify(KILL_ONCE)}]}\ntree: {f: {$content: x}}`)],
    ['copier', () => copier(`_tasks: [${JSON.stringify(KILL_ONCE)}]`, { f: 'x' })],
  ])('of %s stays when another command follows, which names the hook', (_, source) => {
    expect(tpl(source(), '--trust', '-d', 'p').status).toBe(null)
    expect(other().stderr).toMatch(/it stays, as its files are complete; its hooks may not have run: `if/)
    expect(tree('p')).toEqual({ f: 'x', other: '' })
    for (const _run of [1, 2]) ok('undo', '-d', 'p')
    expect(fs.existsSync('p')).toBe(false)
  })

  test('of cookiecutter is undone from inside its project too', () => {
    tpl(
      cookiecutter({}, { f: 'x' }, { 'hooks/post_gen_project.sh': script(KILL_ONCE.replaceAll('../', '../../')) }),
      '--trust',
      '-d',
      'out',
    )
    ok('undo', '-d', 'out/p')
    expect(fs.existsSync('out')).toBe(false)
  })

  test('is done again by the next update, hook and all', () => {
    const hooks = `hooks: {after: [${JSON.stringify(`${KILL_ONCE}; touch ran`)}]}`
    publish({ f: '1' }, '', hooks)
    track()
    publish({ f: '2' }, '', hooks)
    expect([update('--trust').status, update('--trust').status, project()]).toEqual([null, 0, { f: '2', ran: '' }])
  })
})

test('a hook can run tpl in the same folder, whose run is not taken for a killed one', () => {
  const inner = JSON.stringify([process.execPath, BIN, 'create', 'inner/\\n'])
  ok(group(`hooks: {after: [${inner}]}\ntree: {f: {$content: x}}`), '--trust', '-d', 'p')
  expect(tree('p')).toEqual({ f: 'x', 'inner/': '' })
  ok('undo', '-d', 'p')
  expect(tree('p')).toEqual({ f: 'x' })
})
