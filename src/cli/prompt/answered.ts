import * as clack from '@clack/prompts'
import { interrupted } from '../../shared/pace.js'

/** Standard output is for results. */
export const output = process.stderr

/** Ctrl-C at a prompt ends the run. */
export async function answered<T>(prompt: Promise<T | symbol>): Promise<Exclude<T, symbol>> {
  const answer = await prompt
  if (clack.isCancel(answer)) throw interrupted()
  return answer as Exclude<T, symbol>
}
