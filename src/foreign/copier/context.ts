import path from 'node:path'
import { inspect, inspectTarget, isInside, realPathOf } from '../../shared/disk.js'
import { type Spot, TplError } from '../../shared/errors.js'
import { askGit } from '../../shared/git.js'
import { readText } from '../../shared/text.js'
import { ANSWERS_FILE, EARLIER_VALUES, PROJECT_MARK, type Release, type Setting } from '../../spec/code.js'
import { Dict, Float, PurePath, type PyValue, parseYaml, repr, str } from '../../template/python.js'
import { pythonCommand } from '../commands.js'
import type { Entry } from '../folder.js'
import { earlierValues, keptFact, perRun } from '../run-state.js'
import type { Templates, View } from '../templates.js'
import { fromNode, fromStored } from '../values.js'
import type { Config } from './config.js'

export type Locals = Map<string, PyValue>

/** What a piece of Jinja is rendered with, besides the answers. */
export interface Extras extends Pick<View, 'onYield' | 'mark'> {
  locals?: Locals
  phase?: 'prompt' | 'render' | 'tasks' | 'migrate'
}

const SYSTEMS: Record<string, string> = { linux: 'linux', darwin: 'macos', win32: 'windows' }

/** The names that a copier template sees. */
export class Context {
  /** The questions of type float, whose stored values no longer show that. */
  readonly floats = new Set<string>()
  readonly secretNames = new Set<string>()
  readonly state = perRun(() => ({
    /** The questions whose `when` was false. */
    hidden: new Set<string>(),
    /** They are shared, so that what a file does to a list or mapping lasts. */
    answers: new Map<string, PyValue>(),
    /** How each of them printed when it was last looked at, in a template with secrets. */
    printed: new Map<string, string>(),
  }))
  private ownRelease?: Release

  constructor(
    readonly config: Config,
    readonly templates: Templates,
  ) {}

  fill(text: string, place: Spot | Entry | undefined, setting: Setting, extras?: Extras): string {
    return this.templates.fill(text, place, this.view(setting, extras), setting)
  }

  /** Renders a text, or each one in a list. Any other value stays as it is. */
  fillValue(value: PyValue, at: Spot | undefined, setting: Setting, extras?: Extras): PyValue {
    if (Array.isArray(value)) return value.map((item) => this.fillValue(item, at, setting, extras))
    return typeof value === 'string' ? this.fill(value, at, setting, extras) : value
  }

  view(setting: Setting, { locals, phase = 'render', onYield, mark }: Extras = {}): View {
    const lookup = (name: string): PyValue | undefined => {
      if (locals?.has(name)) return locals.get(name)
      if (name === '_copier_phase') return phase
      if (name === '_copier_conf') return this.conf(setting, phase === 'render' || phase === 'prompt')
      return name.startsWith('_') ? this.special(name, setting) : this.answer(name, setting)
    }
    return { lookup, names: () => [...setting.values.keys()], onYield, mark, onEnd: () => this.noteChanges(setting) }
  }

  answersFile(setting: Setting): string {
    const { config } = this
    const text = config.text('_answers_file') ?? '.copier-answers.yml'
    const locals: Locals = new Map([['_copier_conf', new Dict([['answers_file', '']])]])
    const own = this.fill(text, config.at('_answers_file'), setting, { locals })
    // A project may have been given another name for it.
    const recorded = setting.site.recall(ANSWERS_FILE)
    return path.posix.normalize(recorded === undefined ? own : keptFact(setting, ANSWERS_FILE, own))
  }

  keepPathsIn(template: string, setting: Setting): void {
    for (const [key, now] of this.pathsOf(setting)) if (template.includes(`conf.${key}`)) keptFact(setting, key, now)
  }

  private pathsOf({ site }: Setting, isForTask = false): [key: string, now: string][] {
    return [
      ['src_path', this.templates.folder.root],
      ['dst_path', isForTask && site.occasion === 'update' ? PROJECT_MARK : site.namedDir],
    ]
  }

  /** A folder that is a clone tells its own commit. */
  release({ release }: Setting): Release {
    const { root } = this.templates.folder
    const ask = (question: 'rev-parse' | 'describe', args: string[]): string | undefined =>
      inspect(path.join(root, '.git')) && askGit(question, args, root)?.trim()
    if (release) return release
    // Asked for plain HEAD, git would print whatever file a link in the place of a ref leads to.
    this.ownRelease ??= {
      url: root,
      commit: ask('rev-parse', ['--verify', 'HEAD^{commit}']),
      name: ask('describe', ['--tags', '--always']),
    }
    return this.ownRelease
  }

