import { isUtf8 } from 'node:buffer'
import path from 'node:path'
import { inspect } from '../../shared/disk.js'
import { TplError } from '../../shared/errors.js'
import { askGit } from '../../shared/git.js'
import { MAX_INPUT_BYTES } from '../../shared/limits.js'
import { readLimited } from '../../shared/text.js'
import type { Setting } from '../../spec/code.js'
import type { Expansion, TreeNode } from '../../spec/model.js'
import { isTruthy, type PyValue, repr } from '../../template/python.js'
import type { Entry, TemplateFolder } from '../folder.js'
import { outlineOf } from '../outline.js'
import { perRun } from '../run-state.js'
import type { Context, Locals } from './context.js'
import { patternsOf } from './patterns.js'

/** Where an entry's folder landed, and the names that `yield` gave on the way there. */
interface Parent {
  entry: Entry
  path: string
  locals: Locals
}

/** The files of a copier template, as nodes. */
export class FileTree {
  private readonly folder: TemplateFolder
  private readonly suffix: string
  private readonly keepsLinks: boolean
  private readonly patterns = perRun((setting) => patternsOf(this.context, setting))
  private ignoredInClone?: Set<string>

  constructor(private readonly context: Context) {
    this.folder = context.templates.folder
    this.suffix = context.config.text('_templates_suffix') ?? '.jinja'
    this.keepsLinks = isTruthy(context.config.get('_preserve_symlinks') ?? false)
  }

  rootNode(setting: Setting): TreeNode {
    const { config } = this.context
    const at = config.at('_subdirectory')
    const name = this.context.fill(config.text('_subdirectory') ?? '', at, setting)
    const entry = this.folder.find(name || '.')
    if (entry?.type === 'dir') return this.folderNode('.', { entry, path: '.', locals: new Map() })
    throw new TplError('invalid-spec', `the template has no folder "${name}"`, { at, hint: 'mend _subdirectory' })
  }

  outline(): TreeNode[] {
    const top = this.fixedTop()
    return top ? (outlineOf(this.folder, top, (entry) => this.isIgnored(entry)).children ?? []) : []
  }

  /** One for each name and file that is a template, as far as that is known without answers. */
  checks(isExcluded: (path: string) => boolean): (() => unknown)[] {
    const { templates, config } = this.context
    const top = templates.hasTags(config.text('_subdirectory') ?? '') ? undefined : this.fixedTop()
    const below = (folder: Entry, prefix: string): (() => unknown)[] =>
      this.childrenOf(folder).flatMap((entry) => {
        const name = this.outputName(entry)
        const checkName = (): unknown => templates.parseText(name, entry)
        if (isExcluded(prefix + name) || entry.target) return []
        if (entry.type === 'dir') return [checkName, ...below(entry, `${prefix + name}/`)]
        const bytes = this.templateBytes(entry)
        return bytes ? [checkName, () => templates.parseFile(templates.read(entry, bytes))] : [checkName]
      })
    return top ? below(top, '') : []
  }

  /** `_subdirectory`, as far as it is the same for all answers. */
  private fixedTop(): Entry | undefined {
    const names = (this.context.config.text('_subdirectory') ?? '').split('/')
    const end = names.findIndex((name) => this.context.templates.hasTags(name))
    return this.folder.find(names.slice(0, end < 0 ? undefined : end).join('/') || '.')
  }

  private folderNode(name: string, parent: Parent): TreeNode {
    const children = this.childrenOf(parent.entry).map(
      (entry): TreeNode => ({
        name: entry.name,
        type: entry.type,
        rules: { expand: (setting) => this.expand(entry, parent, setting) },
      }),
    )
    return { name, type: 'dir', children, warning: this.folder.warningFor(parent.entry) }
  }

  /** A file gives way to a template of the same name. */
  private childrenOf(folder: Entry): Entry[] {
    const entries = this.folder.list(folder).filter((entry) => !this.isIgnored(entry))
    const names = new Set(entries.map(({ name }) => name))
    return entries.filter(({ name, type }) => !this.suffix || type === 'dir' || !names.has(name + this.suffix))
  }

