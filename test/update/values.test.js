import { describe, expect, test } from 'vitest'
import { parse } from 'yaml'
import { commit, git, group, json, ok, read, write } from '../support/index.js'
import { LINES, publish, status, swap, textOf, track, update } from '../support/project.js'

const FILE = { 'f.eta': '<%= json(it) %>' }
const values = () => JSON.parse(read('p/f'))

describe('a renamed var', () => {
  test('stops the update and is named with the new one, until a value settles it', () => {
    publish(FILE, '  port: {default: 80}')
    track('port=9001')
    publish(FILE, '  http: {default: 80}')
    expect(update('--force').stderr).toMatch(/dropped port=9001 and gained http[\s\S]*pass http=9001/)
    expect([json('status', '-d', 'p').generations[0].needs, values()]).toEqual([['http'], { port: 9001 }])
    expect([update('http=1').stderr, values()]).toEqual([
      expect.stringContaining('no longer has port=9001'),
      { http: 1 },
    ])
  })

  test('does not stop it if nobody gave the value, or the new var is switched off', () => {
    publish(FILE, '  a: {default: 1}\n  b: {default: 1}')
    track('b=2')
    publish(FILE, '  c: {default: 1}\n  b: {default: 1}')
    expect(update().status).toBe(0)
    publish(FILE, '  c: {default: 1}\n  d: {default: 1, when: c > 1}')
    expect(update().status).toBe(0)
  })

  test('keeps its value through `was`, across several versions, and a drawn default too', () => {
    publish(FILE, '  port: {default: 80}\n  id: {default: "${uuid()}"}')
    track('port=9001')
    const { id } = values()
    publish(FILE, '  listen: {default: 80, was: [http, port]}\n  key: {default: "${uuid()}", was: id}')
    expect(update().stderr).toContain('port=9001 is now called listen')
    expect([update().status, values(), status().status]).toEqual([0, { listen: 9001, key: id }, 0])
    expect(json('./g', 'port=1').error.hint).toBe('it is now called "listen"')
  })

  test.each([
    ['{a: {was: b}, b: }', 'which is still a var'],
    ['{a: {was: c}, b: {was: [c]}}', 'which "a" was too'],
  ])('%s is a spec error', (vars, message) => {
    expect(json(group(`vars: ${vars}\ntree:`)).error.message).toContain(message)
  })
})

test('a saved value that is no longer allowed gets a hint, and is drift for status', () => {
  publish(FILE, '  py: {choices: [old, new], default: new}')
  track('py=old')
  publish(FILE, '  py: {choices: [new, newer], default: new}')
  expect(json('update', '-d', 'p').error).toMatchObject({
    code: 'invalid-value',
    hint: 'pass py=… with one of new, newer',
  })
  expect(json('status', '-d', 'p').generations[0].needs).toEqual(['py'])
  expect([update('py=newer').status, values()]).toEqual([0, { py: 'newer' }])
})

test('a var whose `when` has become false lets go of its value, but one given in spite of it stays', () => {
  const vars = '  db: {default: true}\n  migrate: {when: db, default: false}\n  engine: {when: db, choices: [a, b]}'
  publish(FILE, vars)
  track('migrate=true', 'engine=a')
  publish(FILE, vars.replace('a, b', 'b'))
  expect([update('db=false').stderr, values()]).toEqual([
    expect.stringContaining('migrate=true is let go'),
    { db: false, migrate: false },
  ])
  update('migrate=true')
  expect([update().stdout, values()]).toEqual(['nothing to change\n', { db: false, migrate: true }])
  expect(update('db=true').stderr).toContain('needs a value for engine')
})

