import type { PlanEntry } from '../../render/plan/plan.js'
import { TplError } from '../../shared/errors.js'
import { parseOrNothing } from '../../shared/json.js'
import { partsFolder, RECORD_FOLDER } from '../../shared/record-paths.js'
import { holdsSecret } from '../../shared/secrets.js'
import { textsIn } from '../../spec/value.js'
import type { Generation } from './generation.js'
import { formatParts } from './parts.js'
import { partNames } from './read.js'
import { formatSummary } from './summary.js'

/** A password such as `postgres` or `my-app` is in other values by chance. */
const PLAIN_WORD = /^(?:[a-z_-]{0,12}|.{0,5})$/i

/** The changes that store a generation, in place of `earlier` if there is one. The summary comes last. */
export function recordEntries(root: string, generation: Generation, earlier?: Generation): PlanEntry[] {
  const { id } = generation
  refuseSecretsIn(generation, earlier)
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

/** The base is rendered without the secrets, but values and facts are stored as they are. */
function refuseSecretsIn({ vars, here = {} }: Generation, earlier: Generation | undefined): void {
  const stored = earlier?.stored?.get(`${RECORD_FOLDER}/${earlier.id}.json`) ?? ''
  const isSought = (secret: string): boolean => !PLAIN_WORD.test(secret) && !stored.includes(secret)
  // A default that reads no secret is in the spec for all to read.
  const given = [...vars].flatMap(([name, { state, value }]) => (state === 'default' ? [] : [[name, value] as const]))
  for (const [name, value] of [...given, ...Object.entries(here)]) {
    if (!textsIn(value ?? '').some((text) => holdsSecret(text, isSought))) continue
    throw new TplError('invalid-value', `"${name}" holds a secret, and a tracking record would store it in clear`, {
      hint: `nothing was written; keep the secret out of "${name}"${vars.has(name) ? ', or have the group give that var "secret: true"' : ''}`,
    })
  }
}
