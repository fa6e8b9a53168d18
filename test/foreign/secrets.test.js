import { describe, expect, test } from 'vitest'
import { generate } from '../../src/index.js'
import { commit, git, group, json, ok, read, tpl, tree } from '../support/index.js'
import { recorded, status, update } from '../support/project.js'
import { ANSWERS, copier } from './templates.js'

const SECRET = 'hunter2xyz'
const TOKEN = 'tok: {type: str, secret: true}\n'
const GIVEN = `tok=${SECRET}`
const FORMS = new RegExp(`hunter2|${[...SECRET].reverse().join('')}`, 'i')

function release(tag, config, files) {
  copier(TOKEN + config, { ...ANSWERS, ...files })
  const url = commit('t', {})
  git('t', 'tag', tag)
  return url
}

/** All that these commands print, and all that is stored after each, but for the journals' copies of replaced files. */
function exposedBy(...commands) {
  return commands
    .map((args) => {
      const { stdout, stderr } = tpl(...args, '-d', 'p')
      const journals = Object.entries(tree(`${process.env.TPL_HOME}/state`)).filter(([name]) => !/\/\d+$/.test(name))
      return stdout + stderr + JSON.stringify(journals) + recorded()
    })
    .join('\n')
}

describe('a secret that one Jinja file hands to another', () => {
  test.each([
    ['a list', '[]', 'l.append(tok)', []],
    ['a list, in another form', '[]', 'l.append(tok | reverse)', []],
    ['a list in a mapping', '{k: []}', 'l.k.append(tok)', []],
    ['the mapping of all answers', '[]', '_copier_answers.l.append(tok)', []],
    ['a list that was given', '[]', 'l.append(tok)', ['l=[mine]']],
  ])('in %s is hidden, and its file waits for it', (_, start, call, values) => {
    const config = `l: {type: yaml, default: ${start}}`
    const files = { 'a.jinja': `{% set _ = ${call} %}`, 'b.jinja': '{{ l }}\n' }
    const url = release('v1', config, files)
    let said = exposedBy([url, GIVEN, ...values, '--diff'], [url, GIVEN, ...values, '--track'], ['status', '--diff'])
    const made = read('p/b')
    expect(made).toMatch(FORMS)
    release('v2', config, { ...files, 'b.jinja': 'top\n{{ l }}\n' })
    said += exposedBy(['status', '--diff'], ['update', '--diff'], ['update'])
    expect(read('p/b')).toBe(made)
    said += exposedBy(['update', GIVEN], ['undo', '--diff'])
    expect([said, read('p/b')]).toEqual([expect.not.stringMatching(FORMS), `top\n${made}`])
  })
})

describe('an answer that is made from a secret, in a project that is taken over', () => {
  test.each([
    ['with a when', '{default: "pg://{{ tok }}@h", when: "{{ 1 == 1 }}"}'],
    ['with a when that is false', '{default: "pg://{{ tok }}@h", when: "{{ 1 == 2 }}"}'],
    ['of another type', '{type: yaml, default: ["{{ tok }}"]}'],
    ['through an include', `"{% include 'inc' %}"`],
    ['in another form', '{default: "{{ tok | reverse }}", when: "{{ true }}"}'],
  ])('%s is hidden', (_, question) => {
    const inc = 'pg://{{ tok }}'
    ok(release('v1', `url: ${question}`, { inc, 'f.jinja': '{{ url }}\n' }), GIVEN, '-d', 'p')
    const made = read('p/f')
    release('v2', `url: ${question}`, { inc, 'f.jinja': 'top\n{{ url }}\n' })
    const said = exposedBy(['status', '--diff'], ['update', '--diff'], ['update'], ['update', GIVEN])
    expect([said, read('p/f'), status().status]).toEqual([expect.not.stringMatching(FORMS), `top\n${made}`, 0])
  })
})

test('an answer of the user that takes the place of such a default is kept, and hidden', () => {
  const config = 'url: {default: "pg://{{ tok }}@h", when: "{{ true }}"}'
  ok(release('v1', config, { 'f.jinja': '{{ url }}\n' }), GIVEN, `url=my://${SECRET}`, '-d', 'p')
  let said = ''
  for (const version of ['v2', 'v3']) {
    release(version, config, { 'f.jinja': `${version}\n{{ url }}\n` })
    said += exposedBy(['status', '--diff'], ['update'])
  }
  expect([said, read('p/f')]).toEqual([expect.not.stringMatching(FORMS), `v3\nmy://${SECRET}\n`])
})

test('the record does not hold a secret that a task has encoded', () => {
  ok(release('v1', '_tasks: ["echo {{ tok | b64encode }} > made"]', {}), GIVEN, '--track', '--trust', '-d', 'p')
  expect([read('p/made'), recorded()]).toEqual([`${btoa(SECRET)}\n`, expect.not.stringContaining(btoa(SECRET))])
})

test('no diff shows a file that a task has put a secret into', () => {
  const config = '_tasks: ["echo {{ tok }} >> f"]'
  ok(release('v1', config, { f: '1\n' }), GIVEN, '--track', '--trust', '-d', 'p')
  release('v2', config, { f: 'top\n1\n' })
  expect(exposedBy(['update', '--diff'], ['status', '--diff'])).toMatch(/^(?![\s\S]*hunter2)[\s\S]*not shown/)
})

test('an answers file that is named after a secret is not in the record, and is kept current when that is passed', () => {
  const config = '_answers_file: ".answers-{{ tok }}.yml"'
  let said = exposedBy([release('v1', config, { f: '1' }), GIVEN, '--track'])
  release('v2', config, { f: '2' })
  expect(update().stderr).toContain('the answers file cannot be brought up to date')
  said += exposedBy(['status', '--diff'], ['update', GIVEN, '--diff'], ['update', GIVEN])
  expect([said, Object.keys(tree('p', { skip: ['.tpl'] }))]).toEqual([
    expect.not.stringMatching(FORMS),
    [`.answers-${SECRET}.yml`, 'f'],
  ])
  expect(read(`p/.answers-${SECRET}.yml`)).toContain('_commit: v2')
})

describe('a secret that the user also gives to a plain var', () => {
  const source = () => group('vars: {tok: {secret: true}, url: }\ntree: {f: {$content: "${url}"}}')

  test("is in no journal, and in none of the library's diffs", async () => {
    const values = { tok: SECRET, url: `pg://${SECRET}@h` }
    const { changes } = await generate(source(), { values, dir: 'p', diff: true })
    const said = exposedBy([source(), GIVEN, `url=${values.url}`], ['undo', '--diff'])
    expect(JSON.stringify(changes) + said).not.toMatch(FORMS)
  })

  test('stops a tracked run, unless it is a plain word', () => {
    expect(json(source(), GIVEN, `url=pg://${SECRET}@h`, '--track', '-d', 'p').error.message).toMatch(/^"url" holds a/)
    expect(tree('p')).toEqual({})
    ok(source(), 'tok=postgres', 'url=postgres://h', '--track', '-d', 'p')
  })
})
