import { inspect } from '../shared/disk.js'
import { inHome } from '../shared/home.js'
import type { Invocation } from './invocation.js'

const PATH_FLAGS = ['dir', 'dirs', 'values', 'config', 'contents', 'source'] as const

/** Reads a leading `~` as the home folder. Other systems' shells do that, but cmd and Windows PowerShell do not. */
export function withHomePaths(invocation: Invocation): Invocation {
  const flags = { ...invocation.flags }
  for (const name of PATH_FLAGS) {
    const value = flags[name]
    if (value) Object.assign(flags, { [name]: Array.isArray(value) ? value.map(inHome) : inHome(value) })
  }
  // The argument may be the tree itself, where `~` is shorthand's own and needs trust.
  const takesTree = invocation.command?.args.startsWith('[input]')
  const args = invocation.args.map((word) =>
    takesTree && word !== inHome(word) && !inspect(inHome(word)) ? word : inHome(word),
  )
  return { ...invocation, args, flags }
}
