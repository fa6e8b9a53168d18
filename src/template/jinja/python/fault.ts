import { TplError } from '../../../shared/errors.js'

interface Details {
  hint?: string
  /** Text taken from a value. It is left out once the template has read a secret. */
  quote?: string
  isUndefined?: boolean
}

/** What Python would raise as an exception. `render` gives it its place. */
export class Fault extends TplError {
  /** The message without its quote. */
  readonly summary: string
  readonly isUndefined: boolean

  constructor(summary: string, { hint, quote, isUndefined = false }: Details = {}) {
    const shortened = quote !== undefined && quote.length > 80 ? `${quote.slice(0, 80)}…` : quote
    super('template', shortened === undefined ? summary : `${summary}: ${shortened}`, { hint })
    this.summary = summary
    this.isUndefined = isUndefined
  }
}

export function fail(summary: string, details?: Details): never {
  throw new Fault(summary, details)
}

/** For what Jinja2 can do and tpl cannot do with the same result. */
export function refuse(what: string, hint = 'write it another way, or run this template with its own tool'): never {
  throw new Fault(`${what} is not supported`, { hint })
}
