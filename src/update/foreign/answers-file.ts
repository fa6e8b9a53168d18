import path from 'node:path'
import { type Answers, areSameAnswers, isSameValue, readAnswers, updatedCruft } from '../../foreign/answers.js'
import { bytesOf } from '../../render/plan/content.js'
import type { Plan, PlanEntry, PlanOrigin } from '../../render/plan/plan.js'
import { CRUFT_FILE } from '../../shared/answers-files.js'
import { inspect, isInside, realPathOf } from '../../shared/disk.js'
import { collect, type Source } from '../../shared/errors.js'
import { lineEndOf, readText, withLineEnds } from '../../shared/text.js'
import type { Value } from '../../spec/value.js'
import type { Generation, GroupRef } from '../record/generation.js'
import { hasDisguise } from '../rendering/disguise.js'

/** The other tool's own record, which is never merged: it is written anew whenever what it says has changed. */

/** Nothing if the project has no such file. */
export function answersIn(root: string, file: string): (Answers & { text: string }) | undefined {
  const absolute = path.join(root, file)
  if (!inspect(absolute)?.isFile() || !isInside(root, realPathOf(absolute))) return undefined
  const source: Source = { file: absolute, text: readText(absolute).text }
  return { ...readAnswers(file, source), text: source.text }
}

/** Whether someone has run the other tool since the record was written. */
export function hasMovedOn({ commit, values }: Answers, { answers, vars }: Generation): boolean {
  const differs = ([name, value]: [string, Value]): boolean => {
    const saved = vars.get(name)?.value
    return saved !== undefined && !isSameValue(saved, value) && String(saved) !== String(value)
  }
  return commit !== undefined && (commit !== answers?.commit || [...values].some(differs))
}

/** For a record: the answers file that a plan writes, if it writes one that names its template. */
export function noteOfPlanned(plan: Plan): Generation['answers'] {
  const { file, answers } = planned(plan) ?? {}
  return file && answers?.source ? { file, commit: answers.commit } : undefined
}

/** What keeps a project's answers file current, and what its record then says of that. */
export function keptCurrent(
  root: string,
  generation: Generation,
  { plan, ref, isMoved }: { plan: Plan; ref: GroupRef; isMoved: boolean },
): { entries: PlanEntry[]; answers: Generation['answers']; warnings: string[] } {
  const file = generation.answers?.file
  const current = file === undefined ? undefined : answersIn(root, file)
  const unchanged = { entries: [], answers: generation.answers, warnings: [] }
  if (file !== undefined && !current) return unchanged
  const next = file === CRUFT_FILE && current ? cruftFor(current, plan, ref, isMoved) : planned(plan)
  if (!next?.answers?.source || hasDisguise(next.text)) {
    return {
      ...unchanged,
      warnings: file ? [`${file} cannot be brought up to date, so its tool will not know of this update`] : [],
    }
  }
  const answers = { file: next.file, commit: next.answers.commit }
  if (current && file === next.file && areSameAnswers(current, next.answers)) return { ...unchanged, answers }
  const secret = plan.entries.some((entry) => entry.path === next.file && entry.secret)
  const content = withLineEnds(next.text, lineEndOf(current?.text ?? next.text))
  const entries: PlanEntry[] = [{ path: next.file, type: 'file', content, exists: 'replace', secret }]
  if (file !== undefined && file !== next.file)
    entries.push({ path: file, type: 'file', action: 'delete', exists: 'replace' })
  return { entries, answers, warnings: [] }
}

interface AnswersText {
  file: string
  text: string
  answers?: Answers
}

function planned({ entries, foreign }: Plan): AnswersText | undefined {
  const entry = entries.find((one) => one.path === foreign?.answersFile && one.type === 'file')
  return entry && written(entry.path, bytesOf(entry).toString())
}

function cruftFor(
  current: Answers & { text: string },
  plan: Plan,
  { origin }: GroupRef,
  isMoved: boolean,
): AnswersText | undefined {
  if (!origin) return undefined
  const source = isMoved ? origin.url : current.source
  const now = { source, commit: origin.commit, ref: origin.ref ?? origin.tag }
  return written(CRUFT_FILE, updatedCruft(current.text, now, (plan.origin as PlanOrigin).values))
}

function written(file: string, text: string): AnswersText {
  return { file, text, answers: collect([], () => readAnswers(file, { file, text })) }
}
