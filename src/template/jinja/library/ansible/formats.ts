import { parseJson } from '../../data/json-read.js'
import { dumpJson, type JsonOptions } from '../../data/json-write.js'
import { parseYaml, parseYamlValues } from '../../data/yaml-read.js'
import { dumpYaml, type YamlOptions } from '../../data/yaml-write.js'
import { isTruthy } from '../../python/compare.js'
import { fail } from '../../python/fault.js'
import { PyObject } from '../../python/objects/host-objects.js'
import { Lazy } from '../../python/objects/iterators.js'
import { PurePath } from '../../python/objects/pure-path.js'
import { toList, unpack } from '../../python/sequences.js'
import { needInt, needNumber, needText, takes } from '../../python/signature.js'
import { Dict, type Instance, type PyValue, textOf } from '../../python/values.js'
import { jsonIndent } from '../filters/html.js'
import type { Filter } from '../library.js'

const JSON_PARAMETERS = 'indent? sort_keys? ensure_ascii? separators?'
const YAML_PARAMETERS =
  'indent? width? sort_keys? default_flow_style? default_style? explicit_start? explicit_end? allow_unicode?'
const STYLES = ['', "'", '"', '|', '>'] as const

export const FORMAT_FILTERS: Record<string, Filter> = {
  to_json: toJson(null, false, plainValueOf),
  to_nice_json: toJson(4, true),
  to_yaml: toYaml(2, null),
  to_nice_yaml: toYaml(4, false),
  from_json: takes('', (value) => parseJson(needText(value))),
  from_yaml: takes('', (value) => (textOf(value) === undefined ? value : parseYaml(needText(value)))),
  from_yaml_all: takes('', (value) =>
    textOf(value) === undefined ? value : new Lazy(parseYamlValues(needText(value))),
  ),
}

function toJson(usualIndent: PyValue, sortsKeys: boolean, convert?: JsonOptions['convert']): Filter {
  return takes(JSON_PARAMETERS, (value, indent = usualIndent, sortKeys = sortsKeys, ascii = true, marks = null) => {
    const separators = marks === null ? undefined : (unpack(marks, 2).map(needText) as JsonOptions['separators'])
    return dumpJson(value, {
      indent: jsonIndent(indent),
      sortKeys: isTruthy(sortKeys),
      ensureAscii: isTruthy(ascii),
      separators,
      convert,
    })
  })
}

/** copier teaches `to_json` its own objects, so that a template can dump `_copier_conf`. */
function plainValueOf(value: Instance): PyValue | undefined {
  if (value instanceof PurePath || value.typeName === 'date') return value.str()
  if (value instanceof PyObject) return new Dict(value.attributes)
  return value instanceof Lazy ? toList(value) : undefined
}

function toYaml(usualIndent: number, usualFlow: boolean | null): Filter {
  return takes(YAML_PARAMETERS, (value, ...args) => {
    const [indent = usualIndent, width = null, sortKeys = true, flow = usualFlow, style = null] = args
    const [hasStart = false, hasEnd = false, allowsUnicode = true] = args.slice(5)
    const options: YamlOptions = {
      indent: needInt(indent ?? 2),
      width: needNumber(width ?? 80),
      sortKeys: isTruthy(sortKeys),
      defaultFlowStyle: flow === null ? null : isTruthy(flow),
      defaultStyle: STYLES.find((one) => one === (style ?? '')) ?? fail('unknown default_style'),
      explicitStart: isTruthy(hasStart),
      explicitEnd: isTruthy(hasEnd),
      allowUnicode: isTruthy(allowsUnicode),
    }
    return dumpYaml(value, options)
  })
}
