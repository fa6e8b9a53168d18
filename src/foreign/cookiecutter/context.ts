import path from 'node:path'
import { CRUFT_FILE } from '../../shared/answers-files.js'
import type { Source } from '../../shared/errors.js'
import { search } from '../../shared/search.js'
import { ANSWERS_FILE, PROJECT_MARK, type Setting } from '../../spec/code.js'
import { Dict, deepCopy, equals, type PyValue, str } from '../../template/python.js'
import type { Entry } from '../folder.js'
import { earlierValues, keptFact, perRun } from '../run-state.js'
import type { Templates, View } from '../templates.js'
import { fromStored } from '../values.js'

export interface Cookiecutter {
  /** What cookiecutter.json holds. */
  config: Dict
  spec: Source
  templates: Templates
}

/** Keys that steer cookiecutter, and are no vars. */
export const SETTINGS = ['_copy_without_render', '_new_lines', '_jinja2_env_vars', '_extensions', '__prompts__']

/** What templates see as `cookiecutter`. */
export class Context {
  /** One mapping serves a whole run, so that what a hook or a file puts into it lasts. */
  readonly of = perRun((setting) => {
    const context = this.answersSoFar(setting)
    const { site, release } = setting
    // Its `pre_prompt` may have added them, and an update does not run that.
    const earlier = this.hasPromptHook ? earlierValues(setting) : {}
    for (const [key, value] of Object.entries(earlier)) if (!context.has(key)) context.set(key, fromStored(value))
    if (site.recall(ANSWERS_FILE) === CRUFT_FILE) {
      keptFact(setting, ANSWERS_FILE, CRUFT_FILE)
      context
        .set('_template', keptFact(setting, '_template', release?.url ?? ''))
        .set('_commit', release?.commit ?? null)
    } else {
      for (const [key, value] of this.placesOf(setting)) context.set(key, site.recall(key)?.toString() ?? value)
      context.set('_checkout', release?.ref ?? null)
    }
    context.typeName = 'OrderedDict'
    return context
  })

  hasPromptHook = false
  private readonly names = perRun((): { project?: string } => ({}))

  constructor(private readonly template: Cookiecutter) {}

  /** For defaults, which see only the answers before them. */
  viewWhileAsking(setting: Setting): View {
    return this.viewOf(setting, this.answersSoFar(setting))
  }

  view(setting: Setting): View {
    return this.viewOf(setting, this.of(setting))
  }

  /** A hook may read the template's files, so it gets the paths as they are now, and not as recorded. */
  forHook<T>(setting: Setting, task: () => T): T {
    const context = this.of(setting)
    const isUpdate = setting.site.occasion === 'update'
    const dir = isUpdate ? `${PROJECT_MARK}/..` : undefined
    const places = this.placesOf(setting, dir).filter(([key]) => context.has(key))
    const recorded = places.map(([key]) => [key, context.get(key) ?? null] as const)
    for (const [key, value] of places) context.set(key, value)
    try {
      return task()
    } finally {
      for (const [key, value] of recorded) context.set(key, value)
    }
  }

  keepPlacesIn(text: string, setting: Setting): void {
    const context = this.of(setting)
    for (const key of ['_template', '_output_dir', '_repo_dir']) {
      const value = str(context.get(key) ?? '')
      if (value.length > 1 && search(text, value) !== -1) setting.site.keep(key, value)
    }
  }

  /** Rendered once, before any hook can change a value that goes into it. */
  projectName(project: Entry, setting: Setting): string {
    const names = this.names(setting)
    names.project ??= this.template.templates.fill(project.name, project, this.view(setting), setting)
    return names.project || '.'
  }

  private placesOf({ site, release }: Setting, outputDir?: string): [string, string][] {
    const { root } = this.template.templates.folder
    return [
      ['_template', release?.url ?? root],
      ['_output_dir', outputDir ?? (site.isInProject ? path.dirname(site.dir) : site.dir)],
      ['_repo_dir', root],
    ]
  }

  private answersSoFar({ values }: Setting): Dict {
    const answers = new Dict()
    for (const [key, raw] of this.template.config.entries()) {
      const value = values.get(str(key))
      if (value !== undefined) answers.set(key, fromStored(value))
      else if (key !== '__prompts__' && SETTINGS.includes(str(key))) answers.set(key, deepCopy(raw))
    }
    return answers
  }

  private viewOf(setting: Setting, context: Dict): View {
    return {
      lookup: (name) =>
        name === 'cookiecutter' ? context : name === '_cookiecutter' ? this.asWritten(setting) : undefined,
      names: () => ['cookiecutter'],
      onRead(owner, key) {
        if (owner === context && setting.secrets.has(key)) setting.onSecret()
      },
    }
  }

  /** The public keys of cookiecutter.json, with each choice that was made at the head of its list. */
  private asWritten({ values }: Setting): Dict {
    const entries = this.template.config.entries().filter(([key]) => !str(key).startsWith('_'))
    return new Dict(
      entries.map(([key, raw]): [PyValue, PyValue] => {
        const isChosen = (one: PyValue): boolean => equals(one, fromStored(values.get(str(key)) ?? null))
        return [
          key,
          deepCopy(Array.isArray(raw) ? [...raw.filter(isChosen), ...raw.filter((one) => !isChosen(one))] : raw),
        ]
      }),
    )
  }
}
