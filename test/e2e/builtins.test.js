import { expect, test } from 'vitest'
import { modeOf, names, ok, tree } from '../support/index.js'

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
