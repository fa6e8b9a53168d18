import type { Format } from './format.js'
import { jsonFormat } from './json.js'
import { yamlFormat } from './yaml.js'

/** The formats that `$merge` can name. */
export const FORMATS = { json: jsonFormat, yaml: yamlFormat } satisfies Record<string, Required<Format>>
