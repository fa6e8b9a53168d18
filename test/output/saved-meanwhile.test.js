import fs from 'node:fs'
import path from 'node:path'
import { afterEach, expect, test, vi } from 'vitest'
import { generate } from '../../src/index.js'
import { sleep } from '../../src/shared/pace.js'
import { failure, group, json, read, tree, write } from '../support/index.js'

const SPEC = 'tree: {a: {$content: new}, d/x: {$content: new}, z: {$content: new}}'

/** Saves files as an editor would, just after the run has renamed `name` into place. */
function saveAfter(name, files, more) {
  const rename = fs.renameSync
  const spy = vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
    rename(from, to)
    if (to !== path.join(fs.realpathSync('out'), name)) return
    spy.mockRestore()
    // A disk's clock moves in steps.
    sleep(30)
    write(files, 'out')
    more?.()
  })
}

afterEach(() => vi.restoreAllMocks())

test('a file that appears among the final renames is a conflict', async () => {
  write({ 'out/': '' })
  saveAfter('a', { z: 'mine' })
  expect(await failure(generate(group(SPEC), { dir: 'out' }))).toMatchObject({ code: 'conflict' })
  expect(tree('out')).toEqual({ z: 'mine' })
})

test('an edit is made again in a file that was saved before its turn', async () => {
  write({ 'out/z': 'old\n' })
  saveAfter('a', { z: 'mine\n' })
  await generate(group('tree: {a: , z: {$inject: {at: end}, $content: more}}'), { dir: 'out' })
  expect(tree('out')).toEqual({ a: '', z: 'mine\nmore\n' })
})

test('a rollback leaves what was saved since, and undo still has the earlier version', async () => {
  write({ a: 'old', z: 'old' }, 'out')
  saveAfter('d', { a: 'mine', 'd/y': 'mine', z: 'mine' })
  const error = await failure(generate(group(SPEC), { dir: 'out', force: true }))
  expect(error).toMatchObject({ code: 'busy', message: expect.stringMatching(/but for d.* a, which you saved/) })
  expect(tree('out')).toEqual({ a: 'mine', 'd/': '', 'd/x': 'new', 'd/y': 'mine', z: 'mine' })
  expect(read(json('undo', '-d', 'out').kept.find((one) => one.path === 'a').earlier)).toBe('old')
})

test.each(['d/notes', 'd/x', 'a'])('a rollback leaves an older file that was moved to %s', async (place) => {
  write({ notes: 'moved', 'out/': '' })
  saveAfter('d', { z: 'mine' }, () => fs.renameSync('notes', `out/${place}`))
  expect(await failure(generate(group(SPEC), { dir: 'out' }))).toMatchObject({ code: 'busy' })
  expect(read(`out/${place}`)).toBe('moved')
})
