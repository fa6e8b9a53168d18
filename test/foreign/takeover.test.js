import fs from 'node:fs'
import { expect, test } from 'vitest'
import { commit, git, group, json, ok, read, tpl, tree, write } from '../support/index.js'
import { LINES, project, recorded, status, swap, update } from '../support/project.js'
import { ANSWERS, cookiecutter, copier, script } from './templates.js'

const FILE = 'p/.copier-answers.yml'

function release(tag, files, config = '') {
  copier(`name: x\nport: 80\n${config}`, { ...ANSWERS, ...files })
  const url = commit('t', {})
  if (tag) git('t', 'tag', tag)
  return url
}

/** A project as copier leaves it, at v1.0. */
function copied(config, files) {
  const url = release('v1.0', { 'f.jinja': `{{ name }}\n${LINES}`, ...files }, config)
  write(
    { '.copier-answers.yml': `# Mine\n_commit: v1.0\n_src_path: ${url}\nname: svc\nport: 80\n`, f: `svc\n${LINES}` },
    'p',
  )
  return url
}

test('status and update work from the answers file, and keep it current', () => {
  const url = copied()
  expect([status('--strict').status, fs.existsSync('p/.tpl')]).toEqual([0, false])
  swap('p/f', 'two', 'mine')
  release('v1.1', { 'f.jinja': `{{ name }}\n${LINES}six\n`, 'g.jinja': '{{ extra }}' }, 'extra: 1')
  release(undefined, { 'f.jinja': 'not released' })
  expect(json('status', '-d', 'p').generations).toMatchObject([
    { id: 'copier', incoming: [{ path: 'f' }, { path: 'g' }], edits: [{ path: 'f' }] },
  ])
  const before = tree('p')
  expect([update('port=81').status, status().status]).toEqual([0, 0])
  expect(project()).toEqual({
    '.copier-answers.yml': `_commit: v1.1\n_src_path: ${url}\nextra: 1\nname: svc\nport: 81\n`,
    f: `svc\n${LINES.replace('two', 'mine')}six\n`,
    g: '1',
  })
  ok('undo', '-d', 'p')
  expect(tree('p')).toEqual(before)
})

test('after a teammate has used copier, the base is the one that they left', () => {
  copied()
  release('v1.1', { 'f.jinja': `{{ name }}\n${LINES}six\n` })
  update()
  release('v1.2', { 'f.jinja': `{{ name }}\n${LINES}seven\n` })
  swap(FILE, 'v1.1', 'v1.2')
  swap(FILE, 'svc', 'api')
  write({ 'p/f': `api\n${LINES}seven\n` })
  expect(status('--strict').status).toBe(0)
  release('v1.3', { 'f.jinja': `{{ name }}!\n${LINES}eight\n` })
  expect([update().status, read('p/f'), fs.readdirSync('p/.tpl/generations')]).toEqual([
    0,
    `api!\n${LINES}eight\n`,
    ['copier.base', 'copier.json'],
  ])
})

test('a commit as git describes it, a path for a source and a tag that looks like a number all work', () => {
  copied()
  release(undefined, { 'f.jinja': `{{ name }}\n${LINES}`, a: '' })
  write({ [FILE]: `_commit: ${git('t', 'describe', '--tags')}\n_src_path: ../t\nname: svc\n`, 'p/a': '' })
  expect(update().stderr).toMatch(/older than/)
  release('1.10', { 'f.jinja': `{{ name }}\n${LINES}` })
  expect([update().status, project().a, read(FILE)]).toEqual([
    0,
    undefined,
    "_commit: '1.10'\n_src_path: ../t\nname: svc\nport: 80\n",
  ])
  swap(FILE, "'1.10'", '1.10')
  expect(status('--strict').status).toBe(0)
})

test.each([
  ['_src_path: ../t\n', /does not say which commit/],
  ['_commit: v9\n_src_path: ../t\n', /has no commit v9/],
  ['_commit: --upload-pack=x\n_src_path: ../t\n', /has no commit/],
  ['_commit: v1.0\n_src_path: ../gone\n', /no git repository.*--source/s],
  ['<<<<<<< a\n_commit: v1\n=======\n', /\.copier-answers\.yml/],
  ['', /holds no answers/],
])('the answers file %j is an error', (text, message) => {
  copied()
  write({ [FILE]: text })
  const before = tree('p')
  const { status: code, stderr } = update()
  expect([code, tree('p')]).toEqual([1, before])
  expect(stderr).toMatch(message)
})

