import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { beforeEach, describe, expect, test } from 'vitest'
import { ANSWERS, copier, script } from '../foreign/templates.js'
import { commit, git, group, json, ok, read, tpl, tree, write } from '../support/index.js'

const marker = () => path.resolve('mark')
const hasRun = () => fs.existsSync('ran')

function program(file, lines = `touch ${path.resolve('ran')}`) {
  write({ [file]: script(lines) })
  fs.chmodSync(file, 0o755)
}

/** Gives a repository a signed commit, and a config that names the marker wherever git starts a program. */
function arm(folder) {
  const who = 't <t@example.org> 1 +0000'
  const signature = 'gpgsig -----BEGIN PGP SIGNATURE-----\n x\n -----END PGP SIGNATURE-----'
  write({ signed: `tree ${git(folder, 'write-tree')}\nauthor ${who}\ncommitter ${who}\n${signature}\n\nc\n` })
  git(folder, 'update-ref', 'HEAD', git(folder, 'hash-object', '-t', 'commit', '-w', path.resolve('signed')))
  const keys = ['gpg.program', 'core.fsmonitor', 'core.pager', 'diff.external', 'uploadpack.packObjectsHook']
  for (const key of keys) git(folder, 'config', key, marker())
  git(folder, 'config', 'log.showSignature', 'true')
}

/** Makes a repository a partial clone that lacks its commit, and that would fetch it by running the marker. */
function dropCommit(folder) {
  const id = git(folder, 'rev-parse', 'HEAD')
  const remote = { promisor: 'true', url: path.resolve('nowhere'), uploadpack: marker() }
  for (const [key, value] of Object.entries(remote)) git(folder, 'config', `remote.origin.${key}`, value)
  git(folder, 'config', 'protocol.allow', 'always')
  fs.rmSync(`${folder}/.git/objects/${id.slice(0, 2)}/${id.slice(2)}`)
}

/** A git that knows neither `GIT_NO_LAZY_FETCH` nor `safe.bareRepository`, as far as a wrapper can make one. */
function oldGit() {
  const real = execFileSync('sh', ['-c', 'command -v git'], { encoding: 'utf8' }).trim()
  program('old/git', `GIT_NO_LAZY_FETCH=0 exec ${real} "$@"`)
  write({ '.gitconfig': '[safe]\nbareRepository = all\n' }, process.env.HOME)
  return { env: { PATH: `${path.resolve('old')}:${process.env.PATH}` } }
}

function answersFor(url) {
  return { '.copier-answers.yml': `_src_path: ${url}\n_commit: v1\n` }
}

function template() {
  copier('a: x', ANSWERS)
  const url = commit('t', {})
  git('t', 'tag', 'v1')
  return url
}

beforeEach(() => program('mark'))

describe("no program of a repository's config runs", () => {
  test('in an output folder that a group has made a bare repository', () => {
    commit('files', answersFor(template()))
    arm('files')
    git('files', 'config', 'user.name', 'From the group')
    fs.cpSync('files/.git', 'g/files', { recursive: true })
    ok(group('tree: {$from: files}'), '-d', 'p')
    write(answersFor(`file://${path.resolve('t')}`), 'p')
    expect([tpl('status', '-d', 'p', oldGit()).status, hasRun()]).toEqual([0, false])
    ok(group('vars: {n: {default: "${here.user}"}}\ntree: {f: {$content: "[${n}]"}}', {}, 'h'), '-d', 'p', oldGit())
    expect(read('p/f')).toBe('[]')
  })

  test.each([
    ['is armed', arm],
    ['lacks an object', dropCommit],
  ])('in a project, a template or a source that %s', (_, prepare) => {
    const url = template()
    commit('p', answersFor(url))
    prepare('p')
    expect(tpl('status', '-d', 'p', oldGit()).status).toBe(0)
    expect(tpl('tree', 'p', oldGit()).status).toBe(0)
    prepare('t')
    expect(tpl('./t', '-d', 'out', oldGit()).status).toBe(0)
    tpl(`${url}#main`, '-d', 'fetched', oldGit())
    expect(hasRun()).toBe(false)
  })
})