test('status --diff shows a missing value as missing', () => {
  publish({ text: 'x\n', logic: 'x\n', 'fails.eta': 'x\n' })
  track()
  const files = {
    'text.eta': 'by <%= owner %>\n',
    'logic.eta': '<% if (ci) { %>guessed<% } %>\n',
    'fails.eta': '<%= owner.match(/@(.*)/)[1] %>',
  }
  publish(files, '  owner:\n  ci: {type: bool}')
  const { stdout } = status('--diff')
  expect(stdout).toMatch(
    /b\/fails\n\(not shown: a value is missing[\s\S]*b\/logic\n\(not shown: a value is missing[\s\S]*\+by <missing owner>/,
  )
  expect(stdout).not.toMatch(/sample|guessed|dropped/)
})

describe('random ids', () => {
  const ids = (file = 'p/f') =>
    Object.fromEntries([...read(file).matchAll(/(\w+)=(\S+)/g)].map((match) => match.slice(1)))
  const template = (...keys) => keys.map((key) => `${key}=<%= uuid() %>\n`).join('')

  test.each([
    ['one is added above', template('z', 'a', 'b')],
    ['they change places', template('b', 'a')],
    ['one is added on the same line', `z=<%= uuid() %> ${template('a', 'b')}`],
    ['another random number comes first', `<% Math.random(); const z = uuid() %>${template('a', 'b')}z=<%= z %>`],
  ])('stay when %s', (_, next) => {
    publish({ 'f.eta': template('a', 'b') })
    track()
    const before = ids()
    publish({ 'f.eta': next })
    update()
    const after = ids()
    expect([after, new Set(Object.values(after)).size]).toMatchObject([before, Object.keys(after).length])
    track()
    expect([status('--strict').status, ids()]).toEqual([0, after])
  })

  test('stay in another form, in a moved file, and in an injection', () => {
    const inject = (text) => `  log: {$inject: {at: end}, $content: ${JSON.stringify(text)}}\n`
    const own = `${textOf('line')}a=<%= upper(uuid()).slice(0, 8) %>\n`
    write({ 'p/log': '' })
    publish({ 'f.eta': own }, '', inject(template('a')))
    track()
    const before = [ids(), ids('p/log')]
    publish({ 'sub/f.eta': template('z') + own }, '', inject(template('z', 'a')))
    expect([update().status, ids('p/sub/f'), ids('p/log')]).toMatchObject([0, ...before])
  })
})

test('another time zone is no change, and the recorded one is used', () => {
  publish({ 'f.eta': '<%= new Date().getHours() %> <%= new Date(2020, 0, 1).toISOString() %> <%= date("HH") %>' })
  track({ env: { TZ: 'Asia/Kolkata' } })
  const [hours, newYear, byHelper] = read('p/f').split(' ')
  expect([Number(hours), newYear, status({ env: { TZ: 'America/Lima' } }).status]).toEqual([
    Number(byHelper),
    '2019-12-31T18:30:00.000Z',
    0,
  ])
})

test('a group that autocrlf has converted is no change, but one that changes its line ends is', () => {
  write({ 'spec.yml': 'tree:\n  $from: files\n', 'files/f.eta': LINES, 'files/copied': LINES }, 'first/.tpl/groups/g')
  ok('g', '--track', { cwd: 'first' })
  commit('first', {})
  git('.', 'clone', '-c', 'core.autocrlf=true', 'first', 'p')
  expect([status('--strict').status, update().stdout]).toEqual([0, expect.stringContaining('nothing to change')])
  swap('p/.tpl/groups/g/files/f.eta', 'one', 'ONE')
  update()
  expect(read('p/f')).toBe(LINES.replace('one', 'ONE').replaceAll('\n', '\r\n'))
  commit('p', {})
  git('.', 'clone', 'p', 'unix')
  ok('status', '--strict', '-d', 'unix')

  write({ 'unix/.tpl/groups/g/files/copied': 'bat\r\n' })
  ok('update', '-d', 'unix')
  expect(read('unix/copied')).toBe('bat\r\n')
})

test('was carries a given value over the default of a var that had the new name', () => {
  publish({ 'f.eta': '<%= port %>' }, '  port: {default: 80}\n  http: {default: 80}')
  track('port=9001')
  publish({ 'f.eta': '<%= http %>!' }, '  http: {default: 80, was: [port]}')
  expect([update().status, read('p/f')]).toEqual([0, '9001!'])
})

test('a value that has to be passed anyway does not settle a rename', () => {
  publish({ 'f.eta': '<%= port %>' }, '  port: {default: 80}')
  track('port=9001')
  publish({ 'f.eta': '<%= http %> <%= owner %>' }, '  http: {default: 80}\n  owner:')
  expect(update('owner=me')).toMatchObject({ status: 1, stderr: expect.stringContaining('pass http=9001') })
  expect([update('owner=me', 'http=1').status, read('p/f')]).toEqual([0, '1 me'])
})

test.each([
  ['first', (name) => `- id: <%= uuid() %>\n  name: ${name}\n`],
  ['last', (name) => `- name: ${name}\n  id: <%= uuid() %>\n`],
])('a uuid that is %s in its item stays with that item', (_, item) => {
  const ids = () => Object.fromEntries(parse(read('p/f')).map(({ name, id }) => [name, id]))
  publish({ 'f.eta': item('a') + item('b') })
  track()
  const before = ids()
  publish({ 'f.eta': `${item('x')}${item('a')}  more: 1\n${item('y')}${item('b')}${item('z')}` })
  update()
  expect([ids(), new Set(Object.values(ids())).size]).toMatchObject([before, 5])
})
