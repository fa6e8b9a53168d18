import fs from 'node:fs'
import { describe, expect } from 'vitest'
import { group, names, ok, read, tree, write } from '../support/index.js'
import { openTerminal, testWith } from '../support/terminal.js'

const test = testWith()
const DONE = '; echo "exit $?"'

test('each kind of var has its prompt, and answers pass the same checks', async () => {
  group(`vars:
  port: {type: int, description: The port}
  loud: {default: false}
  colour: {choices: [red, green]}
  extras: {type: list, choices: [a, b, c]}
  key: {secret: true}
  skipped: {when: "!loud"}
  label: {default: "p\${port}"}
tree:
  v.json: {$content: "<%= json(it) %>"}
`)
  const terminal = openTerminal()
  terminal.enter(`tpl ./g -d out${DONE}`)
  await terminal.sees('port: The port')
  terminal.enter('x')
  await terminal.sees('must be a whole number')
  terminal.press('BSpace', '8', 'Enter')
  await terminal.sees(/loud\n.*Yes/)
  terminal.press('y')
  await terminal.sees('green')
  terminal.press('Down', 'Enter')
  await terminal.sees('extras')
  terminal.press('Space', 'Down', 'Down', 'Space', 'Enter')
  await terminal.sees('key')
  terminal.enter('hunter2')
  await terminal.sees(/label\n.*p8/)
  terminal.press('Enter')
  await terminal.sees('exit 0')
  expect(terminal.screen()).not.toContain('hunter2')
  expect(JSON.parse(read('out/v.json'))).toEqual({
    port: 8,
    loud: true,
    colour: 'green',
    extras: ['a', 'c'],
    key: 'hunter2',
    label: 'p8',
  })
})

test('a complete command asks nothing, --no-input never asks, and Ctrl-C at a prompt writes nothing', async () => {
  const terminal = openTerminal()
  terminal.enter(`tpl my-example a=1 -d out && tpl my-example --no-input; tpl my-example -d cancelled${DONE}`)
  await terminal.sees(/6 created\nerror: my-example needs[\s\S]*a: Any value\n/)
  terminal.press('C-c')
  await terminal.sees('exit 130')
  expect(fs.readdirSync('.')).toEqual(['out'])
})

test('bare tpl lets you pick a group, by the start of its name first, and a folder', async () => {
  group('vars:\n  a: {default: x}\ntree:\n  ${a}:\n', {}, '.tpl/groups/zebra')
  group('tree: {wrong: }', {}, '.tpl/groups/a-zeb')
  const terminal = openTerminal()
  terminal.enter(`tpl${DONE}`)
  await terminal.sees(/Which group[\s\S]*vfx-show/)
  terminal.enter('zeb')
  await terminal.sees('Into which folder')
  terminal.enter('there')
  await terminal.sees(/ a\n.*x/)
  terminal.enter('made')
  await terminal.sees('exit 0')
  expect(fs.existsSync('there/made')).toBe(true)
})

test('a conflict offers keep, overwrite and diff, and hooks are shown before a yes runs them', async () => {
  write({ a: 'my a\n', b: 'my b\n' }, 'out')
  group('tree:\n  a: {$content: new a}\n  b: {$content: new b}\nhooks: {after: [touch hooked]}\n')
  const terminal = openTerminal()
  terminal.enter(`tpl ./g -d out${DONE}`)
  await terminal.sees(/a exists and differs[\s\S]*diff/)
  terminal.press('Down', 'Down', 'Enter')
  await terminal.sees(/-my a\n\+new a[\s\S]*overwrite all/)
  terminal.press('Down', 'Enter')
  await terminal.sees(/b exists and differs[\s\S]*diff/)
  terminal.press('Enter')
  await terminal.sees(/touch hooked[\s\S]*Run these commands/)
  terminal.press('y')
  await terminal.sees('exit 0')
  expect(tree('out')).toEqual({ a: 'new a', b: 'my b\n', hooked: '' })
})

