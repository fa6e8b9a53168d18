import { readFolder } from '../../notation/folder.js'
import type { Invocation } from '../invocation.js'
import { warn } from '../report.js'
import { filterOptions } from '../tree-input.js'
import { printTree } from '../tree-output.js'

export async function run({ args: [folder = '.'], flags }: Invocation): Promise<undefined> {
  const onWarning = (warning: string): void => warn(flags, warning)
  await printTree(
    await readFolder(folder, { ...filterOptions(flags), all: flags.all, onWarning }),
    flags.to ?? 'diagram',
    flags,
  )
}
