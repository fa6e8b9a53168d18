import * as clack from '@clack/prompts'
import { interrupted } from '../../shared/pace.js'

/** Standard output is for results. */
export const output = process.stderr

// Some terminals, as in containers, report no size, and a prompt would then wrap after each letter.
output.columns ||= 80
output.rows ||= 24

const SHOW_CURSOR = '\x1b[?25h'

/** Ctrl-C at a prompt ends the run. So does the end of the input, after which a prompt would never answer. */
export async function answered<T>(prompt: Promise<T | symbol>): Promise<Exclude<T, symbol>> {
  let onIdle = (): void => undefined
  const abandoned = new Promise<never>((_, reject) => {
    onIdle = () => {
      output.write(`${SHOW_CURSOR}\n`)
      reject(interrupted())
    }
  })
  process.once('beforeExit', onIdle)
  const answer = await Promise.race([prompt, abandoned]).finally(() => process.off('beforeExit', onIdle))
  if (clack.isCancel(answer)) throw interrupted()
  return answer as Exclude<T, symbol>
}
