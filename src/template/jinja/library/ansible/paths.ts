import path from 'node:path'
import { refuse } from '../../python/fault.js'
import { pathText } from '../../python/objects/pure-path.js'
import { takes } from '../../python/signature.js'
import { type PyValue, Tuple } from '../../python/values.js'
import type { Filter } from '../library.js'

/** Python's `os.path`, as on Linux wherever tpl runs. */
export const PATH_FILTERS: Record<string, Filter> = {
  basename: takes('', (value) => split(pathText(value), '/').name),
  dirname: takes('', (value) => split(pathText(value), '/').folder),
  splitext: takes('', (value) => {
    const text = pathText(value)
    const extension = /\.[^.]*$/.exec(split(text, '/').name.replace(/^\.+/, ''))?.[0] ?? ''
    return new Tuple([text.slice(0, text.length - extension.length), extension])
  }),
  relpath: takes('start?', (value, start = '.') => relative(pathText(value), pathText(start ?? '.'))),
  win_splitdrive: takes('', (value) => new Tuple(splitDrive(value))),
  win_basename: takes('', (value) => split(splitDrive(value)[1], '/\\').name),
  win_dirname: takes('', (value) => splitDrive(value)[0] + split(splitDrive(value)[1], '/\\').folder),
  fileglob: looksAtMachine('fileglob', 'files'),
  realpath: looksAtMachine('realpath', 'files'),
  expanduser: looksAtMachine('expanduser', 'home folder'),
  expandvars: looksAtMachine('expandvars', 'environment'),
}

function split(text: string, separators: string): { folder: string; name: string } {
  const start = Math.max(...[...separators].map((separator) => text.lastIndexOf(separator))) + 1
  let end = start
  while (end > 0 && separators.includes(text.charAt(end - 1))) end--
  return { folder: text.slice(0, end || start), name: text.slice(start) }
}

function splitDrive(value: PyValue): [drive: string, rest: string] {
  const text = pathText(value)
  const drive = /^(?:[/\\]{2}[^/\\]*(?:[/\\][^/\\]*)?|.:)/s.exec(text)?.[0] ?? ''
  return [drive, text.slice(drive.length)]
}

function relative(target: string, start: string): string {
  const [from, to] = [start, target].map((one) => path.posix.normalize(one).split('/')) as [string[], string[]]
  const [fromNames, toNames] = [from, to].map((names) => names.filter((name) => name && name !== '.')) as [
    string[],
    string[],
  ]
  let shared = 0
  while (shared < fromNames.length && fromNames[shared] === toNames[shared]) shared++
  if (start.startsWith('/') !== target.startsWith('/') || fromNames[shared] === '..') {
    refuse('a relpath that depends on the current folder', 'give two absolute paths, or two below the same folder')
  }
  return [...fromNames.slice(shared).fill('..'), ...toNames.slice(shared)].join('/') || '.'
}

function looksAtMachine(name: string, what: string): Filter {
  return () =>
    refuse(`the filter "${name}"`, `it reads this machine's ${what}, which a template may not: ask a question instead`)
}
