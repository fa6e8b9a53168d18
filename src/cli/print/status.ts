import type { GenerationStatus, ProjectStatus } from '../../update/status.js'
import { columns } from './report.js'
import { paintDiff } from './result.js'
import { describeCache, describeNewest, describeOpen, describeVersions, labelOf } from './standing.js'
import { paint } from './terminal.js'

export function describeStatus({ generations }: ProjectStatus): string {
  return generations.map(describeGeneration).join('\n\n')
}

/** For a project's line in a fleet. */
export function summariseStatus({ generations }: ProjectStatus): string {
  const summaries = generations.map((one) => {
    const { groupChanged, edits, moved = [], open = [], needs, cached } = one
    const conflicts = edits.filter(({ state }) => state === 'conflict').length
    const edited = edits.length - conflicts + moved.length
    const parts = [
      groupChanged ? paint('yellow', 'behind') : cached ? 'same as the cached copy' : 'up to date',
      conflicts > 0 && paint('red', `${conflicts} with conflict markers`),
      open.length > 0 && paint('red', `${open.length} open`),
      needs && `needs ${needs.join(', ')}`,
      edited > 0 && `${edited} edited`,
      one.newest && `pinned, and ${one.newest} is out`,
      describeCache(one),
    ]
    return `${labelOf(one)}: ${parts.filter(Boolean).join(', ')}`
  })
  return summaries.join('; ')
}

function describeGeneration(status: GenerationStatus): string {
  const { id, source, used, groupChanged, incoming, edits, moved = [], open = [], needs, cached, hooksWait } = status
  const sources = new Set(incoming.map(({ from }) => from))
  const changes = incoming
    .filter(({ path, state }) => state !== 'dropped' || !sources.has(path))
    .map((one) => (one.from ? { ...one, state: 'moved', path: `${one.from} -> ${one.path}` } : one))
  const own = [...moved.map(({ path, from }) => ({ state: 'moved', path: `${from} -> ${path}` })), ...edits]
  const drift = groupChanged
    ? `${paint('yellow', 'the group has changed')}; \`tpl update\` merges it in`
    : cached
      ? 'the same as the cached copy'
      : 'up to date with the group'
  const versions = describeVersions(status)
  const notes = [
    used && used !== source && `read from ${used}`,
    describeCache(status),
    describeNewest(status),
    needs && `an update needs a value for ${needs.join(', ')}`,
    ...open.map((one) => `${paint('red', 'open:')} ${describeOpen(one)}`),
    hooksWait && 'hooks wait for the next update',
  ]
  return [
    `${paint('bold', id)}${source === id ? '' : ` (${source})`}${versions && ` ${versions}`}`,
    ...section(drift, changes),
    ...notes.flatMap((note) => (note ? `  ${note}` : [])),
    ...section(own.length > 0 ? paint('yellow', 'files were edited') : 'no files were edited', own),
  ].join('\n')
}

function section(heading: string, files: { path: string; state: string; diff?: string }[]): string[] {
  const rows = files.map(({ state, path }) => [state, path])
  return [
    `  ${heading}`,
    ...(rows.length > 0 ? [columns(rows, '    ')] : []),
    ...files.flatMap(({ diff }) => (diff ? paintDiff(diff) : [])),
  ]
}
