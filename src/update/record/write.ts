import type { PlanEntry } from '../../render/plan/plan.js'
import { parseOrNothing } from '../../shared/json.js'
import { partsFolder, RECORD_FOLDER } from '../../shared/record-paths.js'
import type { Generation } from './generation.js'
import { formatParts } from './parts.js'
import { partNames } from './read.js'
import { formatSummary } from './summary.js'

/** The changes that store a generation, in place of `earlier` if there is one. The summary comes last. */
export function recordEntries(root: string, generation: Generation, earlier?: Generation): PlanEntry[] {
  const { id } = generation
  const stored = earlier?.stored ?? new Map<string, string>()
  const parts = formatParts(generation)
  const entries: PlanEntry[] = []
  for (const [name, content] of parts) {
    const path = `${partsFolder(id)}/${name}`
    if (stored.get(path) !== content) entries.push({ path, type: 'file', content, exists: 'replace' })
  }
  for (const name of partNames(root, id).filter((one) => !parts.has(one))) {
    entries.push({ path: `${partsFolder(id)}/${name}`, type: 'file', action: 'delete', exists: 'replace' })
  }
  const path = `${RECORD_FOLDER}/${id}.json`
  const content = formatSummary(generation)
  // The project's own formatter may have laid the JSON out anew.
  const [before, after] = [stored.get(path) ?? '', content].map((text) => JSON.stringify(parseOrNothing(text)))
  return before === after ? entries : [...entries, { path, type: 'file', content, exists: 'replace' }]
}
