import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { group, json, ok, read, tpl, tree, write } from '../support/index.js'
import { LINES, recorded, swap } from '../support/project.js'
import { openTerminal, testWith } from '../support/terminal.js'
import { cookiecutter, copier, filesIn, script } from './templates.js'

const post = (lines) => ({ 'hooks/post_gen_project.sh': script(lines) })
const RANDOM = '$(od -An -N16 -tx1 /dev/urandom | tr -d " ")'
const SHAPING = `{% if cookiecutter.docker == "n" %}rm -r docker{% endif %}
mv old.txt new.txt
sed "s/KEY/${RANDOM}/" conf > conf.tmp && mv conf.tmp conf
echo ${RANDOM} > made.txt`
const FILES = { 'docker/file': 'd', 'old.txt': LINES, conf: `key = "KEY"\n${LINES}` }
const publish = (files = {}, hook = SHAPING) => cookiecutter({ docker: 'n' }, { ...FILES, ...files }, post(hook))
const update = (...args) => tpl('update', '-d', 'out/p', ...args)

test('with neither flag nothing is written, and a dry run runs nothing', () => {
  publish()
  const { status, stderr } = tpl('./t', '-d', 'out')
  expect([status, tree('out')]).toEqual([1, {}])
  expect(stderr).toMatch(/--trust.*--no-hooks/)
  expect(json('./t', '-d', 'out', '-n', '--trust').hooks).toEqual([
    { command: 'hooks/post_gen_project.sh', status: 'skipped' },
  ])
  ok('./t', '-d', 'out', '--no-hooks', '--trust')
  expect(filesIn('out/p')).toEqual(FILES)
})

test('--no-hooks holds for our own groups too', () => {
  group('tree: {a: }\nhooks: {format: ["touch b"], after: ["touch c"]}')
  expect([tpl('./g', '-d', 'out', '--trust', '--no-hooks').stderr, filesIn('out')]).toEqual(['', { a: '' }])
})

test('the result lists what the hooks left, and undo takes all of it back', () => {
  publish({}, `${SHAPING}\necho more >> mine; rm yours`)
  write({ mine: 'a\n', yours: 'b' }, 'out/p')
  const before = tree('out', { exact: true })
  const changes = json('./t', '-d', 'out', '--trust').changes.map(({ path, action }) => `${action} ${path}`)
  expect(changes.sort()).toEqual([
    'create p/conf',
    'create p/made.txt',
    'create p/new.txt',
    'delete p/yours',
    'modify p/mine',
    'unchanged p',
  ])
  ok('undo', '-d', 'out')
  expect([tree('out', { exact: true }), tpl('undo', '-d', 'out').status]).toEqual([before, 1])
})

test('undo follows a project folder that a hook renamed, and leaves a repository', () => {
  publish({}, 'cd .. && mv p q')
  ok('./t', '-d', 'out', '--trust')
  ok('undo', '-d', 'out')
  expect(fs.existsSync('out')).toBe(false)
  publish({}, 'git init -q')
  ok('./t', '-d', 'out', '--trust')
  expect([tpl('undo', '-d', 'out').stderr, fs.readdirSync('out/p')]).toEqual([
    expect.stringContaining('p/.git stays'),
    ['.git'],
  ])
})

test.each(['pre_prompt', 'pre_gen_project', 'post_gen_project'])('when %s fails, nothing is left', (name) => {
  cookiecutter({}, FILES, { [`hooks/${name}.sh`]: script('git init -q; touch x; exit 3') })
  const { status, stderr } = tpl('./t', '-d', 'out', '--trust')
  expect([status, fs.existsSync('out'), fs.existsSync('t/x')]).toEqual([1, false, false])
  expect(stderr).toContain('exit code 3')
})

test('a conflict stops the run before any hook', () => {
  cookiecutter({}, FILES, { 'hooks/pre_gen_project.sh': script('touch ran') })
  write({ 'out/p/conf': 'mine' })
  expect([tpl('./t', '-d', 'out', '--trust').status, filesIn('out')]).toEqual([1, { 'p/conf': 'mine' }])
})

test('pre_prompt may change the defaults, and pre_gen_project the context', () => {
  cookiecutter(
    { a: 'old' },
    { f: '{{ cookiecutter.a }} {{ cookiecutter.b }}' },
    {
      'hooks/pre_prompt.sh': script('sed s/old/new/ cookiecutter.json > x && mv x cookiecutter.json'),
      'hooks/pre_gen_project.sh': script('# {{ cookiecutter.update({"b": "B"}) }}'),
    },
  )
  ok('./t', '-d', 'out', '--trust', '--track')
  expect([
    read('out/p/f'),
    read('t/cookiecutter.json').includes('old'),
    tpl('status', '-d', 'out', '--strict').status,
  ]).toEqual(['new B', true, 0])
})

