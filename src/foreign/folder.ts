import fs from 'node:fs'
import path from 'node:path'
import { inspect, inspectTarget, isExecutable, readableNamesIn, resolveLinks, toPosix } from '../shared/disk.js'
import { collect, type Source, TplError } from '../shared/errors.js'
import { askGit, cloneAround, isWorkingFileOf } from '../shared/git.js'
import { MAX_DEPTH, MAX_NODES, overLimit } from '../shared/limits.js'
import { readText } from '../shared/text.js'
import { isGroupContent } from '../spec/folder-nodes.js'
import {
  isEmptySubmodule,
  isLfsPointer,
  lfsPointer,
  linkAsText,
  SUBMODULE_MARK,
  submoduleWarning,
} from '../spec/git-stand-ins.js'
import { GroupFiles } from '../spec/group-files.js'

/** A file or folder of a template. A link counts as what it leads to. */
export interface Entry {
  name: string
  /** From the template's top, through any links. */
  path: string
  /** Its real path. */
  file: string
  type: 'file' | 'dir'
  size: number
  executable: boolean
  /** If it is a link: what it says. */
  target?: string
  /** Why it cannot be read, which matters only if it is wanted. */
  problem?: TplError
}

/** The one way to the files of a foreign template. It keeps reads inside its folder, or else its repository. */
export class TemplateFolder {
  readonly files: GroupFiles
  readonly top: Entry
  private readonly listings = new Map<Entry, Entry[]>()
  private count = 0

  /** Both are real paths. `repository` holds nothing but the template's own commit, or the template around it. */
  constructor(
    readonly root: string,
    readonly repository = root,
  ) {
    this.files = new GroupFiles(root)
    this.top = { name: '.', path: '.', file: root, type: 'dir', size: 0, executable: false }
  }

  /** Sorted by name. */
  list(folder: Entry): Entry[] {
    let entries = this.listings.get(folder)
    if (entries) return entries
    if (folder.problem) throw folder.problem
    if (folder.path.split('/').length > MAX_DEPTH) throw overLimit('depth', { file: folder.file })
    const names = readableNamesIn(folder.file).filter((name) => isGroupContent(name) && name !== SUBMODULE_MARK)
    this.count += names.length
    if (this.count > MAX_NODES) throw overLimit('nodes', { file: folder.file })
    entries = names.flatMap((name) => this.entryIn(folder, name) ?? [])
    this.listings.set(folder, entries)
    return entries
  }

  /** Nothing if there is no such entry. */
  find(relative: string): Entry | undefined {
    let entry: Entry | undefined = this.top
    for (const name of path.posix.normalize(relative).split('/')) {
      if (name === '..' || relative.startsWith('/')) throw outside(relative)
      if (name !== '' && name !== '.') entry = entry?.type === 'dir' ? this.entryIn(entry, name) : undefined
      if (entry?.problem) throw entry.problem
    }
    return entry
  }

  /** The text of a spec, under the name that the user knows it by. */
  readSpec(shown: string): Source {
    const entry = this.find(path.basename(shown))
    return { file: shown, text: readText(entry?.file ?? shown).text }
  }

  /** The real path of a file whose bytes are wanted. */
  readable({ file, size, problem }: Entry): string {
    if (problem) throw problem
    if (this.files.textLinks.has(file)) throw linkAsText(file)
    if (isLfsPointer(file, size)) throw lfsPointer(file)
    return file
  }

  warningFor(folder: Entry): string | undefined {
    const isSubmodule =
      this.list(folder).length === 0 &&
      (inspect(path.join(folder.file, SUBMODULE_MARK)) || isEmptySubmodule(folder.file))
    return isSubmodule ? submoduleWarning(folder.path) : undefined
  }

  private entryIn(folder: Entry, name: string): Entry | undefined {
    const own = folder.file + path.sep + name
    const stats = name.includes('\0') || name === '.git' ? undefined : inspect(own)
    if (!stats) return undefined
    const relative = folder.path === '.' ? name : `${folder.path}/${name}`
    const entry: Entry = { name, path: relative, file: own, ...kindOf(stats) }
    if (stats.isFile() || stats.isDirectory()) return entry
    const problems: TplError[] = []
    const followed = collect(problems, () => this.follow(entry))
    const target = stats.isSymbolicLink() ? toPosix(fs.readlinkSync(own)) : undefined
    return { ...entry, ...followed, target, problem: problems[0] }
  }

  private follow({ file: link, path: relative }: Entry): Partial<Entry> {
    const stats = inspectTarget(link)
    const file = stats && resolveLinks(link)
    if (!file || !(stats.isFile() || stats.isDirectory())) {
      const hint = 'mend it or remove it in the template'
      throw new TplError('invalid-spec', `${relative} leads to no file or folder`, { file: link, hint })
    }
    const isOwn = isWorkingFileOf(this.repository, file)
    if (!isOwn && !(stats.isFile() && this.isCommittedBeside(file))) throw outside(relative)
    return { file, ...kindOf(stats) }
  }

  /** In someone's clone, the bound is the clone's real folder. git's answer only narrows that to what it tracks. */
  private isCommittedBeside(file: string): boolean {
    const top = cloneAround(this.root)
    const tracks = (name: string): boolean => Boolean(askGit('ls-files', ['--', name], this.root))
    return top !== undefined && isWorkingFileOf(top, file) && tracks('.') && tracks(file)
  }
}

function kindOf(stats: fs.Stats): Pick<Entry, 'type' | 'size' | 'executable'> {
  return { type: stats.isDirectory() ? 'dir' : 'file', size: stats.size, executable: isExecutable(stats.mode) }
}

function outside(name: string): TplError {
  return new TplError('unsafe-path', `"${name}" leads outside the template`, {
    hint: 'a template reads only its own folder or repository: copy it there',
  })
}
