import { findGroup } from '../registry/find.js'
import { isGitSource } from '../registry/git/source.js'
import { registries } from '../registry/registries.js'
import { findSlot, slotNames } from '../registry/slots.js'
import { flagsOf, matchCommand, splitArguments } from './invocation.js'
import { printData } from './print/terminal.js'
import { COMMANDS, FLAGS, type Flag, type FlagName, GENERATE } from './table.js'

/** Prints what could stand in place of the last word, for the completion scripts. */
export async function printCandidates(argv: string[]): Promise<undefined> {
  const word = argv.at(-1) ?? ''
  const candidates = await candidatesFor(argv.slice(0, -1), word).catch(() => [])
  const fitting = new Set(candidates.filter((one) => one.startsWith(word) && !/\p{Cc}/u.test(one)))
  printData([...fitting].map((one) => `${one}\n`).join(''))
}

async function candidatesFor(earlier: string[], word: string): Promise<readonly string[]> {
  const { words, tokens } = splitArguments(earlier)
  const last = tokens.at(-1)
  const open: Flag | undefined = last && last.value === undefined ? FLAGS[last.name as FlagName] : undefined
  if (open?.value) return last?.name === 'registry' ? registryNames() : (open.choices ?? [])
  const { command, args } = matchCommand(words)
  if (word.startsWith('-')) return flagsOf(command ?? GENERATE).map((name) => `--${name}`)
  if (!command) {
    const commands = COMMANDS.flatMap(({ name }) => name.split(' ')[words.length] ?? [])
    return words.length > 0 ? commands : [...commands, ...groupNames(word)]
  }
  const [group, ...vars] = args
  if (group !== undefined) return command === GENERATE ? assignments(group, vars, word) : []
  if (command.completes === 'group') return groupNames(word)
  return command.completes === 'registry' ? registryNames() : (command.completes ?? [])
}

function registryNames(): string[] {
  return [...registries({})].map(({ name }) => name)
}

function groupNames(word: string): string[] {
  return [...registries({})].flatMap((registry) => {
    const names = registry.folder ? slotNames(registry.folder).filter((name) => findSlot(registry, name)) : []
    return word.includes('/') ? names.map((name) => `${registry.name}/${name}`) : names
  })
}

async function assignments(source: string, given: string[], word: string): Promise<string[]> {
  // A Tab must never wait for the network.
  if (isGitSource(source)) return []
  const open = (await findGroup(source, { offline: true })).vars.filter(
    ({ name }) => !given.some((one) => one.startsWith(`${name}=`)),
  )
  if (!word.includes('=')) return open.map(({ name }) => `${name}=`)
  return open.flatMap(({ name, type, choices }) =>
    (choices ?? (type === 'bool' ? [true, false] : [])).map((one) => `${name}=${one}`),
  )
}
