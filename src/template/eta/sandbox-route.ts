import { TplError } from '../../shared/errors.js'
import { isObject } from '../../shared/json.js'
import { overLimit } from '../../shared/limits.js'
import { reservePieces } from '../../shared/memory.js'
import { offsetOf } from '../../shared/moment.js'
import { packageFile } from '../../shared/package-files.js'
import type { Value, Values } from '../../spec/value.js'
import { callHelper } from '../helpers.js'
import { FACTS, NO_LOCALES } from '../scope.js'
import { NotLoaded } from '../steps.js'
import type { Context } from '../template.js'
import { explainFailure, type Failure } from './explain-failure.js'
import type { Host, Sandbox } from './quickjs.js'
import { type Outcome, type Parsed, slowestSpot } from './tags.js'
import { OUTER_NAMES, toProgram } from './to-javascript.js'

/** One for the process, started when a template first needs it. */
let sandbox: Sandbox | undefined

/** Runs a template's JavaScript in QuickJS. */
export function runInSandbox(parsed: Parsed, context: Context, onlyCompile = false): Outcome {
  if (!sandbox) throw new NotLoaded(start)
  const { scope } = context
  const program = toProgram(parsed, scope, onlyCompile)
  const unset = [...scope.values.keys()].filter((name) => scope.values.get(name) === undefined)
  const secrets = [...scope.secrets].filter((name) => scope.values.has(name))
  const request = JSON.stringify([program.code, Object.fromEntries(scope.values), unset, secrets])
  // Only its message can pass through the sandbox, so an error of ours is kept here.
  let cause: TplError | undefined
  const { failure, ...outcome } = send(sandbox, request, parsed, (name, json) => {
    try {
      const args = (readJson(json) as { argument: unknown }[]).map(({ argument }) => argument)
      return JSON.stringify(answer(name, args, context))
    } catch (error) {
      if (error instanceof TplError) cause = error
      throw new Error((error as Error).message)
    }
  })
  if (!failure) return outcome
  if (failure.outOfMemory) discardSandbox()
  const ours = cause?.message === failure.message ? cause : undefined
  // The engine quotes what it could not take, in any form and cut anywhere.
  const isWithheld =
    context.hasReadSecret() && !/^(?:'?\w+'? is not defined|stack overflow|not a function)$/.test(failure.message)
  const message = isWithheld
    ? `${/^\w{0,12}Error$/.exec(String(failure.name)) ?? 'an error'}, whose text is not shown as a secret was read`
    : failure.message
  throw explainFailure(
    { ...failure, message, name: isWithheld ? undefined : failure.name },
    parsed,
    program,
    scope,
    ours,
  )
}

export function discardSandbox(): void {
  sandbox = undefined
}

async function start(): Promise<void> {
  // In a bundled copy the engine's own code may fail first, with less to say.
  packageFile()
  sandbox = await (await import('./quickjs.js')).startSandbox(OUTER_NAMES)
}

function send(running: Sandbox, request: string, parsed: Parsed, host: Host): Outcome & { failure?: Failure } {
  try {
    return readJson(running.run(request, host)) as Outcome
  } catch (cause) {
    discardSandbox()
    const place = { at: slowestSpot(parsed), file: parsed.file }
    if (!/call stack/.test(String(cause))) throw overLimit('memory', place)
    const hint = 'look for code that calls itself, or for data that is nested very deeply'
    throw new TplError('limit', 'the template ran over the stack limit', { ...place, hint, cause })
  }
}

/** A list that the sandbox holds once may be spelled out millions of times here. */
function readJson(json: string): unknown {
  // The engine gives an empty text if it has no memory left to copy one out.
  if (json === '') throw overLimit('memory')
  return JSON.parse(reservePieces(json, /[[{]/g))
}

/** Answers a call out of the sandbox. Names with `#` are our own, and the rest the template's. */
function answer(name: string, args: unknown[], { chance, include, onSecret, scope }: Context): Value {
  if (name === '#here')
    return scope.here?.(FACTS.find((fact) => fact === args[0]) ?? 'folder', String(args[1] ?? '.')) ?? ''
  if (name === '#locale')
    throw new TplError('template', `${args[0]}() would ignore its arguments`, { hint: NO_LOCALES })
  if (name === '#now') return Date.parse(chance.moment.clock)
  if (name === '#zone') return chance.moment.hasOwnZone ? offsetOf(chance.moment) : false
  if (name === '#random') return Number.parseInt(chance.drawHex().slice(0, 13), 16) / 2 ** 52
  if (name === 'include') return include(String(args[0]), isObject(args[1]) ? (args[1] as Values) : {})
  if (name !== '#secret') return callHelper(name, args, chance)
  onSecret()
  return true
}