testWith('python3')('a Python hook runs with the system’s Python, after a yes', async () => {
  cookiecutter(
    { d: "it's" },
    {},
    {
      'hooks/post_gen_project.py':
        'from collections import OrderedDict\nopen("f", "w").write("{{ cookiecutter.d }}" + {{ cookiecutter }}["p"])',
    },
  )
  const terminal = openTerminal()
  terminal.enter(`tpl ./t p=p "d=a (b's)" -d out; echo "exit $?"`)
  await terminal.sees(/python3 hooks\/post_gen_project.py[\s\S]*Run the template/)
  terminal.press('y')
  await terminal.sees('exit 0')
  expect(read('out/p/f')).toBe("a (b's)p")
})

test.each([
  ['echo {% filter upper %}{{ v }}{% endfilter %} > f', 'a; touch x', undefined],
  ['echo {{ v }} > f', 'a; touch x', undefined],
  ['echo "{{ v | upper }}" > f', '$(touch x)', undefined],
  ["echo '{{ v }}' > f", "'; touch x; '", undefined],
  ['echo "{{ v }}" > f', "a; it's (b)", "a; it's (b)\n"],
  ['echo {{ v | quote }} > f', "a; it's $b", "a; it's $b\n"],
  [['sh', '-c', 'echo "$0" > f', '{{ v }}'], '$(touch x)', '$(touch x)\n'],
])('in the task %j the value %j stays text or is refused', (task, value, output) => {
  copier(JSON.stringify({ v: 'x', _tasks: [task] }))
  write({ 'v.json': JSON.stringify({ v: value }) })
  const { stderr } = tpl('./t', '--values', 'v.json', '-d', 'out', '--trust')
  expect([filesIn('out'), stderr.includes('would become shell code')]).toEqual(
    output ? [{ f: output }, false] : [{}, true],
  )
})

test.each(['x = "{{ cookiecutter.v }}"', "x = f'{{ cookiecutter.v }}'", 'x = {{ cookiecutter.v }}'])(
  'a value cannot become code in %s',
  (line) => {
    cookiecutter({ v: 'x' }, {}, { 'hooks/post_gen_project.py': `# it's\n${line}` })
    expect(tpl('./t', 'v=a" + {exit(7)} + "', '-d', 'out', '--trust').stderr).toContain('would become python code')
  },
)

