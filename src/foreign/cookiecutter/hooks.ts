import path from 'node:path'
import type { Code, ForeignHook, Setting } from '../../spec/code.js'
import type { Foreign } from '../../spec/model.js'
import { fillCode, languageOfScript, pythonCommand } from '../commands.js'
import type { Entry } from '../folder.js'
import type { Context, Cookiecutter } from './context.js'
import { projectEntryIn } from './project.js'

type Hooks = Pick<Foreign, 'hooks' | 'promptHooks' | 'commands' | 'files'> & { checks: (() => unknown)[] }

/** The scripts in hooks/. `place` is where this template lies in the one that the user named. */
export function findHooks({ templates, spec }: Cookiecutter, context: Context, place: string): Hooks {
  const { folder } = templates
  const home = folder.find('hooks')
  const entries = home?.type === 'dir' ? folder.list(home).filter(({ type }) => type === 'file') : []
  const named = (stem: string): Entry[] =>
    entries.filter(({ name }) => path.parse(name).name === stem && !name.endsWith('~'))
  const [prompt, before, after] = [named('pre_prompt'), named('pre_gen_project'), named('post_gen_project')]

  context.hasPromptHook = prompt.length > 0

  const rendered = (entry: Entry, setting: Setting): string => {
    const source = templates.read(entry)
    const language = languageOfScript(entry.name)
    const fill = (mark: (text: string) => string): string =>
      context.forHook(setting, () => templates.fillFile(source, { ...context.view(setting), mark }, setting))
    return fillCode(fill, { language, specText: spec.text, at: { source, offset: 0 } }, setting)
  }
  const due =
    (scripts: Entry[], stage: 'before' | 'after'): Code<ForeignHook[]> =>
    (setting) => {
      const name = context.projectName(projectEntryIn(folder, templates.syntax.variableStart) as Entry, setting)
      const project = setting.site.isInProject ? '.' : name
      return scripts.map((entry) => ({
        stage,
        run: interpreterOf(entry),
        script: { suffix: path.extname(entry.name), text: rendered(entry, setting) },
        folder: project,
        project,
        shown: shown(entry),
      }))
    }
  const promptHooks = prompt.map(
    (entry): ForeignHook => ({
      stage: 'prompt',
      run: [...interpreterOf(entry), `./${entry.path}`],
      folder: place,
      project: place,
      shown: shown(entry),
    }),
  )
  return {
    hooks: { early: due(before, 'before'), late: due(after, 'after') },
    promptHooks,
    commands: [...prompt, ...before, ...after].map(shown),
    files: [...prompt, ...before, ...after].map((entry) => folder.readable(entry)),
    checks: [...before, ...after].map((entry) => () => templates.parseFile(templates.read(entry))),
  }
}

function interpreterOf({ name }: Entry): string[] {
  return name.endsWith('.py') ? [pythonCommand()] : []
}

function shown(entry: Entry): string {
  return [...interpreterOf(entry), entry.path].join(' ')
}
