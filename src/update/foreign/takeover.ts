import os from 'node:os'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { isDeepStrictEqual } from 'node:util'
import { type Answers, prepareToRead } from '../../foreign/answers.js'
import { loadCommit } from '../../registry/from-git.js'
import { type GitSource, isGitSource, originAt, parseGitSource } from '../../registry/git/source.js'
import type { Effects, Plan, PlanOrigin } from '../../render/plan/plan.js'
import { CRUFT_FILE, idOfAnswers } from '../../shared/answers-files.js'
import { inspect, inspectTarget } from '../../shared/disk.js'
import { TplError } from '../../shared/errors.js'
import { askGit } from '../../shared/git.js'
import { CLOCK_FORMAT, currentMoment, fixedDate } from '../../shared/moment.js'
import { isShaping } from '../../spec/code.js'
import { specIn } from '../../spec/load.js'
import type { Group } from '../../spec/model.js'
import type { GivenValues } from '../../spec/read-value.js'
import type { Values } from '../../spec/value.js'
import { chosenVariant } from '../../spec/variants.js'
import { fromValue } from '../../spec/yaml/node.js'
import { baseAfter } from '../holds.js'
import type { Generation, GroupRef } from '../record/generation.js'
import { renderingOf } from '../rendering/rendering.js'
import { renderForRecord } from '../rendering/renders.js'
import { plain, savedVars } from '../rendering/values.js'
import { withVersion } from '../source/describe.js'
import { hashGroup, isCrlf } from '../source/hash.js'
import { answersIn, hasMovedOn } from './answers-file.js'
import { withEffects } from './effects.js'
import type { Takeover } from './options.js'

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
  const { group, ref } = await recordedTemplate(root, file, answers, options)
  const given: GivenValues = new Map()
  for (const { name, secret } of group.vars) {
    const value = answers.values.get(name)
    if (value !== undefined && !secret) given.set(name, { node: fromValue(value), isSaved: true, isSettled: true })
  }
  const { clock = lastChanged(root, file), seed = currentMoment().seed, noHooks } = earlier ?? {}
  const names: Values =
    file === CRUFT_FILE
      ? { _template: answers.source ?? '' }
      : { _src_path: answers.source ?? '', 'answers file': file }
  const renders = await renderForRecord(
    group,
    given,
    {
      moment: { clock, seed, hasOwnZone: true },
      occasion: 'update',
      recordedFacts: { ...earlier?.here, ...names },
      site: { dir: root, isInProject: true, withHooks: !noHooks },
    },
    { secrets: new Set(group.vars.filter(({ secret }) => secret)), missing: new Set() },
  )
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
    base: baseAfter(files, edits),
    open: [],
    isCrlf: isCrlf(group),
    noHooks,
    answers: { file, commit: answers.commit },
  }
}

async function effectsOf(plan: Plan, file: string, { runHooks, onNote }: Takeover): Promise<Effects | undefined> {
  if (!plan.foreign?.hooks.some(isShaping)) return undefined
  if (!runHooks)
    onNote?.(`the base comes from ${file} and its hooks were not run, so what they did counts as your edits`)
  return runHooks?.(plan)
}

async function recordedTemplate(
  root: string,
  file: string,
  answers: Answers,
  options: Takeover,
): Promise<{ group: Group; ref: GroupRef }> {
  const fail = (message: string, hint: string): TplError =>
    new TplError('not-found', message, { file: path.join(root, file), hint })
  const { commit: name, source: written } = answers
  if (!name || !written) {
    throw fail(
      `${file} does not say which ${written ? 'commit of the template' : 'template'} this project came from`,
      `add it as ${file === CRUFT_FILE ? '"template" and "commit"' : '_src_path and _commit'}; only a template in git can be updated from`,
    )
  }
  const repository =
    repositoryOf(options.source ?? written, options.source === undefined ? root : '.') ?? repositoryOf(written, root)
  if (!repository)
    throw fail(
      `${written}, which ${file} names, is no git repository here`,
      'say where the template is now with --source',
    )
  const source = {
    ...repository,
    folder: answers.folder ? parseGitSource(`${repository.publicUrl}//${answers.folder}`).folder : repository.folder,
  }
  const mirror = await options.lookUps.mirrorOf(source)
  const isName = /^[^-\s][^\s:~^{]*$/.test(name)
  const commit = isName
    ? (mirror.tipOf(`refs/tags/${name}`) ?? (await mirror.commitNamed(name)) ?? (await mirror.fetchOther(name)))
    : undefined
  if (!commit) {
    throw (
      mirror.failure ??
      fail(
        `${source.publicUrl} has no commit ${name}, which ${file} names`,
        'push that commit, or name the nearest one in the file',
      )
    )
  }
  const isCopier = file !== CRUFT_FILE
  const { folder } = await mirror.checkOut(source, commit)
  const copierSpec = ['copier.yml', 'copier.yaml'].find((one) => inspect(path.join(folder, one)))
  const spec = isCopier && path.basename(specIn(folder)?.file ?? '') !== copierSpec ? copierSpec : undefined
  const origin = {
    ...originAt({ ...source, ref: answers.ref }, commit),
    spec,
    followsTags: isCopier || undefined,
    tag: mirror.tipOf(`refs/tags/${name}`) && name,
    date: await mirror.dateOf(commit),
  }
  const group = chosenVariant(await loadCommit(mirror, origin), new Map())
  if (!group.foreign)
    throw fail(`${source.publicUrl} is no template of the tool that wrote ${file}`, 'mend the address in that file')
  return { group, ref: withVersion({ name: group.name, source: group.origin?.source ?? source.shown }, group, origin) }
}

/** Both tools also take the path of a clone. */
function repositoryOf(source: string, from: string): GitSource | undefined {
  if (isGitSource(source)) return parseGitSource(source)
  const folder = path.resolve(from, source.replace(/^~(?=\/)/, os.homedir()))
  const isRepository = ['.git', 'objects'].some((name) => inspectTarget(path.join(folder, name)))
  return isRepository ? parseGitSource(pathToFileURL(folder).href) : undefined
}

/** The dates in the project's files are most likely of the day when the other tool last ran. */
function lastChanged(root: string, file: string): string {
  const date = fixedDate() ? '' : (askGit(['log', '-1', '--format=%cI', '--', file], root)?.trim() ?? '')
  return CLOCK_FORMAT.test(date) ? date : currentMoment().clock
}