  private expand(entry: Entry, parent: Parent, setting: Setting): Expansion[] {
    const text = this.outputName(entry)
    let loop: [name: string, items: PyValue[]] | undefined
    const onYield = (name: string, items: PyValue[]): void => {
      if (loop)
        throw new TplError('template', `${entry.path} has two yield tags in one name`, {
          file: entry.file,
          hint: 'keep one',
        })
      loop = [name, items]
    }
    const name = this.context.fill(text, entry, setting, { locals: parent.locals, onYield })
    if (!loop) return this.place(entry, name, parent, setting)
    const [itemName, items] = loop
    return items.flatMap((item) => {
      const locals = new Map([...parent.locals, [itemName, item]])
      const named = this.context.fill(text, entry, setting, { locals, onYield() {} })
      return this.place(entry, named, { ...parent, locals }, setting).map((one) => ({ ...one, key: repr(item) }))
    })
  }

  private place(entry: Entry, rendered: string, parent: Parent, setting: Setting): Expansion[] {
    if (rendered === '') return []
    const { answersFile, isExcluded, isOnce, isKept } = this.patterns(setting)
    const isAnswers = rendered === answersFile && entry.type === 'file'
    const file = isAnswers ? answersFile : path.posix.join(parent.path, rendered)
    const name = isAnswers ? path.posix.relative(`/${parent.path}`, `/${answersFile}`) : rendered
    const isLink = this.keepsLinks && entry.target !== undefined
    if (entry.type === 'dir' && !isLink) {
      // A later pattern may bring back what is in an excluded folder.
      const isImplied = isExcluded(`${file}/`)
      if (isImplied && !this.patterns(setting).hasExceptions) return []
      return [{ node: this.folderNode(name, { entry, path: file, locals: parent.locals }), isImplied }]
    }
    if (isExcluded(file) || (!entry.name.endsWith(this.suffix) && this.hasTemplateAtTop(file))) return []
    const exists = isKept(file) ? 'keep' : undefined
    const node = isLink ? this.linkNode(entry, name, setting) : this.fileNode(entry, name, parent.locals)
    return [{ node, exists, isOnce: isOnce(file) }]
  }

  private linkNode(entry: Entry, name: string, setting: Setting): TreeNode {
    const { target = '' } = entry
    const rendered = entry.name.endsWith(this.suffix) ? this.context.fill(target, entry, setting) : target
    // As pathlib spells it.
    const plain = rendered.replace(/(?<=^|\/)(?:\.\/+)+|(?<=\/)\/+/g, '').replace(/(?<=.)\/\.?$/, '')
    return { name, type: 'link', target: plain || '.' }
  }

  private fileNode(entry: Entry, name: string, locals: Locals): TreeNode {
    const { templates } = this.context
    const { file, executable } = entry
    const onYield = (): never => {
      throw new TplError('template', `${entry.path} has a yield tag`, { file, hint: 'yield belongs in a name' })
    }
    const render = (setting: Setting): string | undefined => {
      const bytes = this.templateBytes(entry)
      const source = bytes && templates.read(entry, bytes)
      if (source) this.context.keepPathsIn(source.text, setting)
      return source && templates.fillFile(source, this.context.view(setting, { locals, onYield }), setting)
    }
    return { name, type: 'file', executable, body: { kind: 'template', template: { file, executable, render } } }
  }

  /** Nothing for a file that is copied as it is. With no suffix, all text is a template. */
  private templateBytes(entry: Entry): Buffer | undefined {
    const file = this.folder.readable(entry)
    if (!entry.name.endsWith(this.suffix) || (!this.suffix && entry.size > MAX_INPUT_BYTES)) return undefined
    const bytes = readLimited(file)
    return this.suffix || isUtf8(bytes) ? bytes : undefined
  }

  /** copier takes off the last extension, whatever the suffix is. */
  private outputName({ name, type }: Entry): string {
    return this.suffix && type === 'file' && name.endsWith(this.suffix) ? name.replace(/(?<=.)\.[^.]+$/s, '') : name
  }

  /** copier looks for this rival from the template's top, whatever `_subdirectory` says. */
  private hasTemplateAtTop(file: string): boolean {
    return !file.startsWith('..') && inspect(path.join(this.folder.root, file + this.suffix)) !== undefined
  }

  /** copier works on a fresh clone, which has none of what git ignores. */
  private isIgnored(entry: Entry): boolean {
    const { root } = this.folder
    const list = (): string | undefined => askGit('ls-files', ['-oiz', '--exclude-standard', '--directory'], root)
    this.ignoredInClone ??= new Set(inspect(path.join(root, '.git')) ? list()?.split('\0') : [])
    return this.ignoredInClone.has(entry.path) || this.ignoredInClone.has(`${entry.path}/`)
  }
}
