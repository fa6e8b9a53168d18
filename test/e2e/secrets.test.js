import fs from 'node:fs'
import path from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { apply, generate, loadGroup, render } from '../../src/index.js'
import { failure, group, json, ok, read, start, tpl, tree, write } from '../support/index.js'
import { become, recorded, status, swap, track, update } from '../support/project.js'

const VARS = 'vars:\n  token: {secret: true}\n  port: {type: int, default: 80}\n'
const content = (text, more = '') => `tree: {f: {$content: ${JSON.stringify(text)}${more}}}`

/** Each has a spec's rest, and the commands to run; `$` stands for the secret, and `@` for the group. */
// biome-ignore format: one case a line
const PROVOCATIONS = [
  [content('T=${token}\n'), '@ token=$ --diff', '@ token=$ --track', 'undo --diff', '@ token=$x --diff', 'update token=$x --diff', 'status --diff'],
  ['tree: {"${token}/${kebab(token)}.key": , l: {$target: "keys/${constant(token)}"}}', '@ token=$ -v --track', '@ token=$ --json', 'status', 'undo -n', 'undo --json'],
  ['tree: {"${[...token].reverse().join(\'\')}": {$content: x}}', '@ token=$', 'undo'],
  [content('<%= JSON.parse(token) %>'), '@ token=$'],
  [content('<% throw new Error(pascal(token).slice(1)) %>'), '@ token=$ --json'],
  [content('<%= include(token) %>'), '@ token=$'],
  [content('pw: *${token}', ', $merge: yaml'), '@ token=$'],
  [content('pw = ${token} ${token}', ', $merge: toml'), '@ token=$'],
  ['tree: {f: , ./f: {$inject: {after: "${token}"}, $content: x}}', '@ token=$'],
  ['tree: {s: {$use: ./in, $with: {key: "${upper(token)}"}}}', '@ token=$'],
  ['tree: {"../${token}": }', '@ token=$'],
  ['tree: {f: {$owner: "${token}"}}\nmessage: "${title(token)}"\nhooks: {after: [["${snake(token)}"]]}', '@ token=$', '@ token=$ --trust'],
  ['tree: {f: }', '@ --values bad-port.json', '@ --values broken.yml', '@ --values alias.yml', 'update --values broken.yml', '@ port=1_token=$', '@ token= $', '@ --token $'],
]

test('no output and no stored file has a secret, in any form', { timeout: 240_000 }, async () => {
  const word = fc.stringMatching(/^[qxzj][a-z]{2}[qxzj][a-z\d]$/)
  const secrets = fc.tuple(word, fc.constantFrom('', '-', ' ', '"', '.', 'É'), word)
  let round = 0
  await fc.assert(
    fc.asyncProperty(secrets, async ([first, gap, second]) => {
      const secret = first + gap + second[0].toUpperCase() + second.slice(1)
      const found = await Promise.all(
        PROVOCATIONS.map(async ([rest, ...commands]) => {
          const folder = path.resolve(String(round++))
          const values = {
            'bad-port.json': JSON.stringify({ token: secret, port: 'x' }),
            'broken.yml': `token: @${secret}\n`,
            'alias.yml': `token: *${secret}\n`,
          }
          write(
            { ...values, 'g/spec.yml': VARS + rest, 'g/in/spec.yml': 'vars: {key: {pattern: "[a-z]+"}}\ntree:' },
            folder,
          )
          let all = ''
          for (const command of commands) {
            const args = command
              .split(' ')
              .map((one) =>
                one === '@' || one in values
                  ? path.join(folder, one.replace('@', 'g'))
                  : one.replace('_', ' ').replace('$', () => secret),
              )
            const { stdout, stderr } = await start([...args, '-d', `${folder}/out`], {
              env: { TPL_HOME: `${folder}/home` },
            }).done
            // The numbered files of a journal are its copies of what was replaced.
            const stored = Object.entries(tree(`${folder}/home`)).filter(([name]) => !/\/\d+$/.test(name))
            all += stdout + stderr + JSON.stringify(stored) + recorded(`${folder}/out`)
            expect(stderr).not.toContain('a fault in tpl')
          }
          const parts = [first, second].flatMap((part) => [part.slice(1), [...part].reverse().join('')])
          return parts.some((part) => all.toLowerCase().includes(part)) ? `${rest}\n${all}` : []
        }),
      )
      expect(found.flat()).toEqual([])
    }),
    { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 35), endOnFailure: true },
  )
})

