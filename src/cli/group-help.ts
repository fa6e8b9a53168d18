import { findGroup } from '../registry/find.js'
import { TplError } from '../shared/errors.js'
import { quoteForShell } from '../shared/shell.js'
import { formatArgumentValue } from '../spec/arguments.js'
import type { Group } from '../spec/model.js'
import { commandGuesses } from './guesses.js'
import { type Invocation, type UnknownFlag, usage } from './invocation.js'
import { describeGroup, readyCall } from './print/group.js'
import { formatError } from './print/report.js'
import { paint, printLine, STDERR, STDOUT } from './print/terminal.js'

/** Help that needs the group itself. */

export async function printGroupHelp({ args: [source = ''], flags }: Invocation): Promise<void> {
  const group = await tryToFind(source, flags.dir)
  if (group instanceof TplError) return printLine(STDERR, formatError(group, paint('yellow', 'warning:')))
  printLine(
    STDOUT,
    `${[...describeGroup(group), `${paint('bold', 'Call')}\n  ${readyCall(source, group)}`].join('\n\n')}\n`,
  )
}

/** Most tools take `--name value`, so such a flag is likely to be a var. */
export async function explainUnknownFlag(
  { args: [source], flags }: Invocation,
  { name, rawName, value, hint }: UnknownFlag,
): Promise<TplError> {
  const group = source === undefined ? undefined : await tryToFind(source, flags.dir, true)
  const guess = commandGuesses().meanings?.get(source ?? '')
  if (group instanceof TplError && guess) return usage(`unknown flag ${rawName}`, guess)
  const bare = (text: string): string => text.toLowerCase().replace(/[-_]/g, '')
  const vars = group instanceof TplError ? [] : (group?.vars ?? [])
  const variable =
    vars.find((one) => bare(one.name) === bare(name)) ??
    vars.find((one) => one.type === 'bool' && `no${bare(one.name)}` === bare(name))
  if (!variable) return usage(`unknown flag ${rawName}`, hint)
  const isNegated = bare(variable.name) !== bare(name)
  const meant = variable.type === 'bool' && !/^(?:true|false|yes|no)$/.test(value ?? '') ? String(!isNegated) : value
  const shown =
    meant === undefined || variable.secret
      ? `${variable.name}=…`
      : quoteForShell(`${variable.name}=${meant.includes(',') ? formatArgumentValue(meant) : meant}`)
  return usage(`unknown flag ${rawName}`, `a var is passed as ${shown}`)
}

function tryToFind(source: string, dir: string | undefined, offline = false): Promise<Group | TplError> {
  return findGroup(source, { ...commandGuesses(), dir, offline }).catch((error: unknown) => {
    if (error instanceof TplError) return error
    throw error
  })
}
