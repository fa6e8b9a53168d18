import { CRUFT_FILE } from '../shared/answers-files.js'
import { withinLimits } from '../shared/deadline.js'
import { type Source, TplError } from '../shared/errors.js'
import { lineEndOf, withLineEnds } from '../shared/text.js'
import type { Value, Values } from '../spec/value.js'
import { withYamlLineEnds } from '../spec/yaml/parse.js'
import {
  Dict,
  equals,
  type PyValue,
  parseJson,
  parseYamlDocuments,
  preloadYaml,
  str,
  toValue,
} from '../template/python.js'
import { fromStored, toStored } from './values.js'

/** What copier's answers file or cruft's .cruft.json says about a project. */
export interface Answers {
  /** The template, as that tool was given it. */
  source?: string
  /** A commit, a tag, or what `git describe` gave. */
  commit?: string
  /** For cruft: the ref that it follows, the template's folder, and the paths that updates leave alone. */
  ref?: string
  folder?: string
  skipped: string[]
  values: Map<string, Value>
}

export async function prepareToRead(names: string[]): Promise<void> {
  if (names.some((name) => name !== CRUFT_FILE)) await preloadYaml()
}

/** `name` is the file's path in the project. */
export function readAnswers(name: string, source: Source): Answers {
  return withinLimits(source.file, () => answersIn(name, source))
}

function answersIn(name: string, source: Source): Answers {
  const isCruft = name === CRUFT_FILE
  const data = isCruft ? parseJson(source.text, source) : parseYamlDocuments(withYamlLineEnds(source))[0]
  if (!(data instanceof Dict)) {
    throw new TplError('damaged-data', `${name} holds no answers`, {
      file: source.file,
      hint: 'restore it from version control',
    })
  }
  const text = (key: string): string | undefined => {
    const value = data.get(key) ?? null
    return value === null || value === '' ? undefined : str(value)
  }
  if (!isCruft) {
    // As written: to YAML the tag 1.10 is the number 1.1, and a commit may be all digits.
    const commit = /^_commit: *([\d.e]+) *\r?$/m.exec(source.text)?.[1] ?? text('_commit')
    return { source: text('_src_path'), commit, skipped: [], values: publicValues(data) }
  }
  const [context, skipped] = [data.get('context'), data.get('skip')]
  return {
    source: text('template'),
    commit: text('commit'),
    ref: text('checkout'),
    folder: text('directory'),
    skipped: Array.isArray(skipped) ? skipped.map(str) : [],
    values: publicValues(context instanceof Dict ? context.get('cookiecutter') : undefined),
  }
}

export function isSameValue(one: Value, other: Value): boolean {
  return equals(fromStored(one), fromStored(other))
}

export function areSameAnswers(one: Answers, other: Answers): boolean {
  const { values } = other
  const isKept = ([name, value]: [string, Value]): boolean =>
    values.has(name) && isSameValue(value, values.get(name) as Value)
  return (
    one.source === other.source &&
    one.commit === other.commit &&
    one.ref === other.ref &&
    one.values.size === values.size &&
    [...one.values].every(isKept)
  )
}

/** .cruft.json as cruft would leave it after an update. Keys that only cruft knows stay as they are. */
export function updatedCruft(
  text: string,
  { source, commit, ref }: Omit<Answers, 'skipped' | 'values'>,
  values: Values,
): string {
  const state = JSON.parse(text)
  const own = Object.entries(state.context?.cookiecutter ?? {}).filter(([key]) => key.startsWith('_'))
  const answers = Object.entries(values).map(([name, value]) => [name, toValue(fromStored(value))])
  // The answers come first in the file, and also win over a private key of the same name.
  const cookiecutter = Object.fromEntries([...answers, ...own, ...answers])
  if ('_commit' in cookiecutter) cookiecutter._commit = commit
  if ('_template' in cookiecutter) cookiecutter._template = source
  const updated = {
    ...state,
    template: source,
    commit,
    checkout: ref ?? null,
    context: { ...state.context, cookiecutter },
  }
  return withLineEnds(`${JSON.stringify(updated, null, 2)}\n`, lineEndOf(text))
}

function publicValues(data: PyValue | undefined): Map<string, Value> {
  const entries = (data instanceof Dict ? data.entries() : []).map(([key, value]) => [str(key), value] as const)
  return new Map(entries.filter(([name]) => !name.startsWith('_')).map(([name, value]) => [name, toStored(value)]))
}
