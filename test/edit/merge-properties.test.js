import { spawnSync } from 'node:child_process'
import fc from 'fast-check'
import { getStaticTOMLValue, parseTOML } from 'toml-eslint-parser'
import { expect, test } from 'vitest'
import { parse, stringify } from 'yaml'
import { mergeText } from '../../src/edit/three-way/merge-text.js'
import { write } from '../support/index.js'
import { choose, merge } from './merging.js'

test('among repeated lines, the merge is clean when git is, and has the same bytes', () => {
  const lines = (limits) => fc.array(fc.constantFrom('}\n', '}\n', '\n', '\n', 'a\n', 'b\n', 'c\n'), limits)
  const edits = fc.array(fc.tuple(fc.nat(30), fc.nat(3), lines({ maxLength: 3 })), { minLength: 1, maxLength: 3 })
  const outcomes = new Set()
  fc.assert(
    fc.property(lines({ minLength: 25, maxLength: 40 }), edits, edits, (base, mine, theirs) => {
      const edited = (some) => some.reduce((text, [at, cut, added]) => text.toSpliced(at, cut, ...added), base).join('')
      const files = { ours: edited(mine), base: base.join(''), theirs: edited(theirs) }
      write(files)
      const byGit = spawnSync('git', ['merge-file', '-p', 'ours', 'base', 'theirs'], { encoding: 'utf8' })
      const merged = mergeText(files.ours, files.base, files.theirs)
      outcomes.add(merged.hasConflicts)
      expect(merged.hasConflicts || merged.text).toBe(byGit.status > 0 || byGit.stdout)
    }),
    { numRuns: fc.readConfigureGlobal().numRuns * 2 },
  )
  expect(outcomes.size).toBe(2)
})

const entries = (data, print) =>
  Object.entries(data)
    .map(([key, value]) => print(key, value))
    .join('')
const pairs = (text, separator) =>
  Object.fromEntries((text.match(/^\w.*/gm) ?? []).map((line) => line.split(separator)))
const sections = (data, print, gap) => entries(data, (name, table) => `${gap}[${name}]\n${entries(table, print)}`)
const flatten = (data) =>
  Object.fromEntries(
    Object.entries(data).flatMap(([name, table]) => Object.entries(table).map(([key, value]) => [name + key, value])),
  )
const flat = (data, separator, style) =>
  entries(flatten(data), (key, value) => `${key}${separator}${value}\n${style ? '\n' : ''}`)

/** How to print two levels of mappings in one of two styles, read them back, and start a comment. */
const FILES = {
  'a.json': {
    print: (data, style) => `${JSON.stringify(data, null, style ? 4 : 2)}\n`,
    read: (text) => flatten(JSON.parse(text)),
    hasLists: true,
  },
  'a.jsonc': {
    print: (data, style) => `${JSON.stringify(data, null, style ? '\t' : 2)}\n`,
    read: (text) => flatten(JSON.parse(text.replace(/\/\/.*/g, ''))),
    hasLists: true,
    mark: '//',
  },
  'a.yml': {
    print: (data, style) => stringify(data, style ? { indent: 4, indentSeq: false } : {}),
    read: (text) => flatten(parse(text)),
    hasLists: true,
    mark: '#',
  },
  'a.toml': {
    print: (data, style) =>
      sections(data, (key, value) => `${key} = ${JSON.stringify(value, null, style ? 2 : 0)}\n`, '\n'),
    read: (text) => flatten(getStaticTOMLValue(parseTOML(text))),
    hasLists: true,
    mark: '#',
  },
  'a.ini': {
    print: (data, style) => sections(data, (key, value) => `${key} = ${value}\n`, style ? '\n' : ''),
    read: (text) =>
      flatten(
        Object.fromEntries(
          text
            .split('[')
            .slice(1)
            .map((part) => [part[0], pairs(part.slice(2), ' = ')]),
        ),
      ),
    mark: ';',
  },
  '.env': { print: (data, style) => flat(data, '=', style), read: (text) => pairs(text, '='), mark: '#' },
  'requirements.txt': { print: (data, style) => flat(data, '==', style), read: (text) => pairs(text, '=='), mark: '#' },
}

