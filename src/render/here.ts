import fs from 'node:fs'
import path from 'node:path'
import { foldersUpFrom, inspectTarget, realPathOf } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { askGit, isWorkingFileOf } from '../shared/git.js'
import { unlessRefused } from '../shared/system-errors.js'
import type { Value, Values } from '../spec/value.js'
import type { ReadFact } from '../template/scope.js'

/** What defaults and choices can learn of the place where a group runs. */
export class Here {
  /** The facts that went into defaults, for the record. */
  readonly used: Values = {}
  private readonly known = new Map<string, Value>()

  /** With `recorded`, this is an update: defaults get those facts again, wherever it runs. */
  constructor(
    private readonly look: ReadFact,
    readonly recorded?: Values,
  ) {}

  readonly read: ReadFact = (fact, folder) => {
    const key = keyOf(fact, folder)
    if (!this.known.has(key)) this.known.set(key, this.look(fact, folder))
    return this.known.get(key) as Value
  }

  readonly readAsRecorded: ReadFact = (fact, folder) => this.recorded?.[keyOf(fact, folder)] ?? this.read(fact, folder)

  readonly readForRecord: ReadFact = (fact, folder) => {
    this.used[keyOf(fact, folder)] = this.readAsRecorded(fact, folder)
    return this.readAsRecorded(fact, folder)
  }
}

export function factsOf(dir: string): ReadFact {
  return (fact, folder = '.') => {
    if (fact === 'folder') return path.basename(path.resolve(dir))
    const root = realPathOf(dir)
    if (fact === 'dirs') return foldersIn(root, folder)
    const cwd = foldersUpFrom(root).find((one) => inspectTarget(one)?.isDirectory())
    return askGit('config', ['--get', fact === 'user' ? 'user.name' : 'user.email'], cwd ?? '.')?.trim() ?? ''
  }
}

/** For `tpl check`, whose results must not depend on the machine. */
export const sampleFacts: ReadFact = (fact) =>
  fact === 'dirs' ? ['sample'] : fact === 'email' ? 'a@example.org' : 'sample'

function keyOf(fact: string, folder = '.'): string {
  return fact === 'dirs' ? `dirs ${folder}` : fact
}

/** Links are not listed, and none is followed out of the output. */
function foldersIn(root: string, given: string): string[] {
  const folder = given.includes('\0') ? '/' : realPathOf(path.resolve(root, given))
  if (!isWorkingFileOf(root, folder)) {
    throw new TplError('unsafe-path', `here.dirs(${JSON.stringify(given)}) leads outside the project`, {
      hint: 'name a folder inside the output',
    })
  }
  const entries = unlessRefused(() => fs.readdirSync(folder, { withFileTypes: true })) ?? []
  return entries
    .flatMap((entry) => (entry.isDirectory() && !/^\.(?:git$|tpl(?:$|-))/.test(entry.name) ? entry.name : []))
    .sort()
}