test('undo still finds the names and links that a secret went into', () => {
  write({ 'out/mine': '' })
  ok(group(`${VARS}tree: {"k/\${token}/a": , l: {$target: "\${token}"}}`), 'token=hunter2', '-d', 'out')
  ok('undo', '-d', 'out')
  expect(tree('out')).toEqual({ mine: '' })
})

test("a diff does not show one generation's secret beside another's edit", () => {
  group(VARS + content('T=${token}\n'))
  track('token=hunter2')
  ok(group(content('A=1', ', $merge: env'), {}, 'other'), '--track', '-d', 'p')
  swap('other/spec.yml', 'A=1', 'A=2')
  swap('p/f', 'A=1', 'B=1')
  const said = [update('--diff', '--only', 'other'), status('--diff')].map(({ stdout }) => stdout)
  expect(said).toEqual(Array(2).fill(expect.stringMatching(/^(?![\s\S]*hunter2)[\s\S]*not shown/)))
})

test('a name that only happens to hold a weak secret is printed as it is', () => {
  group(`${VARS}tree: {tests/a: {$content: "\${token}"}}`)
  expect(json('./g', 'token=test', '-d', 'out').changes.map((one) => one.path)).toEqual(['tests', 'tests/a'])
})

test('a value file is quoted for a group that has no secrets', () => {
  write({ 'v.yml': 'a: @b\n', 'w.yml': 'z: 1\n' })
  const said = ['v.yml', 'w.yml'].map((file) => tpl('my-example', '--values', file).stderr)
  expect(said).toEqual([expect.stringContaining('| a: @b'), expect.stringContaining('| z: 1')])
})

test("the library's errors hide secrets too, in a later apply as well", async () => {
  const source = group(`${VARS}tree: {"../\${token}": }`)
  const plan = await render(await loadGroup(source), { token: 'hunter2' })
  for (const error of [await failure(generate(source, { values: { token: 'hunter2' } })), await failure(apply(plan))]) {
    expect([error.code, JSON.stringify(error) + error.stack]).toEqual([
      'needs-trust',
      expect.not.stringContaining('hunter2'),
    ])
  }
})

describe('a secret that is drawn at random', () => {
  const INNER = { 'in/spec.yml': 'vars: {key: {secret: true}}\ntree: {f: {$content: "${key}"}}' }
  test.each([
    ['as a default', `vars: {key: {secret: true, default: "\${uuid()}\${Math.random()}"}}\n${content('${key}')}`],
    ['in $with', 'tree: {$use: ./in, $with: {key: "${uuid()}"}}'],
  ])('%s cannot be had from the record, and an update leaves it alone', (_, spec) => {
    group(spec, INNER)
    track()
    const secret = read('p/f')
    expect([update().status, status('--strict').status, read('p/f')]).toEqual([0, 0, secret])
    fs.cpSync('p/.tpl', 'clone/.tpl', { recursive: true })
    become('other')
    ok('./g', '--track', '-d', 'clone')
    expect(read('clone/f').slice(0, 8)).not.toBe(secret.slice(0, 8))
  })

  test('is the same in each check, which warns of any other uuid in a .env file', () => {
    const spec = (text) =>
      `vars: {key: {secret: true, default: "\${uuid()}"}, id: {default: "\${uuid()}"}}\ntree: {.env: {$content: "\${key}${text}"}, f: {$content: "\${id}"}}\ntests: [{name: t, expect: t}]`
    ok('check', group(spec('')), '--update-snapshots')
    ok('check', './g', '--strict')
    for (const text of ['${id}', '<%= uuid() %>'])
      expect(tpl('check', group(spec(text))).stderr).toContain('.env has a uuid()')
  })
})

test('a long secret that nearly matches everywhere does not stall a run', () => {
  const [half, text] = ['a'.repeat(100_000), 'a'.repeat(3_000_000)]
  ok(group(`vars: {token: {secret: true, default: ${half}b${half}}}\n${content(text)}`), '-d', 'out')
  expect(read('out/f') === text).toBe(true)
})
