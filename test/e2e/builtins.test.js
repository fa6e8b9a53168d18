import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { group, json, modeOf, names, ok, ROOT, tpl, tree } from '../support/index.js'

test('vfx-show makes shots that the group can write to, and can be run again with more', () => {
  ok('vfx-show', 'show=abc', 'sequences=[s1]', 'shots=[010]', 'departments=[comp]', '-d', 'out')
  ok('vfx-show', 'show=abc', 'sequences=[s1]', 'shots=[010,020]', 'departments=[comp]', '-d', 'out')
  expect(tree('out/abc/sequences/s1/s1_020')).toEqual({
    'plates/': '',
    'comp/': '',
    'comp/work/': '',
    'comp/publish/': '',
    assets: { link: '../../../assets' },
  })
  expect(
    new Set(
      names('out')
        .filter((name) => name.endsWith('/'))
        .map((name) => modeOf(`out/${name}`)),
    ),
  ).toEqual(new Set(['2775']))
})

test.each(['ts-package', 'python-package'])('%s comes with a .gitignore', (name) => {
  ok(name, 'name=demo', '-d', 'out')
  expect(tree('out')['.gitignore']).toContain('dist/')
})

test.each(['my-example', 'ts-package', 'python-package', 'react-component', 'vfx-show'])(
  'the call that `tpl show %s` gives works',
  (name) => {
    expect(
      ok(
        ...JSON.parse(ok('show', name, '--json'))
          .call.split(' ')
          .slice(1),
      ),
    ).toContain('created')
  },
)

const WITHOUT_ENGINE = { env: { NODE_OPTIONS: '--import=data:text/javascript,globalThis.WebAssembly=undefined' } }

test.each(fs.readdirSync(path.join(ROOT, 'templates')))('%s does not start the engine', (name) => {
  const { call, vars } = json('show', name)
  const switches = vars.filter((one) => one.type === 'bool').map((one) => one.name)
  const hasDescription = vars.some((one) => one.name === 'description')
  for (const isOn of [true, false]) {
    const values = [...switches.map((one) => `${one}=${isOn}`), ...(isOn && hasDescription ? ['description=Some'] : [])]
    expect(ok(...call.split(' ').slice(1), ...values, '-d', `out-${isOn}`, WITHOUT_ENGINE)).toContain('created')
  }
})

test('that test would notice a start', () => {
  const source = group('tree:\n  f: {$content: "<%= Math.max(1, 2) %>"}\n')
  expect([tpl(source, '-d', 'out', WITHOUT_ENGINE).status, tpl(source, '-d', 'out').status]).toEqual([1, 0])
})