  /** A value that was given is there before its question comes up. */
  private answer(name: string, setting: Setting): PyValue | undefined {
    const { answers, printed } = this.state(setting)
    const value = setting.values.get(name)
    if (setting.secrets.has(name) || this.secretNames.has(name)) setting.onSecret()
    if (value === undefined) {
      const given = setting.values.has(name) ? undefined : setting.site.given.get(name)
      if (given || this.config.items.has(name)) return given && fromNode(given.node)
      const isEarlier = Object.hasOwn(Object(setting.site.recall(EARLIER_VALUES)), name)
      return isEarlier ? fromStored(earlierValues(setting)[name] ?? null) : undefined
    }
    if (!answers.has(name)) {
      const answer = this.floats.has(name) ? withFloats(fromStored(value)) : fromStored(value)
      answers.set(name, answer)
      if (typeof value === 'object' && setting.secrets.size + this.secretNames.size > 0) printed.set(name, repr(answer))
    }
    return answers.get(name)
  }

  /** An answer that a template has changed after reading a secret is a secret from then on. */
  private noteChanges(setting: Setting): void {
    const { answers, printed } = this.state(setting)
    for (const [name, before] of printed) {
      printed.set(name, repr(answers.get(name) ?? null))
      if (printed.get(name) !== before && setting.hasReadSecret()) setting.secrets.add(name)
    }
  }

  private special(name: string, setting: Setting): PyValue | undefined {
    if (name === '_copier_answers') return this.remembered(setting)
    if (name === '_external_data') return this.externalData(setting)
    if (name === '_folder_name') return keptFact(setting, name, path.basename(setting.site.dir))
    if (name === '_src_path') return keptFact(setting, name, asCopierReads(this.release(setting).url))
    if (name === '_commit') return this.release(setting).name
    return name === '_copier_python' ? pythonCommand() : undefined
  }

  private remembered(setting: Setting): Dict {
    const { hidden } = this.state(setting)
    const asked = [...setting.values.keys()].filter((name) => !hidden.has(name) && !this.secretNames.has(name))
    const answers = new Dict()
    for (const name of ['_commit', '_src_path', ...asked]) {
      const value = name.startsWith('_') ? this.special(name, setting) : this.answer(name, setting)
      if (value !== undefined) answers.set(name, value)
    }
    return answers
  }

  /** Files get the paths that the record has, and tasks those of now. */
  private conf(setting: Setting, isForFile: boolean): Dict {
    const paths = this.pathsOf(setting, !isForFile).map(([key, now]) => [
      key,
      new PurePath(String((isForFile && setting.site.recall(key)) || now)),
    ])
    const { commit = null, ref = null } = this.release(setting)
    const given = [...setting.site.given].filter(([name]) => !this.secretNames.has(name) && !setting.secrets.has(name))
    const unset = ['use_prereleases', 'overwrite', 'pretend', 'quiet', 'unsafe', 'skip_answered', 'skip_tasks']
    const conf: Record<string, PyValue> = {
      ...Object.fromEntries(paths),
      answers_file: new PurePath(this.answersFile(setting)),
      vcs_ref: ref,
      vcs_ref_hash: commit,
      data: new Dict(given.map(([name, { node }]) => [name, fromNode(node)])),
      settings: new Dict([
        ['defaults', new Dict()],
        ['trust', []],
      ]),
      exclude: [],
      skip_if_exists: [],
      cleanup_on_error: true,
      defaults: true,
      user_defaults: new Dict(),
      conflict: 'inline',
      context_lines: 3,
      ...Object.fromEntries(unset.map((name) => [name, false])),
      sep: path.sep,
      os: SYSTEMS[process.platform] ?? null,
    }
    return new Dict(Object.entries(conf))
  }

  /** A template may read the answers of another one in the project, but no other file of the user's. */
  private externalData(setting: Setting): Dict {
    const [files, at] = [this.config.get('_external_data'), this.config.at('_external_data')]
    const root = realPathOf(setting.site.dir)
    const read = (name: PyValue): PyValue => {
      const relative = this.fill(str(name), at, setting, { locals: new Map([['_external_data', new Dict()]]) })
      const file = realPathOf(path.resolve(root, relative))
      if (isInside(root, file) && !inspectTarget(file)?.isFile()) return new Dict()
      // The real name counts, as the template may have made the one that it asks for a link.
      const isAnswers = isInside(root, file) && /answers.*\.ya?ml$/.test(path.basename(file))
      const data = isAnswers ? parseYaml(readText(file).text) : null
      if (data instanceof Dict) return data
      throw new TplError('unsafe-path', `_external_data cannot read ${relative}`, {
        at,
        hint: 'tpl gives a template only the answers files in the project, such as .copier-answers.base.yml',
      })
    }
    return new Dict(files instanceof Dict ? files.entries().map(([key, name]) => [key, read(name)]) : [])
  }
}

function withFloats(value: PyValue): PyValue {
  return Array.isArray(value) ? value.map(withFloats) : typeof value === 'number' ? new Float(value) : value
}

/** copier takes an address for a repository only by some signs. */
function asCopierReads(url: string): string {
  return /^(?:file|ssh|https?):\/\/(?!git(?:hub|lab)\.com\/)/.test(url) && !url.endsWith('.git') ? `git+${url}` : url
}
