import type { Source } from '../../shared/errors.js'
import { readVar } from '../scope.js'
import type { Language, Template } from '../template.js'
import { mentionsOf, parse } from './parse.js'
import { fromValue } from './python/convert.js'
import { runningAt } from './python/running.js'
import type { PyValue } from './python/values.js'
import { render } from './render.js'
import type { Host } from './run/frame.js'
import { DEFAULT_SYNTAX, type Syntax } from './syntax/syntax.js'

const SYNTAX: Syntax = {
  ...DEFAULT_SYNTAX,
  keepTrailingNewline: true,
  undefined: 'strict',
  tags: new Set(['do', 'loopcontrols']),
}

/** Jinja over a scope's values, with no files to include. A template of another tool has its own settings: see foreign/. */
export const jinja: Language = { parse: parseJinja }

function parseJinja(source: Source): Template {
  const parsed = parse(source, SYNTAX)
  return {
    render(context) {
      const known = new Map<string, PyValue>()
      const lookup: Host['lookup'] = (name) => {
        const value = readVar(context, name)
        if (value !== undefined && !known.has(name)) known.set(name, fromValue(value))
        return known.get(name)
      }
      return render(parsed, {
        ...context,
        lookup,
        names: () => [...context.scope.values.keys()],
        load: () => undefined,
      })
    },
    // Parsing has found all that shows without running it.
    check() {},
    mentions: () => mentionsOf(parsed),
    suspect: runningAt,
  }
}