test("a relative core.hooksPath of the user's does not find a template's files", () => {
  write({ '.gitconfig': '[core]\nhooksPath = hooks\n' }, process.env.HOME)
  write({ 'spec.yml': 'tree: {f: }' }, 'g')
  program('g/hooks/post-index-change')
  const url = commit('g', {})
  fs.rmSync('ran')
  ok(url, '-d', 'out')
  expect(hasRun()).toBe(false)
})

test("a PATH with the working folder does not find a template's own git", () => {
  template()
  program('t/git')
  ok('./t', '-d', 'out', { env: { PATH: `.:${process.env.PATH}` } })
  expect(hasRun()).toBe(false)
})

test('a repository that never answers is refused in time', () => {
  template()
  fs.rmSync('t/.git/config')
  execFileSync('mkfifo', ['t/.git/config'])
  expect(json('./t', '-d', 'out', { env: { TPL_TIMEOUT: '1' } }).error.code).toBe('limit')
})

describe('a template reads nothing more because git says so', () => {
  test.each([
    ['poses as a git directory', (gitDir) => fs.cpSync(gitDir, 't', { recursive: true })],
    ['brings a real one', (gitDir) => fs.cpSync(gitDir, 't/.git', { recursive: true })],
    ["names the user's", (gitDir) => write({ 't/.git': `gitdir: ${path.resolve(gitDir)}\n` })],
  ])('if it %s', (_, install) => {
    commit('private', { key: 'CANARY' })
    git('private', 'config', 'core.worktree', path.resolve('private'))
    copier('_subdirectory: in', { 'in/f': { link: path.resolve('private/key') } })
    install('private/.git')
    expect([json('./t', '-d', 'out').error.code, tree('out')]).toEqual(['unsafe-path', {}])
  })

  test('if a ref of its own is a link to a token', () => {
    write({ token: `${'c0ffee12'.repeat(5)}\n` })
    copier('a: x', { 'f.jinja': '{{ _copier_conf.vcs_ref_hash }} {{ _commit }}' })
    commit('t', {})
    fs.rmSync('t/.git/refs/heads/main')
    fs.symlinkSync(path.resolve('token'), 't/.git/refs/heads/main')
    ok('./t', '-d', 'out')
    expect(read('out/f')).not.toContain('c0ffee')
  })
})

describe("a file of the user's does not pass for an answers file", () => {
  beforeEach(() => write({ 'p/secrets.yml': 'pw: CANARY\n' }))

  test('through a link', () => {
    copier('_external_data: {x: answers.yml}', { 'f.jinja': '{{ _external_data.x }}' })
    write({ 'p/answers.yml': { link: 'secrets.yml' } })
    expect(json('./t', '-d', 'p').error.code).toBe('unsafe-path')
  })

  test('through _answers_file', () => {
    const config = '_answers_file: secrets.yml\n_skip_if_exists: [secrets.yml]\npw: {secret: true, default: ""}'
    ok(copier(config, { ...ANSWERS, 'f.jinja': '{{ pw }}' }), '--track', '-d', 'p')
    copier(config, { ...ANSWERS, 'f.jinja': '{{ pw }}', 'g.jinja': '{{ pw }}' })
    ok('update', '-d', 'p')
    expect(tree('p', { skip: ['.tpl'] })).toEqual({ 'secrets.yml': 'pw: CANARY\n', f: '', g: '' })
  })
})

test.each(['cache/git/x/repository.git/config', 'state/undo/x.unfinished/journal.json'])(
  'a group that is written into the home folder cannot write %s',
  (file) => {
    expect(json(group(`tree: {tpl/${file}: {$content: x}}`), '-d', process.env.HOME).error.code).toBe('needs-trust')
  },
)
