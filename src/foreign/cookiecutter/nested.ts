import { TplError } from '../../shared/errors.js'
import type { Var } from '../../spec/model.js'
import { Dict, type PyValue, spotOfKey, str } from '../../template/python.js'
import type { Cookiecutter } from './context.js'

interface Option {
  key: string
  label: string
  folder: string
}

/** For a cookiecutter.json that only offers other templates: the var that picks one. `depth` counts earlier such vars. */
export function choiceOfTemplates(
  { config, spec }: Cookiecutter,
  depth: number,
): { variable: Var; folders: Map<string, string> } | undefined {
  const key = ['templates', 'template'].find((one) => config.has(one))
  if (!key) return undefined
  const at = spotOfKey(config, key) ?? { source: spec, offset: 0 }
  const options = optionsIn(config.get(key))
  if (options.length === 0 || options.some(({ folder }) => !folder)) {
    throw new TplError('invalid-spec', `"${key}" names no templates`, {
      at,
      hint: 'write "templates": {"web": {"path": "./web"}}; a var needs another name',
    })
  }
  const variable: Var = {
    name: depth === 0 ? 'template' : `template_${depth + 1}`,
    description: 'which template',
    type: 'string',
    required: false,
    secret: false,
    default: options[0]?.key,
    defaultNode: { kind: 'scalar', text: '', quoted: true, offset: at.offset },
    choices: options.map((option) => option.key),
    labels: options.map(({ label }) => label),
    at,
  }
  return { variable, folders: new Map(options.map((option) => [option.key, option.folder])) }
}

/** The older form is a list of "Title (./folder)". */
function optionsIn(value: PyValue | undefined): Option[] {
  if (Array.isArray(value)) {
    return value.map(str).map((label) => {
      const folder = /\((.+)\)/.exec(label)?.[1] ?? ''
      return { key: folder.replace(/^\.\//, ''), label, folder }
    })
  }
  return (value instanceof Dict ? value.entries() : []).map(([name, details]) => {
    const field = (one: string): string | undefined => {
      const found = details instanceof Dict ? details.get(one) : undefined
      return found === undefined ? undefined : str(found)
    }
    const [key, description] = [str(name), field('description')]
    return {
      key,
      label: (field('title') ?? key) + (description ? ` (${description})` : ''),
      folder: field('path') ?? '',
    }
  })
}
