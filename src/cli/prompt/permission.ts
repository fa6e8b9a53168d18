import * as clack from '@clack/prompts'
import type { Change } from '../../output/change.js'
import { paintDiff } from '../print/result.js'
import { printable, printLine, STDERR } from '../print/terminal.js'
import { answered, output } from './answered.js'

export async function askAboutConflicts(conflicts: Change[]): Promise<Map<string, 'keep' | 'overwrite'>> {
  const decisions = new Map<string, 'keep' | 'overwrite'>()
  let forAll: 'keep' | 'overwrite' | undefined
  for (const [index, { path, diff }] of conflicts.entries()) {
    const others = index < conflicts.length - 1 ? (['keep all', 'overwrite all'] as const) : []
    const options = (['keep', 'overwrite', 'diff', ...others] as const).map((value) => ({ value }))
    while (!decisions.has(path)) {
      const message = printable(`${path} exists and differs`)
      const choice = forAll ?? (await answered(clack.select<string>({ message, options, output })))
      if (choice === 'diff') printLine(STDERR, paintDiff(diff ?? 'they differ in kind, not in text'))
      else decisions.set(path, choice.startsWith('keep') ? 'keep' : 'overwrite')
      if (choice.endsWith('all')) forAll = decisions.get(path)
    }
  }
  return decisions
}

export function askToAllow(message: string, items: string[]): Promise<boolean> {
  list(items)
  return answered(clack.confirm({ message, output, initialValue: false }))
}

export function askToFill(count: number): Promise<boolean> {
  const message = `The document has the content of ${count === 1 ? '1 file' : `${count} files`}. Write it too?`
  return answered(clack.confirm({ message, output }))
}

let isAlways = false

/** `remember` offers "always", and is called for it. */
export async function askToRun(message: string, commands: string[], remember?: () => Promise<void>): Promise<boolean> {
  if (!remember) return askToAllow(message, commands)
  if (isAlways) return true
  list(commands)
  const options = [
    { value: 'n', label: 'no' },
    { value: 'y', label: 'yes' },
    { value: 'a', label: 'always: trust the group until its files change' },
  ]
  const answer = await answered(clack.selectKey({ message, options, output }))
  isAlways = answer === 'a'
  if (isAlways) await remember()
  return isAlways || answer === 'y'
}

function list(items: string[]): void {
  printLine(STDERR, items.map((item) => `  ${item.replaceAll('\n', '\n  ')}`).join('\n'))
}
