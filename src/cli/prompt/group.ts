import * as clack from '@clack/prompts'
import type { GroupInfo } from '../../registry/list.js'
import { inHome } from '../../shared/home.js'
import { printable } from '../print/terminal.js'
import { answered, output } from './answered.js'
import { askForLine } from './text.js'

export function askForGroup(groups: GroupInfo[]): Promise<string> {
  const all = groups.map(({ name, description = '' }) => ({
    value: name,
    label: name,
    hint: printable(description),
  }))
  let lastTyped = ''
  return answered(
    clack.autocomplete<string>({
      message: 'Which group?',
      output,
      maxItems: 12,
      filter: () => true,
      options() {
        const typed = this.userInput.toLowerCase()
        // Otherwise the cursor would stay on a group that is no longer the best match.
        if (typed !== lastTyped) this.focusedValue = undefined
        lastTyped = typed
        const ranked = all.map((option) => ({
          option,
          rank: rankOf(option.label.toLowerCase(), option.hint.toLowerCase(), typed),
        }))
        return ranked
          .filter(({ rank }) => rank >= 0)
          .sort((one, other) => one.rank - other.rank)
          .map(({ option }) => option)
      },
      validate: (value) => (value ? undefined : 'no group matches that'),
    }),
  )
}

/** No shell has been at this answer, so `~` is still to be expanded. */
export async function askForFolder(): Promise<string> {
  const folder = await askForLine({ message: 'Into which folder?', suggestion: '.' })
  return inHome(folder.trim() || '.')
}

/** Lower is better, and -1 is no match. */
function rankOf(name: string, description: string, typed: string): number {
  const startsWord = name.split(/[-_. ]/).some((word) => word.startsWith(typed))
  return [
    name === typed,
    name.startsWith(typed),
    startsWord,
    name.includes(typed),
    description.includes(typed),
  ].indexOf(true)
}
