import { parseArgs } from 'node:util'
import { TplError } from '../shared/errors.js'
import { suggest } from '../shared/suggest.js'
import { COMMANDS, COMMON_FLAGS, type Command, FLAGS, type Flag, type FlagName, GENERATE } from './table.js'

type ValueOf<F> = F extends { repeats: true }
  ? string[]
  : F extends { choices: readonly (infer Choice)[] }
    ? Choice
    : F extends { value: string }
      ? string
      : boolean

export type Flags = { [Name in FlagName]?: ValueOf<(typeof FLAGS)[Name]> } & {
  /** Every `-d`, for the commands that take several. `dir` is the last. */
  dirs?: string[]
}

export interface Invocation {
  /** Absent for a bare `tpl`, and for `tpl registry` alone. */
  command?: Command
  args: string[]
  flags: Flags
  /** For `tpl <group>`, where the group can tell what was meant. */
  unknownFlag?: UnknownFlag
}

export interface UnknownFlag {
  name: string
  rawName: string
  /** What follows it, if that is no flag. */
  value?: string
  hint: string
}

interface FlagToken {
  index: number
  name: string
  rawName: string
  value?: string
  inlineValue?: boolean
}

/** `util.parseArgs` hands values over as typed; cac would turn `-d 007` into 7. */
export function splitArguments(argv: string[]): { words: string[]; tokens: FlagToken[] } {
  const options = Object.fromEntries(
    Object.entries<Flag>(FLAGS).map(([name, { value, short }]) => [
      name,
      { type: value ? ('string' as const) : ('boolean' as const), ...(short && { short }) },
    ]),
  )
  // A pasted tree may start with a bullet, and is still no flag.
  const masked = argv.map((word) => (/^-[^=]*(?:\s|\\n)/.test(word) ? ` ${word}` : word))
  const { tokens } = parseArgs({ args: masked, options, strict: false, tokens: true })
  return {
    words: tokens.flatMap((token) => (token.kind === 'positional' ? (argv[token.index] as string) : [])),
    tokens: tokens.filter((token) => token.kind === 'option'),
  }
}

/** The command that the leading words name, and its arguments. Any other word is a group. */
export function matchCommand(words: string[]): { command?: Command; args: string[] } {
  for (const command of COMMANDS) {
    const name = command.name.split(' ')
    if (name.every((word, index) => word === words[index])) return { command, args: words.slice(name.length) }
    if (command.alias && command.alias === words[0]) return { command, args: words.slice(1) }
  }
  return { command: words.length === 0 || words[0] === 'registry' ? undefined : GENERATE, args: words }
}

export function parseInvocation(argv: string[]): Invocation {
  const { words, tokens } = splitArguments(argv)
  const asksHelp = words[0] === 'help'
  const { command, args } = matchCommand(asksHelp ? words.slice(1) : words)
  const dir = tokens.findLast(({ name }) => name === 'dir' || name === 'output-dir')?.value
  if (asksHelp || tokens.some(({ name }) => name === 'help')) return { command, args, flags: { help: true, dir } }
  if (!command && args.length > 0) {
    const actions = COMMANDS.flatMap(({ name }) => name.split(' ')[1] ?? [])
    throw usage(`tpl registry takes one of ${actions.join(', ')}`, suggest(args[1] ?? '', actions, 'see tpl help'))
  }
  const unknownFlag = findUnknown(argv, tokens, command ?? GENERATE)
  if (unknownFlag && command === GENERATE) return { command, args, flags: { dir }, unknownFlag }
  if (unknownFlag) throw usage(`unknown flag ${unknownFlag.rawName}`, unknownFlag.hint)
  const flags = readFlags(tokens)
  if (command && !flags.version) checkCount(command, args)
  return { command, args, flags }
}

export function flagsOf(command: Command): FlagName[] {
  return [...command.flags, ...COMMON_FLAGS]
}

export function usage(message: string, hint: string): TplError {
  return new TplError('usage', message, { hint })
}

function findUnknown(argv: string[], tokens: FlagToken[], command: Command): UnknownFlag | undefined {
  const allowed = [...flagsOf(command), 'version'].map((one) => `--${one}`)
  const token = tokens.find(({ name }) => !allowed.includes(`--${name}`))
  if (!token) return undefined
  const { rawName, index, value = argv[index + 1]?.startsWith('-') ? undefined : argv[index + 1] } = token
  const name = rawName.replace(/^-+/, '')
  const otherwise =
    command === GENERATE && rawName.startsWith('--') ? `a var is passed as ${name}=…` : `see tpl ${command.name} --help`
  return { name, rawName, value, hint: suggest(rawName, allowed, otherwise) }
}

function readFlags(tokens: FlagToken[]): Flags {
  const flags: Record<string, boolean | string | string[]> = {}
  for (const { name, rawName, value, inlineValue } of tokens) {
    const flag: Flag = FLAGS[name as FlagName]
    if (!flag.value) {
      if (value !== undefined) throw usage(`${rawName} takes no value`, `write ${rawName} alone`)
      flags[name] = true
      continue
    }
    if (!value || (!inlineValue && /^-./.test(value))) {
      throw usage(`${rawName} needs a value`, `write --${name}=<${flag.value}>`)
    }
    if (flag.choices && !flag.choices.includes(value)) {
      throw usage(`${rawName} cannot be "${value}"`, suggest(value, flag.choices))
    }
    if ((flag.means ?? name) === 'dir') flags.dirs = [...((flags.dirs as string[] | undefined) ?? []), value]
    flags[flag.means ?? name] = flag.repeats ? [...((flags[name] as string[] | undefined) ?? []), value] : value
  }
  return flags as Flags
}

function checkCount({ name, args: shape, example, flags }: Command, args: string[]): void {
  const slots = shape.split(' ').filter(Boolean)
  const missing = slots[args.length]
  if (missing?.startsWith('<')) throw usage(`tpl ${name} needs ${missing}`, `for example: ${example}`)
  if (args.length > slots.length && !shape.includes('...')) {
    const hint = flags.includes('dir') ? 'a folder goes after -d' : `for example: ${example}`
    throw usage(`tpl ${name} does not take "${args[slots.length]}"`, hint)
  }
}
