import { expect, test } from 'vitest'
import { group, names, ok as onLinux, read, write } from '../support/index.js'
import { ok, onDriveC, refused, sharedPath, tpl, windowsPath } from './support/index.js'

const release = (text, folder = 'svc') => group(`tree: {f: {$content: "${text}"}}`, {}, folder)

test('a personal group is kept under AppData, replaced from its source, and removed', () => {
  ok('add', release('old text').replace('/', '\\'))
  expect(names('../home/AppData/Local')).toContain('tpl-groups/Data/groups/svc/spec.yml')
  expect(refused('add', '.\\svc', '--name', 'SVC')).toContain('already has "SVC"')
  release('new text')
  ok('add', '-u', 'svc', { cwd: '../home' })
  ok('personal/svc', '-d', 'out')
  expect(read('out/f')).toBe('new text')
  ok('remove', 'svc')
  expect(ok('list')).not.toContain('svc')
})

test('a team publishes to a share from Windows, and Linux updates a project from it', () => {
  write({ 'team/': '' })
  ok('registry', 'add', 'team', sharedPath('team'))
  ok('add', release('old text'), '--registry', 'team')
  ok('team/svc', '--track', '-d', 'p')
  ok('add', '-u', release('new text'), '--registry', 'team')
  onLinux('registry', 'add', 'team', 'team')
  onLinux('update', '-d', 'p')
  expect(read('p/f')).toBe('new text')
})

test('a group that is called in another case is recorded in its own, so that Linux finds it', () => {
  release('old text', 'p/.tpl/groups/Svc')
  ok('svc', '--track', { cwd: 'p' })
  release('new text', 'p/.tpl/groups/Svc')
  onLinux('update', '-d', 'p')
  expect(read('p/f')).toBe('new text')
})

test('TPL_PATH is split at semicolons, not at the colon of a drive', () => {
  const other = onDriveC()
  write({ 'one/spec.yml': 'tree: {$use: two}' }, other)
  release('of two', 'more/two')
  ok('one', '-d', 'out', { env: { TPL_PATH: `${windowsPath(other)};${windowsPath('more')}` } })
  expect(read('out/f')).toBe('of two')
})

test('trust is remembered for one content', () => {
  const withHook = (word) => group(`tree: {f: }\nhooks: {after: ["echo ${word}> said"]}`)
  ok(withHook('one'), '--trust', '--remember', '-d', 'a')
  ok('.\\G', '-d', 'b')
  expect(tpl(withHook('two'), '-d', 'c').stderr).toContain('hooks skipped')
  expect([names('b'), names('c')]).toEqual([['f', 'said'], ['f']])
})

test('a git source says that git is missing', () => {
  expect(refused(`file:///${windowsPath('repo').replaceAll('\\', '/')}`, '-d', 'out')).toContain('git is not installed')
})