test('--source says where the template has moved', () => {
  copied()
  release('v1.1', { 'f.jinja': 'new' })
  fs.renameSync('t', 'moved')
  const url = `file://${fs.realpathSync('moved')}`
  expect([update('--source', url).status, read('p/f'), read(FILE).includes(url)]).toEqual([0, 'new', true])
})

test('a file with a secret keeps it', () => {
  const files = (more) => ({ 'f.jinja': `{{ name }}\n${LINES}`, '.env.jinja': `PW={{ pw }}\n${LINES}${more}` })
  const config = 'pw: {default: changethis, secret: true}'
  copied(config, files(''))
  write({ 'p/.env': `PW=hunter22\n${LINES}` })
  release('v2', files('six\n'), config)
  expect(update().stderr).toContain('waits until you pass pw=…')
  expect([update('pw=hunter22').status, read('p/.env')]).toEqual([0, `PW=hunter22\n${LINES}six\n`])
})

test('migrations run for the versions between, before and after the merge, and undo covers them', () => {
  copied()
  const migrations = `title: none
_migrations:
  - {version: v1.0, command: touch too-old}
  - {version: v2.0, when: "{{ _stage == 'before' }}", command: "echo 'title: kept' >> .copier-answers.yml; cp f f.before"}
  - {version: v1.5, command: "echo $VERSION_FROM {{ _version_to }} $(cat f) > after"}
  - {version: v3.0, command: touch too-new}`
  release('v2.0', { 'f.jinja': '{{ title }}' }, migrations)
  const before = tree('p')
  expect(update().stderr).toMatch(/--trust.*--no-hooks/)
  expect(update('--trust').status).toBe(0)
  expect(project()).toEqual({
    '.copier-answers.yml': expect.stringContaining('title: kept'),
    f: 'kept',
    'f.before': before.f,
    after: 'v1.0 v2.0 kept\n',
  })
  expect(update().stdout).toContain('nothing to change')
  ok('undo', '-d', 'p')
  expect(tree('p')).toEqual(before)
})

test('a cruft project is updated, with its hooks and its skip lists', () => {
  const publish = (text) => {
    cookiecutter(
      { name: 'x', c: ['a', 'b'] },
      { f: `{{ cookiecutter.name }} ${text}`, gone: text, id: '{{ cookiecutter._commit }}', s1: text, s2: text },
      { 'hooks/post_gen_project.sh': script('rm gone') },
    )
    return commit('t', {})
  }
  const template = publish('1')
  const stateAt = (id) => ({
    template,
    commit: id,
    checkout: null,
    context: { cookiecutter: { p: 'p', name: 'é', c: 'b', _template: template, _commit: id } },
    directory: null,
    skip: ['s1'],
  })
  const asFile = (state) => `${JSON.stringify(state, null, 2)}\n`
  const own = { s1: '1', s2: '1', 'pyproject.toml': '[tool.cruft]\nskip = [\n  "s2", # "f"\n]\n[other]\n' }
  write(
    {
      '.cruft.json': asFile(stateAt(git('t', 'rev-parse', 'HEAD'))),
      f: 'é 1',
      id: git('t', 'rev-parse', 'HEAD'),
      ...own,
    },
    'p',
  )
  publish('2')
  expect(status().stderr).toContain('its hooks were not run')
  expect([update().status, update('--trust').status, status('--strict').status]).toEqual([1, 0, 0])
  expect(project()).toEqual({
    '.cruft.json': asFile(stateAt(git('t', 'rev-parse', 'HEAD'))),
    f: 'é 2',
    id: git('t', 'rev-parse', 'HEAD'),
    ...own,
  })
})

test('a fleet finds such projects, and one with other records is taken over by name', () => {
  copied()
  fs.cpSync('p', 'q', { recursive: true })
  ok(group('tree: {extra: }'), '--track', '-d', 'q')
  release('v1.1', { 'f.jinja': 'new' })
  ok('update', '-r')
  expect([read('p/f'), read('q/f')]).toEqual(['new', `svc\n${LINES}`])
  ok('update', '-d', 'q', '--only', 'copier')
  expect([read('q/f'), json('status', '-d', 'q').generations.length]).toEqual(['new', 2])
})

