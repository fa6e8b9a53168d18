import path from 'node:path'
import { type Answers, areSameAnswers, isSameValue, readAnswers, updatedCruft } from '../../foreign/answers.js'
import { bytesOf } from '../../render/plan/content.js'
import type { Plan, PlanEntry, PlanOrigin } from '../../render/plan/plan.js'
import { CRUFT_FILE, isAnswersFile } from '../../shared/answers-files.js'
import { inspect, isInside, realPathOf } from '../../shared/disk.js'
import { collect, type Source } from '../../shared/errors.js'
import { holdsSecret } from '../../shared/secrets.js'
import { lineEndOf, readText, withLineEnds } from '../../shared/text.js'
import type { Value } from '../../spec/value.js'
import type { Generation, GroupRef } from '../record/generation.js'
import { hasDisguise } from '../rendering/disguise.js'

/** The other tool's own record, which is never merged: it is written anew whenever what it says has changed. */

/**
 * Nothing if the project has no such file. A template chooses the name, so a file with an unusual one counts only if it
 * names a template: any other may be the user's own.
 */
export function answersIn(root: string, file: string): (Answers & { text: string }) | undefined {
  const absolute = path.join(root, file)
  if (!inspect(absolute)?.isFile() || !isInside(root, realPathOf(absolute))) return undefined
  const source: Source = { file: absolute, text: readText(absolute).text }
  const answers = readAnswers(file, source)
  return answers.source || isAnswersFile(path.basename(file)) ? { ...answers, text: source.text } : undefined
}

/** Whether someone has run the other tool since the record was written. */
export function hasMovedOn({ commit, values }: Answers, { answers, vars }: Generation): boolean {
  const differs = ([name, value]: [string, Value]): boolean => {
    const saved = vars.get(name)?.value
    return saved !== undefined && !isSameValue(saved, value) && String(saved) !== String(value)
  }
  return commit !== undefined && (commit !== answers?.commit || [...values].some(differs))
}

/** For a record: the answers file that a plan writes, if that names its template and is not named after a secret. */
export function noteOfPlanned(plan: Plan): Generation['answers'] {
  const { file, answers, isNamedBySecret } = planned(plan) ?? {}
  return file && answers?.source && !isNamedBySecret ? { file, commit: answers.commit } : undefined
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
  if (!next?.answers?.source || hasDisguise(next.file + next.text)) {
    return {
      ...unchanged,
      warnings:
        file || next?.isNamedBySecret
          ? [`${file ?? 'the answers file'} cannot be brought up to date, so its tool will not know of this update`]
          : [],
    }
  }
  const answers = next.isNamedBySecret ? undefined : { file: next.file, commit: next.answers.commit }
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
  isNamedBySecret?: boolean
}

function planned({ entries, foreign }: Plan): AnswersText | undefined {
  const entry = entries.find((one) => one.path === foreign?.answersFile && one.type === 'file')
  if (!entry) return undefined
  const isNamedBySecret = entry.isNamedBySecret || holdsSecret(entry.path)
  return { ...written(entry.path, bytesOf(entry).toString()), isNamedBySecret }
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
