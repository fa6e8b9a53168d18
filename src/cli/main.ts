import { IS_WINDOWS, inspect, unreadableName } from '../shared/disk.js'
import type { TplError } from '../shared/errors.js'
import { claimProcess } from '../shared/own-process.js'
import { asTplError } from '../shared/system-errors.js'
import { type Invocation, parseInvocation } from './invocation.js'
import { LOADERS } from './load-command.js'
import { isInteractive } from './options.js'
import { answer, formatError, printJson } from './print/report.js'
import { clearStatus, printLine, STDERR } from './print/terminal.js'
import { GENERATE } from './table.js'

const EXIT_CODES: Partial<Record<TplError['code'], number>> = { usage: 2, interrupted: 130 }

/** Runs a command line and returns its exit code. */
export async function main(argv: string[], { ownsProcess = false } = {}): Promise<number> {
  if (ownsProcess) claimProcess()
  try {
    return (await dispatch(argv)) ?? 0
  } catch (thrown) {
    const error = asTplError(thrown)
    if (argv.includes('--json')) printJson({ error })
    else printLine(STDERR, formatError(error))
    if (process.env.TPL_DEBUG) printLine(STDERR, String((thrown as Error).stack))
    return EXIT_CODES[error.code] ?? 1
  } finally {
    clearStatus()
  }
}

async function dispatch(argv: string[]): Promise<number | undefined> {
  if (argv[0] === '__complete') return (await import('./complete.js')).printCandidates(argv.slice(1))
  const typed = parseInvocation(argv)
  const invocation = IS_WINDOWS ? (await import('./home-paths.js')).withHomePaths(typed) : typed
  refuseUnreadablePlaces(invocation)
  const { command, args, flags, unknownFlag } = invocation
  if (unknownFlag) throw await (await import('./group-help.js')).explainUnknownFlag(invocation, unknownFlag)
  if (flags.version) {
    const version = (await import('./print/help.js')).version()
    answer(flags, { version }, () => version)
  } else if (flags.help || (!command && !isInteractive(flags))) {
    if (command === GENERATE && args.length > 0) await (await import('./group-help.js')).printGroupHelp(invocation)
    const { printHelp } = await import('./print/help.js')
    printHelp(command)
  } else return (await LOADERS[(command ?? GENERATE).name]()).run(invocation)
  return undefined
}

/** Node has put U+FFFD in the place of the bytes, so a run would make another folder beside the one that is meant. */
function refuseUnreadablePlaces({ flags }: Invocation): void {
  const place = [process.cwd(), ...(flags.dirs ?? [])].find((one) => one.includes('\ufffd') && !inspect(one))
  if (place) throw unreadableName(place)
}