test('create takes a paste, and then still asks for names, bodies and deletes', async () => {
  write({ 'out/app/old': 'x' })
  const terminal = openTerminal()
  terminal.enter(`tpl create -d out${DONE}`)
  await terminal.sees('Paste a tree')
  for (const line of ['/app', '  ?', '  notes ?', '  -old']) terminal.enter(line)
  terminal.press('C-d')
  await terminal.sees('the name of the file')
  terminal.enter('a < b')
  await terminal.sees('the content of notes')
  terminal.enter('hello')
  await terminal.sees(/app\/old[\s\S]*Delete these/)
  terminal.press('y')
  await terminal.sees('exit 0')
  expect(tree('out')).toEqual({ 'app/': '', 'app/a < b': '', 'app/notes': 'hello' })
})

test('a long run shows progress, and a real Ctrl-C ends it with nothing written', async () => {
  group(
    'tree:\n  f${n}:\n    $each: n in [...Array(9999).keys()]\n    $content: "<% for (let i = 0; i < 1e5; i++) {} %>"\n',
  )
  const terminal = openTerminal()
  terminal.enter('tpl ./g -d out')
  await terminal.sees(/rendering \d+/)
  terminal.press('C-c')
  terminal.enter('echo "exit $?"')
  await terminal.sees('exit 130')
  expect(fs.existsSync('out')).toBe(false)
})

test('colour follows the terminal and NO_COLOR', async () => {
  const terminal = openTerminal()
  terminal.enter(`tpl first; NO_COLOR=1 tpl second${DONE}`)
  await terminal.sees('exit 1')
  const lines = terminal
    .screen('-e')
    .split('\n')
    .filter((line) => line.includes('there is no group'))
  expect(lines.map((line) => line.includes('\x1b[31m'))).toEqual([true, false])
})

describe.each([
  ['bash', 'bash --norc --noprofile', 'source <(tpl completions bash)'],
  ['zsh', 'zsh -f', 'autoload -U compinit; compinit -u -D; source <(tpl completions zsh)'],
  ['fish', 'fish --no-config --private', 'set fish_autosuggestion_enabled 0; tpl completions fish | source'],
])('completions in %s', (program, shell, setUp) => {
  testWith(program)('finish commands, groups, vars, choices, flags and files', async () => {
    group('vars:\n  colour: {choices: [red, green]}\ntree:\n  ${colour}:\n', {}, '.tpl/groups/zebra')
    write({ 'outdir/': '' })
    const terminal = openTerminal(shell)
    terminal.enter(`${setUp}; echo set''up`)
    await terminal.sees(/^setup/m)
    const steps = [
      ['tpl ge', 'gen'],
      ['zeb', 'zebra'],
      ['col', 'colour='],
      ['g', 'colour=green'],
      ['--skip', '--skip-existing'],
      ['-d outd', 'outdir/'],
    ]
    for (const [typed, completed] of steps) {
      terminal.type(typed)
      terminal.press('Tab')
      await terminal.sees(completed)
    }
    terminal.press('Enter')
    await terminal.sees('1 created')
    expect(names('outdir')).toEqual(['green'])
  })
})

test('an update asks again for a saved value that is no longer allowed, and before it formats', async () => {
  const spec = (choices) =>
    `vars: {py: {choices: [${choices}]}}\ntree: {f: {$content: "\${py}"}}\nhooks: {format: ["echo ! >> f"]}`
  ok(group(spec('old, new')), 'py=old', '--track', '--trust', '-d', 'out')
  group(spec('new, newer'))
  const terminal = openTerminal()
  terminal.enter(`tpl update -d out${DONE}`)
  await terminal.sees('newer')
  terminal.press('Down', 'Enter')
  await terminal.sees(/echo ! >> f[\s\S]*on a copy of the new files/)
  terminal.press('y')
  await terminal.sees('exit 0')
  expect(read('out/f')).toBe('newer!\n')
})

