import { locate, TplError } from '../../shared/errors.js'
import { asLimitError } from '../../shared/limits.js'
import { findUsable } from './library/libraries.js'
import { Fault } from './python/fault.js'
import { runningAt, setWatch, type Watch } from './python/running.js'
import { execute } from './run/execute.js'
import { type Host, newContext, Output, type Run } from './run/frame.js'
import { runTemplate } from './run/templates.js'
import type { Parsed } from './syntax/nodes.js'

export function render(parsed: Parsed, host: Host): string {
  const { syntax } = parsed
  const watch: Watch = {
    maxLength: host.maxLength,
    undefinedMode: syntax.undefined,
    onRead: host.onRead?.bind(host),
    spotOf: parsed.spotOf,
    offset: 0,
  }
  const find: Run['find'] = (kind, name) => findUsable(syntax.libraries, kind, name)
  const run: Run = { host, syntax, watch, execute, find, autoescape: syntax.autoescape, depth: 0, modules: new Map() }
  setWatch(watch)
  try {
    const output = new Output(host.mark?.bind(host))
    runTemplate(run, parsed, newContext(undefined, true), output)
    return output.text
  } catch (error) {
    setWatch(watch)
    throw withPlace(asLimitError(error), host)
  } finally {
    setWatch(undefined)
  }
}

function withPlace(error: unknown, host: Host): unknown {
  const at = runningAt()
  if (error instanceof Fault) {
    const isMuted = error.message !== error.summary && host.hasReadSecret()
    const hint = (isMuted ? undefined : error.hint) ?? 'check the values that reach this place'
    return new TplError('template', isMuted ? error.summary : error.message, { at, hint })
  }
  return error instanceof TplError && error.file === undefined && at ? Object.assign(error, locate(at)) : error
}
