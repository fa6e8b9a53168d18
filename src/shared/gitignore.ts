import fs from 'node:fs'
import path from 'node:path'
import ignore from 'ignore'
import { type EntryType, foldersUpFrom, inspect, relativePath } from './disk.js'
import { boundedMatcher } from './patterns.js'
import { decodeText } from './text.js'

/** The library backtracks only over `**`, so a line is risky if it has four of them. */
const RISKY_LINE = /^(?:(?:[^*]|\*(?!\*))*\*{2,}(?!\*)){4}/

interface Rules {
  text: string
  test: (file: string) => { ignored: boolean; unignored: boolean }
  ignores: (file: string) => boolean
}

/** The rules of one ignore file, and the folder that they are relative to. */
export type Layer = [folder: string, rules: Rules]

/** The nearest ignore file with a rule for the path decides. */
export function isIgnored(file: string, type: EntryType, layers: Layer[]): boolean {
  for (const [folder, rules] of layers.toReversed()) {
    const { ignored, unignored } = rules.test(relativePath(folder, file) + (type === 'dir' ? '/' : ''))
    if (ignored || unignored) return ignored
  }
  return false
}

/** The layers for what is in a folder. One that a nearer file brings back is no longer hidden by those above. */
export function layersInside(folder: string, outer: Layer[]): Layer[] {
  const overruled = outer.map(([top, rules]): Layer => {
    const own = relativePath(top, folder)
    if (own === '' || !rules.ignores(`${own}/`)) return [top, rules]
    return [top, rulesOf(`${rules.text}\n!/${own.replace(/[[\]*?\\ ]/g, '\\$&')}/`)]
  })
  return [...overruled, ...layerOf(folder, '.gitignore')]
}

/** Whether a file, which need not exist, is ignored in the repository that holds `root`. `file` is relative to that. */
export function isIgnoredByGit(root: string, file: string): boolean {
  if (!foldersUpFrom(root).some((folder) => inspect(path.join(folder, '.git')))) return false
  let layers = layersAbove(root)
  const names = file.split('/')
  return names.some((name, depth) => {
    const folder = path.join(root, ...names.slice(0, depth))
    layers = layersInside(folder, layers)
    return isIgnored(path.join(folder, name), depth < names.length - 1 ? 'dir' : 'file', layers)
  })
}

/** The ignore files from the top of the repository down. Those that hide the folder itself are overruled by asking for it. */
export function layersAbove(root: string): Layer[] {
  const folders = foldersUpFrom(root)
  const top = folders.findIndex((folder) => inspect(path.join(folder, '.git')))
  if (top < 0) return []
  const above = folders
    .slice(1, top + 1)
    .reverse()
    .flatMap((folder) => layerOf(folder, '.gitignore'))
  return [...layerOf(folders[top] as string, '.git/info/exclude'), ...above].filter(
    (layer) => layer[0] === root || !isIgnored(root, 'dir', [layer]),
  )
}

/** The ignore file `name` in a folder, if it is there. */
function layerOf(folder: string, name: string): Layer[] {
  const file = path.join(folder, name)
  if (!inspect(file)?.isFile()) return []
  const bytes = fs.readFileSync(file)
  const text = bytes.includes(0) ? decodeText(bytes, file).text : bytes.toString()
  return [[folder, rulesOf(text)]]
}

export function rulesOf(text: string): Rules {
  const test = boundedMatcher(text.split('\n'), RISKY_LINE, () => {
    const rules = ignore({ ignorecase: false, allowRelativePaths: true }).add(text)
    return (file) => rules.test(file)
  })
  return { text, test, ignores: (file) => test(file).ignored }
}
