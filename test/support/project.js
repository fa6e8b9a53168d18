// For tests of status and update: the group is `g`, and the project `p`.
import fs from 'node:fs'
import { commit, git, group, ok, read, tpl, tree } from './index.js'

export const RECORD = 'p/.tpl/generations/g.json'
export const LINES = 'one\ntwo\nthree\nfour\nfive\n'

/** A group whose files are the given ones, in place of any earlier version. */
export function publish(files, vars = '', more = '') {
  fs.rmSync('g', { recursive: true, force: true })
  group(
    `vars:\n${vars}\ntree:\n  $from: files\n${more}`,
    Object.fromEntries(Object.entries({ '': '', ...files }).map(([name, text]) => [`files/${name}`, text])),
  )
}

export const track = (...args) => ok('./g', '--track', '-d', 'p', ...args)
export const update = (...args) => tpl('update', '-d', 'p', ...args)
export const status = (...args) => tpl('status', '-d', 'p', ...args)
export const project = () => tree('p', { skip: ['.tpl', '.git'] })

/** A text that is like no other one with another word. */
export function textOf(word, count = 12) {
  return Array.from({ length: count }, (_, index) => `${word} ${index}\n`).join('')
}

export function swap(file, from, to) {
  if (!read(file).includes(from)) throw new Error(`${file} has no "${from}"`)
  fs.writeFileSync(
    file,
    read(file).replace(from, () => to),
  )
}

/** Commits a version of the group `svc` to the repository `repo`, and returns the repository's URL. */
export function release(version, tag) {
  const url = commit('repo', { 'svc/spec.yml': `version: ${version}\ntree: {f: {$content: "v${version}"}}\n` })
  if (tag) git('repo', 'tag', tag)
  return url
}

/** From here on the command runs as on another machine. */
export function become(user) {
  process.env.TPL_HOME = `${process.env.HOME}/${user}`
}

/** All that a project's record holds, with its texts decoded. */
export function recorded(folder = 'p') {
  const texts = Object.values(tree(`${folder}/.tpl`))
  return texts.map((text) => text.replace(/^[A-Za-z0-9+/]+=*$/gm, (line) => atob(line))).join('\n')
}
