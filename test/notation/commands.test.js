import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { git, json, modeOf, names, ok, read, serve, start, tpl, tree, write } from '../support/index.js'

const DIAGRAM = 'app/\n├── é.txt\n└── lib/\n'
const MADE = ['app/', 'app/lib/', 'app/é.txt']

function create(text, ...args) {
  write({ 'input.txt': text })
  return tpl('create', 'input.txt', '-d', 'out', ...args)
}

describe('input', () => {
  test('comes from a file, a file URL, a pipe or the argument', () => {
    write({ 't.txt': DIAGRAM })
    const ways = [
      ['t.txt'],
      [`file://${path.resolve('t.txt')}`],
      [],
      ['-'],
      [DIAGRAM],
      ['- app/\\n  - é.txt\\n  - lib/'],
    ]
    for (const [index, args] of ways.entries()) {
      ok('create', ...args, '-d', `out${index}`, { input: DIAGRAM })
      expect(names(`out${index}`)).toEqual(MADE)
    }
  })

  test('comes from a URL, with a time-out and the size limit', async () => {
    const host = await serve((request, response) => {
      if (request.url === '/tree') response.end(DIAGRAM)
      if (request.url === '/big') response.end(Buffer.alloc(33 * 2 ** 20, 'a'))
      if (request.url === '/gone') response.writeHead(404).end()
      if (request.url === '/stalls') response.write('app/')
    })
    const fetching = (name, env) => start(['create', `http://me:hunter2@${host}/${name}`, '-d', name], { env }).done
    expect((await fetching('tree')).status).toBe(0)
    const failures = [await fetching('big'), await fetching('gone'), await fetching('stalls', { TPL_TIMEOUT: '1' })]
    expect(failures.map(({ stderr }) => /32 MB|HTTP 404|timed out|hunter2/.exec(stderr)?.[0])).toEqual([
      '32 MB',
      'HTTP 404',
      'timed out',
    ])
    expect([fs.readdirSync('.'), names('tree')]).toEqual([['tree'], MADE])
  })

  test.each(['layuot.txt', 'docs/layout.md', 'C:\\new\\tree.txt', '\\\\server\\share\\nope.txt'])(
    'the mistyped file name %s is an error',
    (name) => {
      write({ 'layout.txt': DIAGRAM })
      expect(json('create', name, '-d', 'out').error.code).toBe('not-found')
      expect(fs.existsSync('out')).toBe(false)
    },
  )

  test.each([
    ['UTF-16 from PowerShell', Buffer.from(`\ufeff${DIAGRAM.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['a byte-order mark', `\ufeff${DIAGRAM}`],
    [
      'code page 437',
      Buffer.from(
        'C:.\r\n\xc0\xc4\xc4\xc4app\r\n    \xb3   \x82.txt\r\n    \xb3\r\n    \xc0\xc4\xc4\xc4lib\r\n',
        'latin1',
      ),
    ],
  ])('in %s', (_, saved) => {
    expect([create(saved).status, names('out')]).toEqual([0, MADE])
  })

  test('--dry-run -v tells what was guessed and dropped', () => {
    expect(create('$ tree\na\n├── b.txt # why\n└── thing\n', '-n', '-v').stderr).toBe(
      'read as diagram\nline 1: dropped "$ tree"\nline 3: dropped "# why"\nline 4: took "thing" for a folder\n',
    )
  })

  test('never empties a file, and leaves out .git', () => {
    write({ 'out/a.txt': 'mine' })
    expect(create('.\n├── .git/\n└── a.txt', '-f').stderr).toContain('left out .git')
    expect(tree('out')).toEqual({ 'a.txt': 'mine' })
  })

  test('a spec is rendered like a group', () => {
    write({ 't.eta': '<%= a %>' })
    create(
      'vars:\n  a:\ntree:\n  top:\n    ${a}: {$content: t.eta}\n    x.log:\n',
      'a=v',
      '--strip-root',
      '--exclude',
      '*.log',
    )
    expect(tree('out')).toEqual({ v: 'v' })
  })

  test('--contents fills files by their base name', () => {
    write({
      'lists/fill.txt': '# fills\nLICENSE = ../mit.txt # legal\n.rc=~/rc\n',
      'mit.txt': 'MIT',
      '../home/rc': 'rc',
    })
    create('a > LICENSE b.txt sub > .rc', '--contents', 'lists/fill.txt')
    expect(tree('out')).toMatchObject({ 'a/LICENSE': 'MIT', 'a/b.txt': '', 'a/sub/.rc': 'rc' })
  })
})

describe('placeholders', () => {
  const text = '{{name}}/\n  ${name}.py\n<% for (const x of xs) { %>\n  <%= x %>-{{x}}.txt\n<% } %>\n'

  test('are rendered with vars, and plain text without', () => {
    ok('create', 'name=n', 'xs=[1,2]', '-d', 'out', { input: text })
    expect(names('out')).toEqual(['n/', 'n/1-1.txt', 'n/2-2.txt', 'n/n.py'])
    ok('create', '{{name}}/\\n  ${name}.py', '-d', 'plain')
    expect(names('plain')).toEqual(['{{name}}/', '{{name}}/${name}.py'])
  })

  test('a value is never read as notation', () => {
    create('app > {{a}}', 'a=x > y # z.txt')
    expect(names('out')).toEqual(['app/', 'app/x > y # z.txt'])
    expect(create('app > {{a}}', 'a=../../x').stderr).toContain('climbs out')
  })

  test('missing and unknown vars are named', () => {
    expect(create('{{a}} > {{b}}', '--render').stderr).toContain('needs values for a, b')
    expect(create('{{name}}/', 'name=x', 'nmae=y').stderr).toContain('did you mean "name"')
  })
})

describe('shorthand', () => {
  test('writes and appends', () => {
    write({ 'out/log': 'old\r\n' })
    create('a < one\\ntwo # kept\na << three\nlog << new\nfresh << first\n')
    expect(tree('out')).toEqual({ a: 'one\ntwo # kept\nthree', log: 'old\r\nnew', fresh: 'first' })
  })

  test('commands need --trust, do not run in a dry run, and get values as text', () => {
    const text = `/d\n  a $ touch ran; echo {{v}} "{{v}}" '{{v}}'\n  a > dir\n`
    const value = '$(touch pwned);  *'
    expect(create(text, `v=${value}`)).toMatchObject({ status: 1, stderr: expect.stringContaining('--trust') })
    create(text, `v=${value}`, '--trust', '--diff')
    expect(fs.readdirSync('.')).toEqual(['input.txt'])
    create(text, `v=${value}`, '--trust')
    expect([read('out/d/a'), fs.existsSync('pwned')]).toEqual([`${value} ${value} ${value}\n`, false])
  })

  test('a failing command writes nothing', () => {
    expect([create('a\nb $ exit 4', '--trust').stderr, fs.existsSync('out')]).toEqual([
      expect.stringContaining('exit code 4'),
      false,
    ])
  })

  test('deleting needs --force', () => {
    write({ 'd/old/f': 'x', 'd/keep': 'x' }, 'out')
    expect(create('/d\n  -old\n  -absent\n  new').stderr).toContain('--force')
    expect(names('out')).toEqual(['d/', 'd/keep', 'd/old/', 'd/old/f'])
    create('/d\n  -old\n  -absent\n  new', '-f')
    expect(names('out')).toEqual(['d/', 'd/keep', 'd/new'])
  })

  test.each(['-.', '-..', '-.git', '-repo', '-~'])('%s is never deleted', (line) => {
    write({ '.git/config': 'x', 'repo/.git/config': 'x' }, 'out')
    expect([create(line, '--from', 'shorthand', '-f', '--trust').status, names('out').length]).toEqual([1, 5])
  })

  test(': looks and makes nothing, and a missing folder skips its children', () => {
    write({ 'out/there/f': 'abc' })
    const { stdout } = create('/:there\n  :f\n  new\n:/absent\n  child\n')
    expect(stdout).toMatch(/^drwxr-xr-x .* there\n-rw-r--r-- 1 \d+ \d+ 3 \w{3} \d\d \d\d:\d\d there\/f\n/)
    expect(names('out')).toEqual(['there/', 'there/f', 'there/new'])
  })

  test('~ is the home folder, and needs --trust', () => {
    expect(create('/~\n  notes < x').stderr).toContain('--trust')
    create('/~\n  notes < x', '--trust')
    expect(read('../home/notes')).toBe('x')
  })

  test('labels pick a block', () => {
    const text = '#[one]\n/a\n#[two]\n/b\n'
    expect(create(text, '--label', 'tow').stderr).toMatch(/input.txt:1:1[\s\S]*did you mean "two"/)
    create(text, '--label', 'two')
    expect(names('out')).toEqual(['b/'])
  })

  test('? without a terminal is an error', () => {
    expect(create('/a\n  ?').stderr).toMatch(/no terminal[\s\S]*input.txt:2:3/)
  })
})

describe('dirtt', () => {
  const main = `<?xml version="1.0"?>
<!DOCTYPE dirtt SYSTEM "never-fetched.dtd">
<dirtt dirname="{{root}}" basename="{{show}}" perms="02750" xmlns:xi="http://www.w3.org/2001/XInclude">
  <dir basename="work/a"><link basename="lib" idref="later"/><link name="top" idref="root-dir"/></dir>
  <dir basename="lib" id="later" perms="0700" username="no-such-user"><xi:include href="parts/inner.xml"/></dir>
  <dir dirname="{{root}}/{{show}}/work" basename="moved"><link basename="up" ref=".."/></dir>
</dirtt>`
  const parts = {
    'parts/inner.xml': '<dirtt basename="ignored"><file basename="{{show}}.sh" href="body.txt"/></dirtt>',
    'parts/body.txt': 'cd {{show}} ${HOME}\n',
  }

  test.each(['jobs', 'absolute'])('includes, links, bodies, modes and owners, with a root that is %s', (root) => {
    write(parts)
    const { stderr } = create(main, `root=${root === 'jobs' ? root : path.resolve('out/jobs')}`, 'show=R&D')
    expect(stderr).toContain('could not set the owner')
    expect(tree('out/jobs/R&D')).toEqual({
      'work/': '',
      'work/a/': '',
      'work/a/lib': { link: '../../lib' },
      'work/a/top': { link: '../..' },
      'work/moved/': '',
      'work/moved/up': { link: '..' },
      'lib/': '',
      'lib/R&D.sh': 'cd R&D ${HOME}\n',
    })
    expect(['', '/lib', '/lib/R&D.sh'].map((file) => modeOf(`out/jobs/R&D${file}`))).toEqual(['2750', '700', '644'])
  })

  test('its placeholders are required, and an absolute root outside -d needs --trust', () => {
    write(parts)
    expect(create(main).stderr).toContain('needs values for root, show')
    const args = [`root=${path.resolve('elsewhere')}`, 'show=s']
    expect([create(main, ...args).stderr, fs.existsSync('elsewhere')]).toEqual([
      expect.stringContaining('--trust'),
      false,
    ])
    expect([create(main, ...args, '--trust').status, names('elsewhere')]).toEqual([
      0,
      expect.arrayContaining(['s/lib/s.sh']),
    ])
  })

  test.each([
    ['<file basename="f" href="../home/private"/>', /outside/],
    ['<xi:include href="input.txt"/>', /cycle/],
  ])('%s is refused', (element, message) => {
    write({ '../home/private': 'private' })
    expect([create(`<dirtt>${element}</dirtt>`).stderr, fs.existsSync('out')]).toEqual([
      expect.stringMatching(message),
      false,
    ])
  })
})

describe('convert and tree', () => {
  test('convert warns of what a notation cannot hold', () => {
    expect(tpl('convert', '{"a": {"b.txt": "text"}}', '--to', 'oneline')).toEqual({
      status: 0,
      stdout: 'a > b.txt\n',
      stderr: 'warning: oneline cannot hold contents: a/b.txt\n',
    })
  })

  test('convert renders a spec when it gets its vars', () => {
    write({ 'spec.yml': 'vars:\n  a:\ntree:\n  ${a}: {$content: "${a}!"}\n' })
    expect(JSON.parse(ok('convert', 'spec.yml', 'a=x', '--to', 'json'))).toEqual({ x: 'x!' })
    expect(tpl('convert', 'spec.yml', '--to', 'json').stderr).toContain('not rendered')
  })

  test('tree honours each .gitignore unless --all, and takes --depth and --exclude', () => {
    write({
      '.gitignore': '*.log\r\n/build\n',
      'build/x': '',
      'src/.gitignore': '!keep.log\n',
      'src/keep.log': '',
      'src/drop.log': '',
      'src/l': { link: '../build' },
    })
    git('.', 'init')
    expect(ok('tree')).toBe(
      '.\n├── .gitignore\n└── src/\n    ├── .gitignore\n    ├── keep.log\n    └── l -> ../build\n',
    )
    expect(ok('tree', 'src', '--to', 'paths', '--exclude', '.git*')).toBe('keep.log\nl -> ../build\n')
    expect(ok('tree', '--all', '--depth', '1', '--to', 'oneline')).toBe('. > .gitignore build src\n')
  })

  test.each(['diagram', 'paths', 'json-flat', 'oneline', 'shorthand', 'dirtt', 'spec'])(
    'tree --to %s pipes into create',
    (notation) => {
      write({ 'a b/docs': '', 'a b/x.d/': '', '{{v}} ${v} <%= v %>': '', '# no': '', $if: '' }, 'real')
      ok('create', '-d', 'out', { input: ok('tree', 'real', '--to', notation) })
      expect(tree('out')).toEqual(tree('real'))
    },
  )
})
