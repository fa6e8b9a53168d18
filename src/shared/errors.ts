/** A text and the name it is known by. */
export interface Source {
  file: string
  text: string
  /** Its lines may hold secrets, so errors do not quote them. */
  isPrivate?: boolean
}

/** A place in a source. Lines and columns are worked out only when an error needs them. */
export interface Spot {
  source: Source
  offset: number
}

export type ErrorCode =
  | 'usage'
  | 'not-found'
  | 'already-exists'
  | 'encoding'
  | 'invalid-spec'
  | 'invalid-tree'
  | 'invalid-value'
  | 'missing-value'
  | 'unknown-var'
  | 'template'
  | 'limit'
  | 'duplicate-path'
  | 'unsafe-path'
  | 'needs-trust'
  | 'conflict'
  | 'edit-failed'
  | 'command-failed'
  | 'git'
  | 'network'
  | 'damaged-data'
  | 'newer-format'
  | 'busy'
  | 'unfinished'
  | 'interrupted'
  | 'io'
  | 'internal'

interface ErrorDetails {
  at?: Spot
  file?: string
  hint?: string
  cause?: unknown
}

/** Every failure that tpl reports: a cause, a place and a way out. */
export class TplError extends Error {
  override readonly name = 'TplError'
  readonly code: ErrorCode
  file?: string
  line?: number
  column?: number
  hint?: string
  /** The text of `line`. */
  sourceLine?: string
  /** Every problem, this one first, when several were found at once. */
  errors?: TplError[]

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause })
    this.code = code
    this.file = details.file
    this.hint = details.hint
    if (details.at) Object.assign(this, locate(details.at))
  }

  toJSON(): Record<string, unknown> {
    const { code, message, file = null, line = null, column = null, hint = null, errors } = this
    return { code, message, file, line, column, hint, ...(errors && { errors: errors.map((one) => one.toJSON()) }) }
  }
}

/** Throws all the problems as one error, if there are any. */
export function throwAll(problems: TplError[]): void {
  const [first] = problems
  if (!first) return
  if (problems.length === 1) throw first
  const { file, line, column, sourceLine, hint } = first
  const errors = problems.flatMap((problem) => problem.errors ?? problem)
  throw Object.assign(new TplError(first.code, first.message), { file, line, column, sourceLine, hint, errors })
}

/** Runs one check of many, so that a user gets all their problems at once. */
export function collect<T>(problems: TplError[], check: () => T): T | undefined {
  try {
    return check()
  } catch (error) {
    if (!(error instanceof TplError)) throw error
    problems.push(error)
    return undefined
  }
}

const lineStarts = new WeakMap<Source, number[]>()

export function locate({ source, offset }: Spot): { file: string; line: number; column: number; sourceLine: string } {
  let starts = lineStarts.get(source)
  if (!starts) {
    starts = [0, ...Array.from(source.text.matchAll(/\n/g), (match) => match.index + 1)]
    lineStarts.set(source, starts)
  }
  let low = 0
  for (let high = starts.length - 1; low < high; ) {
    const middle = (low + high + 1) >> 1
    if ((starts[middle] as number) <= offset) low = middle
    else high = middle - 1
  }
  const start = starts[low] as number
  const sourceLine = source.isPrivate ? '' : source.text.slice(start, starts[low + 1]).replace(/\r?\n$/, '')
  return { file: source.file, line: low + 1, column: offset - start + 1, sourceLine }
}

/** The errors of each of some checks. */
export function errorsOf(checks: (() => unknown)[]): TplError[] {
  const problems: TplError[] = []
  for (const check of checks) collect(problems, check)
  return problems
}