test('--ask and ask: true ask for defaults, which stay on the screen, and validate asks again', async () => {
  group(`vars:
  first: {default: one}
  cloud: {default: b, choices: [{value: a, label: Apple}, {value: b, label: Berry}]}
  size: {default: 2, ask: true, validate: size > 1, error: too small}
tree: {f: {$content: "<%= json(it) %>"}}`)
  const terminal = openTerminal()
  terminal.enter(`tpl ./g --ask -d all${DONE}`)
  await terminal.sees('first')
  terminal.press('Enter')
  await terminal.sees(/first\n.*one\n[\s\S]*Apple/)
  terminal.press('Up', 'Enter')
  await terminal.sees('size')
  terminal.enter('1')
  await terminal.sees(/too small[\s\S]*size/)
  terminal.enter('0')
  await terminal.sees('exit 0')
  terminal.enter(`clear; tpl ./g -d one; echo "second $?"`)
  await terminal.sees(/^[^f]*size\n/)
  terminal.press('Enter')
  await terminal.sees('second 0')
  expect([read('all/f'), read('one/f')].map(JSON.parse)).toEqual([
    { first: 'one', cloud: 'a', size: 10 },
    { first: 'one', cloud: 'b', size: 2 },
  ])
})

test('a pasted second line is kept by a multiline var, and pointed out by any other', async () => {
  group('vars: {text: {multiline: true}, line: }\ntree: {f: {$content: "<%= json(it) %>"}}')
  const terminal = openTerminal()
  terminal.enter(`tpl ./g -d out${DONE}`)
  await terminal.sees('Enter twice')
  terminal.type('one\r\n\rthree')
  await terminal.sees('three')
  terminal.press('Enter', 'Enter')
  await terminal.sees(/ line\n/)
  terminal.type('a\nb\n')
  await terminal.sees('several lines were pasted')
  terminal.press('Enter')
  await terminal.sees('exit 0')
  expect(JSON.parse(read('out/f'))).toEqual({ text: 'one\n\nthree', line: 'a b' })
})

test('the result fits a terminal of 40 columns', async () => {
  group('tree:\n  a:\n  src/components/forms/fields/a-very-long-name-of-a-component.stories.tsx:\n')
  const terminal = openTerminal()
  terminal.enter(`stty cols 40; tpl ./g -d out${DONE}`)
  await terminal.sees('exit 0')
  const rows = terminal
    .screen()
    .split('\n')
    .filter((row) => /[├└]/.test(row))
  expect([rows.length, rows.filter((row) => row.trimEnd().length > 40 || !row.includes('created'))]).toEqual([6, []])
  expect(rows.at(-1)).toMatch(/a-very.*…\S*\.tsx/)
})

test.each(['my-example', 'ts-package name=x --ask', ''])('Ctrl-D at a prompt of "tpl %s" exits 130', async (line) => {
  const terminal = openTerminal()
  terminal.enter(`tpl ${line} -d out${DONE}`)
  await terminal.sees('◆')
  terminal.press('C-d')
  await terminal.sees('exit 130')
  expect(names('out')).toEqual([])
})

test('a terminal of no width still shows its prompt, and a default made from a secret is not in it', async () => {
  group('vars: {key: {secret: true}, url: {default: "db://${key}"}}\ntree: {f: {$content: "${url}"}}')
  write({ 'v.yml': 'key: abc' })
  const terminal = openTerminal()
  terminal.enter(`stty cols 0 rows 0; tpl ./g --values v.yml --ask -d out${DONE}`)
  await terminal.sees(/url\n.*\*{8}/)
  terminal.press('Enter')
  await terminal.sees('exit 0')
  expect([read('out/f'), terminal.screen()]).toEqual(['db://abc', expect.not.stringContaining('abc')])
})

test('"always" at the prompt for hooks is remembered, and Enter is a no', async () => {
  group('tree: {a: }\nhooks: {after: [touch ran]}')
  const terminal = openTerminal()
  for (const [key, dir] of [
    ['Enter', 'no'],
    ['a', 'always'],
  ]) {
    terminal.enter(`clear; tpl ./g -d ${dir}; echo "${dir} $?"`)
    await terminal.sees(/◆[\s\S]*always/)
    terminal.press(key)
    await terminal.sees(`${dir} 0`)
  }
  ok('./g', '-d', 'later')
  expect(['no', 'always', 'later'].map(names)).toEqual([['a'], ['a', 'ran'], ['a', 'ran']])
})
