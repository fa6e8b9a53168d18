import { type GenerationStatus, projectStatus } from '../../update/status.js'
import type { Invocation } from '../invocation.js'
import { findOptions } from '../options.js'
import { columns, report } from '../print/report.js'
import { paintDiff } from '../print/result.js'
import { paint } from '../print/terminal.js'

export async function run({ flags }: Invocation): Promise<number> {
  const { dir, only, source, diff, strict } = flags
  const status = await projectStatus({ find: findOptions(flags), dir, only, source, diff })
  const groupChanged = status.generations.some((one) => one.groupChanged)
  const edited = status.generations.some((one) => one.edits.length > 0)
  report(flags, { groupChanged, edited, ...status }, () => status.generations.map(describe).join('\n\n'))
  const hasMarkers = status.generations.some(({ edits }) => edits.some(({ state }) => state === 'conflict'))
  return groupChanged || hasMarkers || (strict && edited) ? 1 : 0
}

function describe({ id, source, groupChanged, incoming, edits }: GenerationStatus): string {
  const section = (heading: string, files: { path: string; state: string; diff?: string }[]): string[] => [
    `  ${heading}`,
    ...(files.length > 0
      ? [
          columns(
            files.map(({ state, path }) => [state, path]),
            '    ',
          ),
        ]
      : []),
    ...files.flatMap(({ diff }) => (diff ? paintDiff(diff) : [])),
  ]
  const drift = groupChanged
    ? `${paint('yellow', 'the group has changed')}; \`tpl update\` merges it in`
    : 'up to date with the group'
  return [
    `${paint('bold', id)}${source === id ? '' : ` (${source})`}`,
    ...section(drift, incoming),
    ...section(edits.length > 0 ? paint('yellow', 'files were edited') : 'no files were edited', edits),
  ].join('\n')
}
