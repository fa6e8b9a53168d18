import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { mergeText } from '../../src/edit/three-way/merge-text.js'
import { generate } from '../../src/index.js'
import { undo } from '../../src/output/undo/undo.js'
import { removeTree } from '../../src/shared/disk.js'
import { givenInCode } from '../../src/spec/given.js'
import { updateProject } from '../../src/update/update.js'
import { group, tree, write } from '../support/index.js'

const text = fc
  .array(fc.constantFrom('a\n', 'b\n', 'c\r\n', '${v}\n', '\0', 'end'), { maxLength: 5 })
  .map((lines) => lines.join(''))
const leaf = fc.oneof(
  fc.record({ $content: text, $mode: fc.constantFrom('755', '600') }, { requiredKeys: ['$content'] }),
  fc.constantFrom(null, { $type: 'dir' }, { $type: 'link', $target: 'nowhere' }),
)
const folder = (node) => fc.dictionary(fc.constantFrom('a', 'b', 'n-${v}'), node, { minKeys: 1, maxKeys: 3 })
const version = fc.record({ tree: folder(fc.oneof(leaf, folder(leaf))), v: fc.constantFrom('x', 'y') })

async function generateVersion({ tree: nodes, v }, dir, track) {
  removeTree(dir)
  await generate(group(JSON.stringify({ vars: { v: null }, tree: nodes })), { values: { v }, dir, track })
}

const project = (dir) => tree(dir, { exact: true, skip: ['.tpl'] })

test('with no user edits an update equals a fresh generation, and undo takes it back', async () => {
  await fc.assert(
    fc.asyncProperty(version, version, async (first, second) => {
      await generateVersion(first, 'p', true)
      const before = tree('p', { exact: true })
      await generateVersion(second, 'fresh', false)
      const { remarks, changes } = await updateProject(givenInCode({ v: second.v }), { dir: 'p' })
      expect([project('p'), remarks.filter(({ kind }) => kind !== 'renamed')]).toEqual([project('fresh'), []])
      if (changes.length > 0) await undo({ dir: 'p' })
      expect(tree('p', { exact: true })).toEqual(before)
    }),
  )
})

/** Puts a line of its own into some of the project's files, and returns those lines. */
function editFiles(places) {
  const files = Object.keys(project('p')).filter((name) => fs.lstatSync(`p/${name}`).isFile())
  return files.slice(0, places.length).map((name, index) => {
    const lines = fs.readFileSync(`p/${name}`, 'utf8').split(/(?<=\n)/)
    write({ [name]: lines.toSpliced(places[index] % lines.length, 0, `user line ${index}\n`).join('') }, 'p')
    return `user line ${index}`
  })
}

const places = fc.array(fc.nat(5), { minLength: 1, maxLength: 4 })

test('with no change in the group an update changes nothing', async () => {
  await fc.assert(
    fc.asyncProperty(version, places, async (only, edits) => {
      await generateVersion(only, 'p', true)
      editFiles(edits)
      const before = tree('p', { exact: true })
      await updateProject(new Map(), { dir: 'p' })
      expect(tree('p', { exact: true })).toEqual(before)
    }),
  )
})

test('no line that the user wrote is lost', async () => {
  await fc.assert(
    fc.asyncProperty(version, version, places, async (first, second, edits) => {
      await generateVersion(first, 'p', true)
      const written = editFiles(edits)
      await generateVersion(second, 'fresh', false)
      await updateProject(givenInCode({ v: second.v }), { dir: 'p' })
      for (const line of written) expect(JSON.stringify(project('p'))).toContain(line)
    }),
  )
})

test('the merge agrees with `git merge-file`', () => {
  const base = Array.from({ length: 12 }, (_, index) => `line ${index}\n`)
  const change = fc.record({ at: fc.nat(11), cut: fc.nat(2), add: fc.nat(2) })
  const changed = (changes, who) =>
    changes
      .reduce(
        (lines, { at, cut, add }, step) =>
          lines.toSpliced(at, cut, ...Array.from({ length: add }, (_, index) => `${who} ${step}.${index}\n`)),
        base,
      )
      .join('')
  const outcomes = new Set()
  fc.assert(
    fc.property(fc.array(change, { maxLength: 2 }), fc.array(change, { maxLength: 2 }), (mine, theirs) => {
      const files = { ours: changed(mine, 'mine'), base: base.join(''), theirs: changed(theirs, 'new') }
      write(files)
      const byGit = spawnSync('git', ['merge-file', '-p', 'ours', 'base', 'theirs'], { encoding: 'utf8' })
      const merged = mergeText(files.ours, files.base, files.theirs)
      outcomes.add(merged.hasConflicts)
      expect(merged.hasConflicts).toBe(byGit.status > 0)
      // git also tidies the bounds of a conflict, so only clean results are the same to the byte.
      if (!merged.hasConflicts) expect(merged.text).toBe(byGit.stdout)
    }),
    { numRuns: fc.readConfigureGlobal().numRuns * 3 },
  )
  expect(outcomes.size).toBe(2)
})