const edit = fc.record({
  action: fc.constantFrom('set', 'set', 'delete', 'move', 'insert'),
  table: fc.constantFrom('p', 'q', 'r'),
  key: fc.constantFrom('a', 'b', 'c', 'd', 'e'),
  at: fc.nat(3),
})
const side = fc.record({
  edits: fc.array(edit, { minLength: 1, maxLength: 4 }),
  comments: fc.array(fc.nat(30), { maxLength: 2 }),
  style: fc.boolean(),
})

/** Every value and comment that a side brings in has its name in it. */
function version({ print, hasLists, mark }, { edits, comments, style }, who) {
  const data = { p: { a: 'v', b: 'v', c: hasLists ? ['x', 'y', 'z'] : 'v' }, q: { a: 'v', b: 'v', keep: 'v' } }
  for (const [step, { action, table, key, at }] of edits.entries()) {
    const old = data[table]?.[key]
    const others = Object.entries(data[table] ?? { keep: 'v' }).filter(([name]) => name !== key)
    const fresh = `${who}${step}`
    const value =
      Array.isArray(old) && action === 'insert'
        ? old.toSpliced(at, step % 2, fresh)
        : action === 'move' && old
          ? old
          : fresh
    const place = action === 'move' || !old ? at : Object.keys(data[table]).indexOf(key)
    data[table] = Object.fromEntries(action === 'delete' ? others : others.toSpliced(place, 0, [key, value]))
  }
  const lines = print(data, style).split(/(?<=\n)/)
  for (const [step, at] of mark ? comments.entries() : [])
    lines.splice(at % lines.length, 0, `${mark} ${who}note${step}\n`)
  return lines.join('')
}

test.each(Object.keys(FILES))('%s: valid in gives valid out, and nothing that a side added is lost', async (path) => {
  const file = FILES[path]
  const seen = new Set()
  await fc.assert(
    fc.asyncProperty(side, side, async (mine, groups) => {
      const base = version(file, { edits: [], comments: [] })
      const [ours, theirs] = [version(file, mine, 'mine'), version(file, groups, 'group')]
      const { text, hasConflicts, method } = await merge(path, base, ours, theirs)
      seen.add(`${method} ${hasConflicts}`)
      for (const word of `${ours}${theirs}`.match(/(?:mine|group)\w+/g) ?? []) expect(text).toContain(word)
      // A merge by lines is git's, which may keep a key that one side moved and the other deleted.
      if (method === 'lines' && !hasConflicts) expect(() => file.read(text)).not.toThrow()
      if (method === 'lines') return
      const [old, own, other] = [base, ours, theirs].map(file.read)
      for (const winner of ['ours', 'theirs']) {
        const settled = await merge(path, base, ours, theirs, winner)
        expect(settled).toMatchObject({ text: choose(text, winner), hasConflicts: false })
        const result = file.read(settled.text)
        for (const key of Object.keys({ ...old, ...own, ...other, ...result })) {
          const [was, mineNow, groupNow] = [old, own, other].map((data) => String(data[key]))
          const isOneSided = was === mineNow || was === groupNow
          if (isOneSided && !hasConflicts) expect(String(result[key])).toBe(was === mineNow ? groupNow : mineNow)
          if (mineNow === groupNow) expect(String(result[key])).toBe(mineNow)
        }
      }
    }),
  )
  expect([...seen]).toEqual(expect.arrayContaining(['keys true', 'keys false']))
})

test('an ignore file keeps what both kept, and gains what either added', async () => {
  const old = ['a', 'b', 'c', 'd']
  const patterns = fc.shuffledSubarray([...old, 'e', 'f', 'g'])
  const print = (some) => some.map((pattern) => `${pattern}\n`).join('')
  let merges = 0
  await fc.assert(
    fc.asyncProperty(patterns, patterns, async (mine, theirs) => {
      const { text, hasConflicts, method } = await merge('.gitignore', print(old), print(mine), print(theirs))
      const kept = [...mine, ...theirs].filter(
        (one) => !old.includes(one) || (mine.includes(one) && theirs.includes(one)),
      )
      if (hasConflicts || method !== 'keys') return
      merges++
      expect(text.match(/\w/g)?.sort() ?? []).toEqual([...new Set(kept)].sort())
    }),
  )
  expect(merges).toBeGreaterThan(20)
})
