import type { MergeRule } from '../../shared/edit-rule.js'
import { envFormat } from './env.js'
import type { EditableFormat } from './format.js'
import { jsonFormat } from './json.js'
import { lineSetFormat } from './line-set.js'
import { tomlFormat } from './toml.js'
import { yamlFormat } from './yaml.js'

/** The formats that `$merge` can name. */
export const FORMATS: Record<MergeRule['format'], EditableFormat> = {
  json: jsonFormat,
  yaml: yamlFormat,
  toml: tomlFormat,
  env: envFormat,
  lines: lineSetFormat,
}
