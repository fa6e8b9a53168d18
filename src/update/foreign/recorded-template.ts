import path from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Answers } from '../../foreign/answers.js'
import { loadCommit } from '../../registry/from-git.js'
import { notCached } from '../../registry/git/fetch.js'
import { type GitSource, isGitSource, originAt, parseGitSource } from '../../registry/git/source.js'
import { CRUFT_FILE } from '../../shared/answers-files.js'
import { inspect, inspectTarget } from '../../shared/disk.js'
import { TplError } from '../../shared/errors.js'
import { inHome } from '../../shared/home.js'
import { COPIER_NAMES, specIn } from '../../spec/load.js'
import type { Group } from '../../spec/model.js'
import { chosenVariant } from '../../spec/variants.js'
import type { GroupRef } from '../record/generation.js'
import { withVersion } from '../source/describe.js'
import type { Takeover } from './options.js'

/** The template at the commit that an answers file names. */
export async function recordedTemplate(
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
    if (!mirror.isFresh) throw mirror.failure ?? notCached({ ...source, shown: `${source.publicUrl} at ${name}` })
    throw fail(
      `${source.publicUrl} has no commit ${name}, which ${file} names`,
      'push that commit, or name the nearest one in the file',
    )
  }
  const isCopier = file !== CRUFT_FILE
  const { folder } = await mirror.checkOut(source, commit)
  const copierSpec = COPIER_NAMES.find((one) => inspect(path.join(folder, one)))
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
  const folder = path.resolve(from, inHome(source))
  const isRepository = ['.git', 'objects'].some((name) => inspectTarget(path.join(folder, name)))
  return isRepository ? parseGitSource(pathToFileURL(folder).href) : undefined
}
