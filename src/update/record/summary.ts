import { isListOf, isObject, isOptional } from '../../shared/json.js'
import type { Value, Values } from '../../spec/value.js'
import { type Generation, type GroupRef, RECORD, type SavedVar, VAR_STATES } from './generation.js'
import { hasMoment, isAnswersNote, isGroupRef } from './validate.js'

/** The part of a record that people read: `<id>.json`. */
export type Summary = Omit<Generation, 'id' | 'hashes' | 'base' | 'open' | 'stored' | 'isFormat1'>

/** Ends the values, so that the last one has a comma like the rest. No var can have this name. */
const END = '$end'

/**
 * git cannot merge changes to neighbouring lines. So each value has a line of its own between two that never
 * change, and what an update may change is kept apart by what it does not.
 */
export function formatSummary({
  group,
  uses,
  vars,
  here = {},
  clock,
  seed,
  isCrlf,
  isFormatted,
  noHooks,
  answers,
  hooksWait,
}: Summary): string {
  const values = [...vars].map(([name, { state, value }]) => {
    const key = JSON.stringify(name)
    const saved = value === undefined ? 'true' : `{ ${key}: ${JSON.stringify(value)} }`
    return `    ${key}: {\n      "${state}": ${saved}\n    }`
  })
  const members = (object: object): string => JSON.stringify(object, null, 2).slice(2, -2)
  const head = members({ format: RECORD.version, group, uses: uses.length > 0 ? uses : undefined })
  const flags = { isCrlf: isCrlf || undefined, isFormatted: isFormatted || undefined, noHooks: noHooks || undefined }
  const tail = members({
    answers,
    here: Object.keys(here).length > 0 ? here : undefined,
    ...flags,
    clock,
    hooksWait: hooksWait || undefined,
    seed,
  })
  return `{\n${head},\n  "values": {\n${[...values, `    "${END}": true`].join(',\n')}\n  },\n${tail}\n}\n`
}

/** Nothing if it is damaged. */
export function readSummary(data: Record<string, unknown>): Summary | undefined {
  const { group, uses = [], values, here = {}, isCrlf, isFormatted, noHooks, answers, hooksWait } = data
  if (answers !== undefined && !isAnswersNote(answers)) return undefined
  if (!isGroupRef(group) || !isListOf(uses, isGroupRef) || !isObject(values) || !hasMoment(data)) return undefined
  if (!isObject(here) || ![isCrlf, isFormatted, noHooks, hooksWait].every((flag) => isOptional(flag, 'boolean')))
    return undefined
  const vars = new Map<string, SavedVar>()
  for (const [name, saved] of Object.entries(values).filter(([key]) => key !== END)) {
    const state = isObject(saved) && VAR_STATES.find((one) => one in saved)
    if (!state) return undefined
    const holder = saved[state]
    if (state === 'secret' || state === 'unset') vars.set(name, { state })
    else if (isObject(holder) && Object.hasOwn(holder, name)) vars.set(name, { state, value: holder[name] as Value })
    else return undefined
  }
  const flags = {
    isCrlf: isCrlf === true,
    isFormatted: isFormatted === true,
    hooksWait: hooksWait === true,
    noHooks: noHooks === true,
  }
  return {
    group,
    uses: uses as GroupRef[],
    vars,
    here: here as Values,
    clock: data.clock,
    seed: data.seed,
    answers,
    ...flags,
  }
}
