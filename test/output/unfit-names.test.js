import { expect, test } from 'vitest'
import { group, names, tpl, write } from '../support/index.js'
import { LINES, project, publish, track, update } from '../support/project.js'

// test/windows has the real thing. Here a disk only answers that it has "Mine" when it has "mine".
const IGNORING_CASE = `const fs = require('node:fs')
const { lstatSync } = fs
fs.lstatSync = (file, options) => lstatSync(String(file).replace(/Mine$/, 'mine'), options)`
const onLinux = test.runIf(process.platform === 'linux')

onLinux.each(['out', 'out/new/deeper'])('twins are refused on any disk that ignores case, in %s', (folder) => {
  write({ 'out/mine': '', 'disk.cjs': IGNORING_CASE })
  const { status, stderr } = tpl(group('tree: {a/B.txt: , A/b.txt: }'), '-d', folder, {
    node: ['--require', './disk.cjs'],
  })
  expect([status, stderr]).toEqual([1, expect.stringContaining('"a" and "A" differ only by case, so this disk cannot')])
  expect(names('out')).toEqual(['mine'])
})

onLinux('a disk that holds twins already is not taken for one that ignores case', () => {
  write({ 'out/Mine': '', 'out/mine': '' })
  expect(tpl(group('tree: {a: , A: }'), '-d', 'out').status).toBe(0)
  expect(names('out')).toEqual(['A', 'Mine', 'a', 'mine'])
})

onLinux('where case counts, a change of case is a move like any other', () => {
  publish({ 'src/readme.md': LINES })
  track()
  write({ 'p/src/own': '' })
  publish({ 'Src/README.md': LINES })
  const { status, stderr } = update()
  expect([status, stderr]).toEqual([0, expect.not.stringMatching(/case|spelling/)])
  expect(project()).toEqual({ 'Src/': '', 'Src/README.md': LINES, 'src/': '', 'src/own': '' })
})
