import type fs from 'node:fs'
import path from 'node:path'
import { inspect, inspectTarget, isExecutable, isInside, resolveLinks } from '../shared/disk.js'
import { type Spot, TplError } from '../shared/errors.js'
import { MAX_INPUT_BYTES, overLimit } from '../shared/limits.js'
import type { Code } from './code.js'
import { linkAsText, SUBMODULE_MARK, textLinksIn } from './git-stand-ins.js'
import type { YamlScalar } from './yaml/node.js'

export const TEMPLATE_SUFFIX = /\.(?:eta|mako)$/

export interface TemplateFile {
  /** Its real path. */
  file: string
  executable: boolean
  scopes?: string[]
  /** For a file of another tool: gives its text, or nothing if it is to be copied. */
  render?: Code<string | undefined>
  at?: Spot
}

export interface Found {
  /** The real path. */
  file: string
  stats: fs.Stats
}

/** The one way to a group's files. It keeps reads inside the group's real folder. */
export class GroupFiles {
  /** Templates that `$content` names outside the group, which `tpl add` copies in. */
  readonly external = new Map<YamlScalar, string>()
  private readonly realFolders = new Map<string, string | undefined>()

  private knownTextLinks?: Set<string>

  /** `root` is a real path. */
  constructor(readonly root: string) {
    this.realFolders.set(root, root)
  }

  get textLinks(): Set<string> {
    this.knownTextLinks ??= textLinksIn(this.root)
    return this.knownTextLinks
  }

  /** Finds a file or folder of the group; nothing if there is none. */
  find(name: string, at?: Spot): Found | undefined {
    const found = this.findAnywhere(name)
    if (isInside(this.root, found?.file ?? path.resolve(this.root, name))) return found
    throw new TplError('unsafe-path', `"${name}" leads outside the group`, {
      at,
      hint: 'a group reads only its own files: copy it into the group',
    })
  }

  require(name: string, at?: Spot): Found {
    const found = this.find(name, at)
    if (found) return found
    throw new TplError('invalid-spec', `the group has no "${name}"`, { at, hint: 'paths are relative to the spec' })
  }

  /** The one exception to confinement: a `$content` path whose real file is plainly a template. */
  findContent(reference: YamlScalar, at: Spot): Found | undefined {
    const found = this.findAnywhere(reference.text)
    if (!found || isInside(this.root, found.file)) return found
    if (!TEMPLATE_SUFFIX.test(found.file)) return this.find(reference.text, at)
    this.external.set(reference, found.file)
    return found
  }

  /** Resolves each folder once: a real-path call for each of thousands of templates is slow. */
  private findAnywhere(name: string): Found | undefined {
    if (name.includes('\0') || name.length > 4096) return undefined
    const absolute = path.resolve(this.root, name)
    const folder = path.dirname(absolute)
    if (!this.realFolders.has(folder)) this.realFolders.set(folder, follow(folder)?.file)
    const realFolder = this.realFolders.get(folder)
    if (realFolder === undefined) return undefined
    const file = realFolder === folder ? absolute : path.join(realFolder, path.basename(absolute))
    const stats = inspect(file)
    if (stats?.isFile() && this.textLinks.has(file)) throw linkAsText(file)
    if (!stats && inspect(path.join(realFolder, SUBMODULE_MARK))) {
      const hint = 'tpl does not fetch submodules: commit its files to the group, or take them with $use'
      throw new TplError('git', `"${name}" lies in a git submodule`, { hint })
    }
    return stats?.isSymbolicLink() ? follow(file) : stats && { file, stats }
  }
}

function follow(file: string): Found | undefined {
  const stats = inspectTarget(file)
  return stats && { file: resolveLinks(file), stats }
}

export function asTemplate({ file, stats }: Found, at?: Spot): TemplateFile {
  if (!stats.isFile()) {
    const hint = 'a template is a regular file; $from takes a whole folder'
    throw new TplError('invalid-spec', `"${path.basename(file)}" is not a file`, { at, hint })
  }
  if (stats.size > MAX_INPUT_BYTES) throw overLimit('size', { file })
  return { file, executable: isExecutable(stats.mode), at }
}
