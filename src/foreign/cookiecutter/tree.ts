import { isUtf8 } from 'node:buffer'
import { TplError } from '../../shared/errors.js'
import { MAX_INPUT_BYTES } from '../../shared/limits.js'
import { reservePieces } from '../../shared/memory.js'
import { boundedMatcher } from '../../shared/patterns.js'
import { escapeRegex, readLimited } from '../../shared/text.js'
import type { Setting } from '../../spec/code.js'
import type { Expansion, TreeNode } from '../../spec/model.js'
import { isTruthy, type PyValue, str } from '../../template/python.js'
import type { Entry } from '../folder.js'
import type { Templates } from '../templates.js'
import type { Context, Cookiecutter } from './context.js'

/** cookiecutter takes these for binary by their names, though they may be plain text. */
const BINARY_NAME =
  /.\.(?:bin|com|dae|db|docx?|dxb|fbx|fw|gif|ico|img|jpe?g|mat|pak|pdf|png|pyc|raw|sav|step|stl|stp|xlsx?)$/i
/** A `*` takes slashes too, so three of them can be slow on a long path. */
const RISKY_PATTERN = /^(?:[^*]*\*+(?!\*)){3}/
/** How much of a file Python has read when it tells what line ends it has seen. */
const FIRST_READ = 8192

/** The files of the project folder, as nodes. */
export class ProjectTree {
  private readonly templates: Templates
  private readonly matchesCopied: (path: string) => boolean

  constructor(
    template: Cookiecutter,
    private readonly context: Context,
    private readonly project: Entry,
  ) {
    const patterns = template.config.get('_copy_without_render')
    this.templates = template.templates
    // Python takes a text for the list of its characters.
    const listed = typeof patterns === 'string' || Array.isArray(patterns) ? [...new Set<PyValue>(patterns)] : []
    const globs = listed.map(str)
    this.matchesCopied = boundedMatcher(globs, RISKY_PATTERN, () => {
      const compiled = globs.map(fnmatch)
      return (file) => compiled.some((one) => one.test(file))
    })
  }

  rootNode(setting: Setting): TreeNode {
    const name = this.context.projectName(this.project, setting)
    // The folder is a node of its own, so that its files have the same ids wherever the tree starts.
    const folder = (): Expansion[] => [{ node: this.nodeOf(this.project, setting.site.isInProject ? '.' : name) }]
    const warning =
      name === '.'
        ? `${this.project.name} gives no name, so the project goes straight into the output folder`
        : undefined
    return { name: '.', type: 'dir', warning, children: [{ name: 'project', type: 'dir', rules: { expand: folder } }] }
  }

  /** One for each name and file that is a template. Each throws its syntax error. */
  checks(entry = this.project): (() => unknown)[] {
    const { templates } = this
    const name = (): unknown => templates.parseText(entry.name, entry)
    if (this.isCopied(entry) || (entry.target && entry.type === 'dir')) return [name]
    if (entry.type === 'dir') return [name, ...templates.folder.list(entry).flatMap((child) => this.checks(child))]
    const bytes = this.templateBytes(entry)
    return bytes ? [name, () => templates.parseFile(templates.read(entry, bytes))] : [name]
  }

  private childOf(entry: Entry): TreeNode {
    const { name, type } = entry
    if (!this.templates.hasTags(name) && type === 'file') return this.nodeOf(entry, name)
    return { name, type, rules: { expand: (setting) => this.expand(entry, setting) } }
  }

  private expand(entry: Entry, setting: Setting): Expansion[] {
    const name = this.templates.fill(entry.name, entry, this.context.view(setting), setting)
    if (name !== '') return [{ node: this.nodeOf(entry, name) }]
    if (entry.type === 'file') return []
    // What is in a folder with no name lands in the one above.
    return [{ node: this.nodeOf(entry, '.'), isImplied: true }]
  }

