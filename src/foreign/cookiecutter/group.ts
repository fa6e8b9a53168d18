import path from 'node:path'
import { withinLimits } from '../../shared/deadline.js'
import { relativePath } from '../../shared/disk.js'
import { errorsOf, type Source, TplError } from '../../shared/errors.js'
import type { Group, Var } from '../../spec/model.js'
import { Dict, type PyValue, parseJson, spotOfKey, str } from '../../template/python.js'
import { TemplateFolder } from '../folder.js'
import { lazyRoot, outlineOf } from '../outline.js'
import { syntaxOf } from '../syntax.js'
import { Templates } from '../templates.js'
import { Context, type Cookiecutter } from './context.js'
import { findHooks } from './hooks.js'
import { choiceOfTemplates } from './nested.js'
import { projectEntryIn } from './project.js'
import { ProjectTree } from './tree.js'
import { readVars, textsOfDefault } from './vars.js'

const MOST_NESTED = 5

/** `outer` is the template that offers this one as a choice, with the vars that led here. */
export function loadCookiecutter(folder: TemplateFolder, specFile: string, outer?: Group): Group {
  const spec = folder.readSpec(specFile)
  const config = readConfig(spec)
  const setting = (key: string): { value: PyValue | undefined; at: ReturnType<typeof spotOfKey> } => ({
    value: config.get(key),
    at: spotOfKey(config, key),
  })
  const own = { undefined: 'strict' as const, tags: new Set(['now' as const]), libraries: ['cookiecutter' as const] }
  const syntax = syntaxOf(own, setting('_jinja2_env_vars'), setting('_extensions'))
  const project = projectEntryIn(folder, syntax.variableStart)
  const templates = new Templates(folder, syntax, [project?.path ?? '.', 'templates'])
  const template: Cookiecutter = { config, spec, templates }
  const context = new Context(template)
  const base = {
    name: path.basename(folder.root),
    templates: new Map(),
    hooks: [],
    tests: [],
    track: false,
    asks: true,
    spec: outer?.spec ?? spec,
    files: outer?.files ?? folder.files,
  }
  const hooks = findHooks(template, context, relativePath(base.files.root, folder.root) || '.')
  const files = [...(outer?.foreign?.files ?? []), ...(outer ? [spec.file] : []), ...hooks.files]
  const before = outer?.vars ?? []
  const choice = choiceOfTemplates(template, before.length)
  if (choice) {
    const variant = (key: string): Group => {
      const picked = { ...choice.variable, default: key, choices: [key], labels: undefined }
      return variantOf({ ...group, vars: [...before, picked] }, folder, choice.folders.get(key) ?? key, picked)
    }
    const syntaxErrors = (): TplError[] =>
      [...choice.folders.keys()].flatMap((key) => {
        const problems: TplError[] = []
        return [...errorsOf([() => problems.push(...(variant(key).foreign?.syntaxErrors() ?? []))]), ...problems]
      })
    const group: Group = {
      ...base,
      vars: [...before, choice.variable],
      root: { name: '.', type: 'dir', children: [...choice.folders.values()].map((name) => ({ name, type: 'dir' })) },
      foreign: { tool: 'cookiecutter', ...hooks, files, hooks: { late: () => [] }, variant, syntaxErrors },
    }
    return group
  }
  if (!project) {
    throw new TplError('invalid-spec', 'the template has no project folder', {
      file: spec.file,
      hint: 'beside cookiecutter.json belongs a folder with a name such as {{cookiecutter.name}}',
    })
  }
  const tree = new ProjectTree(template, context, project)
  const vars = readVars(template, context)
  const defaults = vars.flatMap(({ name, at }) =>
    textsOfDefault(config, name).map((text) => () => templates.parseText(text, at)),
  )
  return {
    ...base,
    vars: [...before, ...vars],
    root: lazyRoot({ expand: (run) => [{ node: tree.rootNode(run), isImplied: true }] }, () => [
      outlineOf(folder, project),
    ]),
    foreign: {
      tool: 'cookiecutter',
      ...hooks,
      files,
      projectFolder: (run) => context.projectName(project, run),
      syntaxErrors: () => errorsOf([...defaults, ...tree.checks(), ...hooks.checks]),
    },
  }
}

function readConfig(spec: Source): Dict {
  const config = parseJson(spec.text, spec)
  if (config instanceof Dict) return config
  throw new TplError('invalid-spec', `cookiecutter.json must be a mapping, not ${str(config).slice(0, 40)}`, {
    at: { source: spec, offset: 0 },
    hint: 'write {"name": "default"}',
  })
}

function variantOf(outer: Group, folder: TemplateFolder, name: string, { at }: Var): Group {
  const spec = folder.find(`${name}/cookiecutter.json`)
  if (outer.vars.length > MOST_NESTED) {
    const hint = 'see that no "templates" leads back to its own folder, or name the inner template itself'
    throw new TplError('invalid-spec', `"templates" are nested over ${MOST_NESTED} deep`, { at, hint })
  }
  if (!spec) {
    const hint = 'each of "templates" is a folder inside this one, with a cookiecutter.json of its own'
    throw new TplError('invalid-spec', `there is no template at ${name}`, { at, hint })
  }
  const inner = new TemplateFolder(folder.find(name)?.file as string, folder.repository)
  return withinLimits(spec.file, () => loadCookiecutter(inner, spec.file, outer))
}
