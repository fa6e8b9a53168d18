import { isDeepStrictEqual } from 'node:util'
import { type Answers, prepareToRead } from '../../foreign/answers.js'
import type { Effects, Plan, PlanOrigin } from '../../render/plan/plan.js'
import { CRUFT_FILE, idOfAnswers } from '../../shared/answers-files.js'
import { askGit } from '../../shared/git.js'
import { CLOCK_FORMAT, currentMoment, fixedDate } from '../../shared/moment.js'
import { ANSWERS_FILE, EARLIER_VALUES, isShaping } from '../../spec/code.js'
import type { Group } from '../../spec/model.js'
import type { GivenValues } from '../../spec/read-value.js'
import type { Values } from '../../spec/value.js'
import { fromValue } from '../../spec/yaml/node.js'
import { baseAfter } from '../holds.js'
import { type Base, withFolders } from '../record/base.js'
import type { Generation } from '../record/generation.js'
import { renderingOf } from '../rendering/rendering.js'
import { type Renders, renderForRecord } from '../rendering/renders.js'
import { plain, savedVars } from '../rendering/values.js'
import { hashGroup, isCrlf } from '../source/hash.js'
import { answersIn, hasMovedOn } from './answers-file.js'
import { withEffects } from './effects.js'
import type { Takeover } from './options.js'
import { undeclared } from './recalled.js'
import { recordedTemplate } from './recorded-template.js'
import { withoutSecretAnswers } from './secret-answers.js'

/** A project's generations, with one made from each of these answers files that no record is up to date with. */
export async function withTakenOver(
  root: string,
  recorded: Generation[],
  files: string[],
  options: Takeover,
): Promise<Generation[]> {
  const generations = [...recorded]
  await prepareToRead(files)
  for (const file of files) {
    const earlier = recorded.find(({ answers }) => answers?.file === file)
    const answers = answersIn(root, file)
    if (!answers || (earlier && !hasMovedOn(answers, earlier))) continue
    const taken = await takeOver(root, file, answers, options, earlier)
    if (earlier) generations[generations.indexOf(earlier)] = taken
    else generations.push(taken)
  }
  return generations
}

/** Renders the commit that the file names with its answers, which gives the base that a record would have had. */
async function takeOver(
  root: string,
  file: string,
  answers: Answers,
  options: Takeover,
  earlier?: Generation,
): Promise<Generation> {
  const { group: template, ref } = await recordedTemplate(root, file, answers, options)
  const given: GivenValues = new Map()
  for (const { name, secret } of template.vars) {
    const value = answers.values.get(name)
    if (value !== undefined && !secret) given.set(name, { node: fromValue(value), isSaved: true, isSettled: true })
  }
  const { clock = lastChanged(root, file), seed = currentMoment().seed, noHooks } = earlier ?? {}
  const names: Values = {
    [file === CRUFT_FILE ? '_template' : '_src_path']: answers.source ?? '',
    [ANSWERS_FILE]: file,
  }
  const dropped = { [EARLIER_VALUES]: undeclared([...answers.values], template) }
  const render = (group: Group, given: GivenValues): Promise<Renders> =>
    renderForRecord(
      group,
      given,
      {
        moment: { clock, seed, hasOwnZone: true },
        occasion: 'update',
        recordedFacts: { ...earlier?.here, ...names, ...dropped },
        site: { dir: root, isInProject: true, withHooks: !noHooks },
      },
      { secrets: new Set(group.vars.filter(({ secret }) => secret)), missing: new Set() },
    )
  const taken = { group: template, given, earlier, onNote: options.onNote }
  const group = await withoutSecretAnswers(taken, async (some) => (await render(template, some)).plan)
  const renders = await render(group, given)
  const { plan } = renders
  const origin = plan.origin as PlanOrigin
  const effects = await effectsOf(plan, file, options)
  const raw = await renderingOf(renders)
  const { files, edits } = effects ? await withEffects(raw, effects, renders) : raw
  const vars = savedVars(group, origin)
  for (const { name, default: value } of group.vars) {
    const saved = vars.get(name)
    if (saved?.state === 'given' && isDeepStrictEqual(plain(saved.value), plain(value))) saved.state = 'default'
  }
  return {
    id: earlier?.id ?? idOfAnswers(file),
    stored: earlier?.stored,
    group: { ...ref, name: earlier?.group.name ?? ref.name },
    uses: [],
    vars,
    here: { ...origin.facts, ...names },
    clock,
    seed,
    hashes: [await hashGroup(group, plan)],
    base: withHeld(baseAfter(files, edits), earlier),
    open: earlier?.open ?? [],
    isCrlf: isCrlf(group),
    noHooks,
    answers: { file, commit: answers.commit, behind: earlier?.answers?.behind },
  }
}

/** The other tool knows nothing of a change that tpl left open, so such a file keeps its older base. */
function withHeld(base: Base, earlier: Generation | undefined): Base {
  const behind = new Set(earlier?.answers?.behind)
  const held = earlier?.base.entries.filter((entry) => behind.has(entry.path)) ?? []
  return { ...base, entries: withFolders([...base.entries.filter((entry) => !behind.has(entry.path)), ...held]) }
}

async function effectsOf(plan: Plan, file: string, { runHooks, onNote }: Takeover): Promise<Effects | undefined> {
  if (!plan.foreign?.hooks.some(isShaping)) return undefined
  if (!runHooks)
    onNote?.(`the base comes from ${file} and its hooks were not run, so what they did counts as your edits`)
  return runHooks?.(plan)
}

/** The dates in the project's files are most likely of the day when the other tool last ran. */
function lastChanged(root: string, file: string): string {
  const date = fixedDate()
    ? ''
    : (askGit('rev-list', ['-1', '--format=%cI', 'HEAD', '--', file], root)?.split('\n')[1] ?? '')
  return CLOCK_FORMAT.test(date) ? date : currentMoment().clock
}
