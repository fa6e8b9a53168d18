import { type Spot, TplError } from '../shared/errors.js'
import { suggest } from '../shared/suggest.js'
import { DEFAULT_SYNTAX, Dict, isTruthy, type PyValue, repr, type Syntax, str } from '../template/python.js'

type Tag = Syntax['tags'] extends Set<infer Name> ? Name : never
type Library = Syntax['libraries'][number]

interface Setting {
  value?: PyValue
  at?: Spot
}

const TEXTS = {
  block_start_string: 'blockStart',
  block_end_string: 'blockEnd',
  variable_start_string: 'variableStart',
  variable_end_string: 'variableEnd',
  comment_start_string: 'commentStart',
  comment_end_string: 'commentEnd',
  line_statement_prefix: 'lineStatementPrefix',
  line_comment_prefix: 'lineCommentPrefix',
  newline_sequence: 'newlineSequence',
}
const SWITCHES = {
  trim_blocks: 'trimBlocks',
  lstrip_blocks: 'lstripBlocks',
  keep_trailing_newline: 'keepTrailingNewline',
  autoescape: 'autoescape',
}
const LONGEST_DELIMITER = 32
const WITHOUT_EFFECT = ['optimized', 'cache_size', 'auto_reload']

/** The extensions that are built in here, by the start of their Python names. */
const EXTENSIONS: [name: RegExp, gives: { tag?: Tag; library?: Library }][] = [
  [/^jinja2\.ext[.:](?:do|ExprStmtExtension)$/, { tag: 'do' }],
  [/^jinja2\.ext[.:](?:loopcontrols|LoopControlExtension)$/, { tag: 'loopcontrols' }],
  [/^jinja2\.ext[.:](?:with_|autoescape|debug)$/, {}],
  [/^jinja2\.ext[.:]i18n$/, { tag: 'i18n' }],
  [/^(?:jinja2_time(?:\.jinja2_time)?|cookiecutter\.extensions)[.:]TimeExtension$/, { tag: 'now' }],
  [/^cookiecutter\.extensions[.:](?:Jsonify|RandomString|Slugify|UUID)Extension$/, { library: 'cookiecutter' }],
  [/^jinja2_ansible_filters[.:]AnsibleCoreFiltersExtension$/, { library: 'ansible' }],
]

/** A tool's own settings for Jinja, with a template's options and extensions on top. */
export function syntaxOf(own: Partial<Syntax>, options: Setting = {}, extensions: Setting = {}): Syntax {
  const syntax: Syntax = { ...DEFAULT_SYNTAX, keepTrailingNewline: true, ...own }
  for (const [key, value] of options.value instanceof Dict ? options.value.entries() : []) {
    Object.assign(syntax, readOption(str(key), value, options.at))
  }
  for (const name of Array.isArray(extensions.value) ? extensions.value.map(str) : []) {
    const gives = EXTENSIONS.find(([pattern]) => pattern.test(name))?.[1]
    if (!gives) {
      throw new TplError('invalid-spec', `the template needs the Python extension ${name}, which tpl cannot run`, {
        at: extensions.at,
        hint: 'run it with its own tool, or take the extension out of it',
      })
    }
    if (gives.tag) syntax.tags = new Set([...syntax.tags, gives.tag])
    if (gives.library) syntax.libraries = [...new Set([...syntax.libraries, gives.library])]
  }
  return syntax
}

function readOption(key: string, value: PyValue, at?: Spot): object {
  const refuse = (problem: string, hint: string): never => {
    throw new TplError('invalid-spec', `the Jinja option ${key} ${problem}`, { at, hint })
  }
  if (Object.hasOwn(SWITCHES, key)) return { [SWITCHES[key as keyof typeof SWITCHES]]: isTruthy(value) }
  if (Object.hasOwn(TEXTS, key)) {
    if (value === null && key.startsWith('line_')) return {}
    if (typeof value !== 'string' || value === '') refuse(`cannot be ${repr(value)}`, 'give it a text')
    if (str(value).length > LONGEST_DELIMITER)
      refuse(`is over the limit of ${LONGEST_DELIMITER} characters`, 'shorten it')
    return { [TEXTS[key as keyof typeof TEXTS]]: value }
  }
  if (key === 'undefined') {
    if (value === 'jinja2.Undefined') return { undefined: 'lenient' }
    if (value === 'jinja2.StrictUndefined') return { undefined: 'strict' }
    refuse(`cannot be ${repr(value)}`, 'it is jinja2.Undefined or jinja2.StrictUndefined')
  }
  const known = [...Object.keys(TEXTS), ...Object.keys(SWITCHES), 'undefined']
  return WITHOUT_EFFECT.includes(key) ? {} : refuse('is not supported', suggest(key, known))
}