  /** Nothing inside a copied folder is rendered, not even a name. */
  private nodeOf(entry: Entry, name: string, isCopied = this.isCopied(entry)): TreeNode {
    const { folder } = this.templates
    const { type, executable, file } = entry
    if (type === 'file') {
      const render = (setting: Setting): string | undefined =>
        isCopied ? void folder.readable(entry) : this.render(entry, setting)
      return { name, type, executable, body: { kind: 'template', template: { file, executable, render } } }
    }
    // cookiecutter makes an empty folder for a link to one.
    const entries = entry.target && !isCopied && entry !== this.project ? [] : folder.list(entry)
    const inOrder = ['file', 'dir'].flatMap((kind) => entries.filter((child) => child.type === kind))
    const children = inOrder.map((child) => (isCopied ? this.nodeOf(child, child.name, true) : this.childOf(child)))
    return { name, type, children, warning: entry.target ? undefined : folder.warningFor(entry) }
  }

  private render(entry: Entry, setting: Setting): string | undefined {
    const bytes = this.templateBytes(entry)
    if (!bytes) return undefined
    const source = this.templates.read(entry, bytes)
    const text = this.templates.fillFile(source, this.context.view(setting), setting)
    this.context.keepPlacesIn(text, setting)
    const wanted = this.context.of(setting).get('_new_lines')
    const lineEnd = wanted !== undefined && isTruthy(wanted) ? str(wanted) : lineEndIn(source.text)
    if (/^(?:\r\n?|\n)$/.test(lineEnd))
      return lineEnd === '\n' ? text : reservePieces(text, /\n/g).replaceAll('\n', lineEnd)
    throw new TplError('invalid-spec', '_new_lines is no line end', { hint: 'write "\\n" or "\\r\\n"' })
  }

  /** Nothing for a file that is copied as it is. Text in another encoding is too, unless it has tags. */
  private templateBytes(entry: Entry): Buffer | undefined {
    const file = this.templates.folder.readable(entry)
    if (BINARY_NAME.test(entry.name) || entry.size > MAX_INPUT_BYTES) return undefined
    const bytes = readLimited(file)
    if (isUtf8(bytes)) return bytes.subarray(0, 1024).includes(0) ? undefined : bytes
    const text = bytes.toString('latin1').replaceAll('\0', '')
    return /cookiecutter[.[]/.test(text) && this.templates.hasTags(text) && !hasZeroRun(bytes) ? bytes : undefined
  }

  private isCopied(entry: Entry): boolean {
    const inProject = entry.path.slice(this.project.path.length + 1)
    return inProject !== '' && this.matchesCopied(inProject)
  }
}

/** Binary data has zero bytes, but not in every other place as UTF-16 has. */
function hasZeroRun(bytes: Buffer): boolean {
  return bytes.includes(Buffer.from([0, 0, 0]))
}

/** Of mixed line ends, Python names CR first and CRLF last. */
function lineEndIn(text: string): string {
  if (!text.includes('\r')) return '\n'
  const seen = text.slice(0, Math.max(FIRST_READ, text.search(/[\r\n]/) + 2))
  if (/\r[^\n]/.test(seen) || (seen === text && text.endsWith('\r'))) return '\r'
  return /(?<!\r)\n/.test(seen) ? '\n' : '\r\n'
}

/** Python's patterns for names. Unlike in a glob, `*` takes slashes too and braces are text. */
function fnmatch(pattern: string): RegExp {
  const source = pattern.replace(/\*+|\?|\[(!?)(\]?[^\]]*)\]|[^*?[]+|\[/g, (token, not?: string, set?: string) => {
    if (set !== undefined) return `[${not ? '^' : ''}${set.replace(/[\\\]^]/g, '\\$&')}]`
    return token.startsWith('*') ? '.*' : token === '?' ? '.' : escapeRegex(token)
  })
  try {
    return new RegExp(`^${source}$`, 's')
  } catch {
    // A range that runs backwards matches nothing.
    return /(?!)/
  }
}