describe('in a tracked project', () => {
  const start = (files) => {
    ok(publish(files), '-d', 'out', '--trust', '--track')
    return filesIn('out/p')
  }
  const CHANGED = {
    'docker/file': 'D',
    'docker/more': 'm',
    'old.txt': LINES.replace('five', 'FIVE'),
    conf: `key = "KEY"\n${LINES}six\n`,
  }

  test('what they did is no edit, and an update with nothing to do needs no trust', () => {
    start()
    expect([tpl('status', '-d', 'out/p', '--strict').status, update().stdout]).toEqual([0, 'nothing to change\n'])
  })

  test.each(['--trust', '--no-hooks'])('an update with %s follows it, and keeps the keys', (flag) => {
    const before = start()
    swap('out/p/new.txt', 'one', 'mine')
    publish(CHANGED)
    expect(json('status', '-d', 'out/p').generations[0].incoming.map(({ path }) => path)).toEqual(['conf', 'new.txt'])
    expect(update().stderr).toMatch(/--trust.*--no-hooks/)
    expect(update(flag).status).toBe(0)
    expect(filesIn('out/p')).toEqual({
      ...before,
      conf: `${before.conf}six\n`,
      'new.txt': 'mine\ntwo\nthree\nfour\nFIVE\n',
    })
    expect(json('status', '-d', 'out/p')).toMatchObject({
      groupChanged: false,
      generations: [{ edits: [{ path: 'new.txt' }] }],
    })
  })

  test('a new value changes what they do', () => {
    start()
    expect([update('docker=y', '--trust').status, read('out/p/docker/file')]).toEqual([0, 'd'])
    expect([update('docker=n', '--trust').status, fs.existsSync('out/p/docker')]).toEqual([0, false])
  })

  test('without them, a change to a line that they rewrote is a conflict', () => {
    const { conf } = start()
    publish({ conf: `secret_key = "KEY"\n${LINES}` })
    expect(update('--no-hooks').status).toBe(1)
    expect(read('out/p/conf')).toContain(conf.split('\n')[0])
  })

  test('a key in a file that git ignores is not recorded, and outlasts an update', () => {
    const { conf } = start({ '.gitignore': 'conf\nmade.txt' })
    expect([
      recorded('out/p').includes(/\w{32}/.exec(conf)[0]),
      tpl('status', '-d', 'out/p', '--strict').status,
    ]).toEqual([false, 0])
    publish({ ...CHANGED, '.gitignore': 'conf\nmade.txt' })
    expect([update('--trust').status, read('out/p/conf')]).toEqual([0, `${conf}six\n`])
  })

  test('a short key is kept, and a checksum follows its file', () => {
    const hook = 'sed "s/KEY/$(od -An -N4 -tx1 /dev/urandom | tr -d " ")/" conf > x && mv x conf; cksum old.txt > sum'
    ok(publish({}, hook), '-d', 'out', '--trust', '--track')
    const before = filesIn('out/p')
    publish(CHANGED, hook)
    expect([update('--trust').status, read('out/p/conf'), read('out/p/sum') === before.sum]).toEqual([
      0,
      `${before.conf}six\n`,
      false,
    ])
  })

  test('--trust catches up on what --no-hooks left out', () => {
    start()
    expect(update('docker=y', '--no-hooks').stderr).toContain('`tpl update --trust` runs them')
    expect([update().status, update('--trust').status, read('out/p/docker/file')]).toEqual([0, 0, 'd'])
  })

  test('a path that they are given leads into the copy, never into the project', () => {
    const byCopier = (text) => copier('_tasks: ["rm -rf {{ _copier_conf.dst_path }}/docs"]', { f: text })
    const byCookiecutter = (text) => cookiecutter({}, { f: text }, post('rm -rf {{ cookiecutter._output_dir }}/p/docs'))
    for (const [make, dir] of [
      [byCopier, 'out/p'],
      [byCookiecutter, 'out'],
    ]) {
      for (const folder of ['t', 'out']) fs.rmSync(folder, { recursive: true, force: true })
      ok(make('1'), '-d', path.resolve(dir), '--trust', '--track')
      write({ 'out/p/docs/mine': 'm' })
      make('2')
      expect([update('--trust').status, filesIn('out/p')]).toEqual([0, { f: '2', 'docs/mine': 'm' }])
    }
  })

  test('they do not run without the secrets', () => {
    const config = 'pw: {type: str, default: "", secret: true}\n_tasks: ["echo {{ pw | reverse }} > auth"]'
    ok(copier(config, { f: '1' }), 'pw=abcdefgh', '-d', 'out/p', '--trust', '--track')
    copier(config, { f: '2' })
    expect(update('--trust').stderr).toContain('pass pw=…')
    expect([update('--trust', 'pw=abcdefgh').status, filesIn('out/p')]).toEqual([0, { f: '2', auth: 'hgfedcba\n' }])
  })

  test('a value that pre_prompt added outlasts updates, and a file that it changed cannot be tracked', () => {
    const hook = (line) => ({ 'hooks/pre_prompt.sh': script(line) })
    const adds = hook(`echo '{"p": "p", "extra": "E"}' > cookiecutter.json`)
    ok(cookiecutter({}, { f: '{{ cookiecutter.extra }}' }, adds), '-d', 'out', '--trust', '--track')
    for (const more of ['1', '2']) {
      cookiecutter({}, { f: `{{ cookiecutter.extra }}${more}` }, adds)
      expect([update().status, read('out/p/f')]).toEqual([0, `E${more}`])
    }
    cookiecutter({}, { f: '' }, hook('for d in ./{{*; do echo x > "$d/f"; done'))
    expect(tpl('./t', '-d', 'o', '--trust', '--track').stderr).toContain('leave out --track')
    expect(tpl(group('tree: {$use: ../t}'), '-d', 'o', '--trust').stderr).toContain('before the questions')
  })

  test('a project that was made without them is updated without them', () => {
    ok(publish(), '-d', 'out', '--no-hooks', '--track')
    publish(CHANGED)
    expect([update().status, filesIn('out/p')]).toEqual([0, CHANGED])
  })

  test('what copier does only on the first run stays done', () => {
    const config = `_exclude: [copier.yml, "{% if _copier_operation == 'update' %}once{% endif %}"]
_tasks: [{command: rm gone, when: "{{ _copier_operation == 'copy' }}"}]`
    ok(copier(config, { gone: '1', once: '1', f: '1' }), '-d', 'out/p', '--trust', '--track')
    copier(config, { gone: '2', once: '2', f: '2' })
    expect([update().status, filesIn('out/p')]).toEqual([0, { once: '1', f: '2' }])
  })
})
