import * as clack from '@clack/prompts'
import type { GroupInfo } from '../../registry/list.js'
import { showControls } from '../print/terminal.js'
import { answered, output } from './answered.js'

export function askForGroup(groups: GroupInfo[]): Promise<string> {
  const options = groups.map(({ name, description = '' }) => ({
    value: name,
    label: name,
    hint: showControls(description),
  }))
  return answered(clack.autocomplete({ message: 'Which group?', options, output, maxItems: 12 }))
}
