import { readFolder } from '../../notation/folder.js'
import type { Invocation } from '../invocation.js'
import { printTree } from '../print/notation.js'
import { warn } from '../print/report.js'
import { filterOptions } from '../tree-input.js'

export async function run({ args: [folder = '.'], flags }: Invocation): Promise<undefined> {
  const onWarning = (warning: string): void => warn(flags, warning)
  await printTree(
    await readFolder(folder, {
      ...filterOptions(flags),
      all: flags.all,
      withTexts: flags.to === 'markdown',
      onWarning,
    }),
    flags.to ?? 'diagram',
    flags,
  )
}
