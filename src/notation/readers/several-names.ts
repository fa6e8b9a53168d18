import { matchAt } from '../../shared/text.js'
import { hasExtension, isKnownFolder, isPlainlyFile } from '../kinds.js'
import { splitComment } from './comment.js'

const WORD = /(?:[^\s,，、:：]|:(?=\S))+/y
const JOINT = /\s*[,，、]\s*| +(?:[/|&+]|and|or) +| /y
/** `a.h/.cpp`, `a.h/cpp` and `a.h/a.cpp`. */
const TWINS = /^([^\s/]+)\.(\w{1,5})\/(?:\1\.|\.)?(\w{1,5})(?=\s|$)/
const BRACES = /^([^\s{}]*)\{([\w.-]+(?:, ?[\w.-]+)+)\}([^\s{}]*)/

/** The names of a line that has more than one, and what follows them. */
export function splitNames(line: string): [names: string[], rest: string] | undefined {
  if (line.length > 1000) return undefined
  const [braces, before, choices = '', after] = BRACES.exec(line) ?? []
  if (braces) return [choices.split(/, ?/).map((one) => before + one + after), line.slice(braces.length)]
  const [twins, stem, ...endings] = TWINS.exec(line) ?? []
  const pair = endings.map((ending) => `${stem}.${ending}`)
  if (twins && pair.every(isPlainlyFile)) return [pair, line.slice(twins.length)]

  // Two columns may be a name and its remark, but three are a row of names.
  const columns = line.replace(/\s+(?:\.{3}|…)$/, '').split(/\s\s+|\t/)
  if (columns.length > 2 && columns.every((one) => /^[a-z_\d][\w.@+-]*$/.test(one) && hasExtension(one)))
    return [columns, '']

  const read = (pattern: RegExp, from: number): string => matchAt(pattern, line, from) ?? ''
  const names = [read(WORD, 0)]
  let end = (names[0] as string).length
  for (let joint = read(JOINT, end); joint !== ''; joint = read(JOINT, end)) {
    const word = read(WORD, end + joint.length)
    const last = names.at(-1) as string
    if (!arePeers(last, word, joint)) break
    names.push(/^\.[a-z]{1,4}$/.test(word) && word !== '.env' ? last.replace(/\.\w+$/, word) : word)
    end += joint.length + word.length
  }
  const rest = line.slice(end).replace(/^\s*[,，、]\s*(?:\.{3}|…|etc\.?)?/, '')
  // Two plain words may as well be one name with a comma in it.
  const least = names.some(isName) ? 2 : 3
  // Plain words after them show that the later names were the start of a remark.
  return names.length >= least && splitComment(`name${rest}`)[0] === 'name' ? [inOneFolder(names), rest] : undefined
}

function arePeers(one: string, other: string, joint: string): boolean {
  const both = [one, other]
  if (both.some((word) => !/^[\p{L}\p{N}_.@+[*$]/u.test(word) || /^\.{2,}|^etc\.?$/.test(word))) return false
  const areFolders = both.every((word) => word.endsWith('/'))
  if (joint === ' ') return areFolders || both.every(isPlainlyFile)
  return both.every(isName) || (joint.trim().length === 1 && both.every((word) => /^[a-z][\w-]*$/.test(word)))
}

function isName(word: string): boolean {
  return word.endsWith('/') || isPlainlyFile(word) || hasExtension(word) || isKnownFolder(word)
}

/** In `css/a.css, b.css` the folder holds for both. */
function inOneFolder(names: string[]): string[] {
  const folder = /^.*\/(?=.)/.exec(names[0] as string)?.[0] ?? ''
  return names.map((name) => (/\/./.test(name) ? name : folder + name))
}