test('a tracked run keeps the answers file current too, and its answers stay when defaults change', () => {
  const url = release('v1.0', { 'f.jinja': '{{ slug }} {{ _folder_name }}' }, 'slug: "{{ name }}-a"')
  ok(url, '--track', '-d', 'first')
  fs.renameSync('first', 'p')
  release('v1.1', { 'f.jinja': '{{ slug }} {{ _folder_name }}!' }, 'slug: "{{ name }}-b"')
  expect([tpl('update', '-d', 'p').status, read('p/f'), read(FILE)]).toEqual([
    0,
    'x-a first!',
    expect.stringContaining('_commit: v1.1'),
  ])
})

test('an open change stays open when a teammate uses copier', () => {
  const files = (line) => ({ 'f.jinja': `{{ name }}\n${LINES}`, 's.jinja': `{{ pw }}\n${LINES}${line}` })
  const config = 'pw: {default: changethis, secret: true}'
  copied(config, files(''))
  write({ 'p/s': `hunter22\n${LINES}` })
  release('v2', files('secure\n'), config)
  update()
  release('v3', { ...files('secure\n'), g: '' }, config)
  swap(FILE, 'v2', 'v3')
  write({ 'p/g': '' })
  expect([status().status, update('pw=hunter22').status, read('p/s')]).toEqual([1, 0, `hunter22\n${LINES}secure\n`])
})

test('a removed question is still read, and a file that is skipped if it exists is left alone', () => {
  const files = (text) => ({ 'f.jinja': `{{ name }}\n${LINES}`, '{% if ci %}ci{% endif %}': text, LICENSE: text })
  copied('ci: true\n_skip_if_exists: [LICENSE]', files('1'))
  write({ ci: '1', LICENSE: '1', '.copier-answers.yml': `${read(FILE)}ci: true\n` }, 'p')
  for (const version of ['2', '3']) {
    release(`v${version}`, files(version), '_skip_if_exists: [LICENSE]')
    expect([update().status, status().status, project()]).toMatchObject([0, 0, { ci: version, LICENSE: '1' }])
  }
})

test('an answer that is made from a secret is neither shown nor recorded, and is kept', () => {
  const config = 'pw: {default: x, secret: true}\nurl: "db:{{ pw }}"\n_message_after_update: "{{ url | reverse }}"'
  const files = (more) => ({ 'f.jinja': `{{ name }}\n${LINES}`, 'u.jinja': `{{ url }}\n${LINES}${more}` })
  copied(config, files(''))
  write({ u: `db:Zq9xK2mPw7Lr\n${LINES}`, '.copier-answers.yml': `${read(FILE)}url: db:Zq9xK2mPw7Lr\n` }, 'p')
  release('v2', files('six\n'), config)
  const said = JSON.stringify([update('--diff'), update(), tpl('undo', '-d', 'p', '--diff')]) + recorded()
  expect([/Zq9xK2|rL7wPm/.test(said), read('p/u'), read(FILE)]).toEqual([
    false,
    `db:Zq9xK2mPw7Lr\n${LINES}six\n`,
    expect.stringMatching(/v2.*Zq9xK2mPw7Lr/s),
  ])
})

test('a file:// source is written so that copier takes it for a repository', () => {
  const url = release('v1.0', {})
  ok(url, '-d', 'p')
  expect([read(FILE).includes(`_src_path: git+${url}\n`), status().status]).toEqual([true, 0])
})

test('an answer is known to be made from a secret under any delimiters', () => {
  const envops = '_envops: {variable_start_string: "<<", variable_end_string: ">>"}'
  ok(
    copier(`${envops}\npw: {default: x, secret: true}\nurl: "db:<< pw | reverse >>"`, { f: '' }),
    'pw=Zq9xK2mPw7Lr',
    '--track',
    '-d',
    'p',
  )
  expect(recorded()).not.toMatch(/rL7wPm/)
})

test('--offline does not fetch the commit that an answers file names', () => {
  copied()
  status()
  release(undefined, { 'f.jinja': 'later' })
  swap(FILE, 'v1.0', git('t', 'rev-parse', 'HEAD'))
  expect(update('--offline').stderr).toMatch(/no cached copy of .* at [0-9a-f]{40}/)
})
