import fs from 'node:fs'
import { expect, test } from 'vitest'
import { group, ok, read, tpl, tree, write } from '../support/index.js'
import { recorded, status, track, update } from '../support/project.js'

const SECRET = 'Zq9xK2mPw7Lr'
const ENV = 'tree: {.env: {$content: "T=${token}\\n"}}'
const said = ({ stdout, stderr }) => stdout + stderr

test('a plain var that becomes a secret through $with is never recorded', () => {
  group(`vars: {token: {secret: true}}\n${ENV}`, {}, 'g/inner')
  group('vars: {pw: }\ntree: {db: {$use: ./inner, $with: {token: "${pw}"}}}')
  const run = tpl('./g', `pw=${SECRET}`, '--track', '-d', 'p')
  expect([run.status, tree('p')]).toEqual([1, {}])
  expect(run.stderr).toMatch(/"token" is the value of "pw".*give pw "secret: true"/s)
  expect(run.stderr).not.toContain(SECRET)
})

test('a secret whose default is a plain var gets a warning', () => {
  group(`vars: {id: {default: "\${uuid()}"}, token: {secret: true, default: "\${id}"}}\n${ENV}`)
  for (const run of [tpl('./g', '--track', '-d', 'p'), tpl('check', 'g')])
    expect(run.stderr).toContain('"token" is the value of "id"')
})

test.each(['token', 'token.slice(0, 6)', "[...token].reverse().join('')"])(
  'a file named ${%s} is not taken for one that the user moved',
  (name) => {
    const content = '{$content: "listen 80\\nroot /srv\\n"}'
    group(`vars: {token: {secret: true}}\ntree:\n  "h/\${${name}}.conf": ${content}\n  h/example.conf: ${content}`)
    track(`token=${SECRET}`)
    fs.rmSync('p/h/example.conf')
    const [file] = fs.readdirSync('p/h')
    expect(said(status()) + said(update()) + recorded()).not.toContain(file)
    expect(said(update('token=Other99887766'))).toContain('if its name has an earlier secret')
  },
)

test('no other run shows a file that the record knows to hold a secret', () => {
  group(`vars: {token: {secret: true}}\n${ENV}`)
  track(`token=${SECRET}`)
  const redis = group('tree: {.env: {$merge: env, $content: "REDIS=1\\n"}}', {}, 'redis')
  const before = [ok(redis, '-d', 'p', '--diff'), ok('capture', 'p', '-d', 'copy', '--diff')]
  ok(redis, '-d', 'p')
  for (const diff of [...before, ok('undo', '-d', 'p', '--diff')]) {
    expect(diff).toContain('the file holds a secret')
    expect(diff).not.toContain(SECRET)
  }
})

test('a var that becomes a secret is hidden from undo, and is said to be in the history', () => {
  group(`vars: {token: }\n${ENV}`)
  track(`token=${SECRET}`)
  group(`vars: {token: {secret: true}}\n${ENV}`)
  expect(update().stderr).toContain('token is now a secret')
  expect(ok('undo', '-d', 'p', '--diff')).not.toContain(SECRET)
})

test('a mapping can be a secret', () => {
  group('vars: {db: {secret: true}}\ntree: {f: {$content: "<%= db.pass %>"}}')
  write({ 'v.yml': `db: {pass: ${SECRET}}` })
  track('--values', 'v.yml')
  expect([read('p/f'), recorded().includes(SECRET), update('--values', 'v.yml').status]).toEqual([SECRET, false, 0])
})

test('an open file names the secret that it waits for, also for --restore', () => {
  group(
    'vars: {n: {default: 1}, token: {secret: true}, key: {secret: true, default: "${uuid()}"}}\ntree: {.env: {$content: "${n} ${token} ${key}"}}',
  )
  track(`token=${SECRET}`)
  expect(update('n=2', `token=${SECRET}`, '-n').stderr).toContain('waits until you pass key=…')
  fs.rmSync('p/.env')
  expect(update('--restore').stderr).toContain('waits until you pass token=… key=…')
})

test('choices that are made from a secret are not shown', () => {
  group('vars: {pw: {secret: true}, part: {choices: "[pw.slice(0, 7), \'other\']"}}\ntree: {}')
  expect(tpl('./g', `pw=${SECRET}`, 'part=no').stderr).toContain('must be one of ********, other')
})

test('a secret that $with builds around a plain var gets a warning, unless chance goes into it', () => {
  group(`vars: {token: {secret: true}}\n${ENV}`, {}, 'g/inner')
  const warnings = ['x-${pw}', '${pw}-${uuid()}'].map((token, index) => {
    group(`vars: {pw: }\ntree: {db: {$use: ./inner, $with: {token: "${token}"}}}`)
    return tpl('./g', `pw=${SECRET}`, '--track', '-d', `p${index}`).stderr
  })
  expect(warnings).toEqual([expect.stringContaining('"token" holds the value of "pw"'), ''])
})

test.each(['{$merge: json, $content: {z: 1}}', '{$inject: {into: "["}, $content: z}'])(
  "another group's edit %s does not quote the secret's line when it fails",
  (node) => {
    group('vars: {token: {secret: true}}\ntree: {c.json: {$content: \'{"k": ["${token}"]}\'}}')
    track(`token=${SECRET}`)
    ok(group('tree: {f: }', {}, 'other'), '--track', '-d', 'p')
    write({ 'p/c.json': `{"k": ["${SECRET}" 1}` })
    group(`tree: {f: , c.json: ${node}}`, {}, 'other')
    for (const run of [tpl('./other', '-d', 'p'), update('--only', 'other')]) {
      expect([run.status, run.stderr]).toEqual([1, expect.stringMatching(/c\.json:1:/)])
      expect(said(run)).not.toContain(SECRET)
    }
  },
)
