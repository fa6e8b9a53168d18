import type { Format } from './format.js'
import { jsonFormat } from './json.js'
import { yamlFormat } from './yaml.js'

export const FORMATS = { json: jsonFormat, yaml: yamlFormat } satisfies Record<string, Format>
