import type { Draft } from '../../output/draft.js'
import { escapeRegex, splitLines, withLineEnds } from '../../shared/text.js'
import { textsIn, type Value } from '../../spec/value.js'
import { type EditPair, isChanged, type Pair } from '../pair.js'
import { type BaseEntry, contentOf, groupPathOf, textOf } from '../record/base.js'
import { DISGUISE, disguiseWord, hasDisguise } from '../rendering/disguise.js'
import { toBaseEntry } from '../rendering/rendering.js'

/** The record has a secret file with disguises in it. To merge, this works out what was really written. */

/** What may pass for an earlier secret. With any other sign in it, part of it may be the user's addition. */
const ONE_TOKEN = String.raw`[\w+/=.~-]+`

/** The same pair with real text on both sides. It is never recorded. */
export async function unmaskedPair(pair: Pair, draft: Draft, secrets: Map<string, Value>): Promise<Pair> {
  const { old, next, planned } = pair
  if (!next || !planned) return pair
  const isNamedBySecret = planned.path !== groupPathOf(next)
  const path = isNamedBySecret ? planned.path : next.path
  const real: BaseEntry = { ...(await toBaseEntry(planned)), path, isSeed: next.isSeed, isSecret: true }
  const oldPath = !old || isNamedBySecret || hasDisguise(old.path) ? path : old.path
  const current = draft.read(oldPath)
  const ours = (current && textOf(current)) ?? ''
  let before = old && { ...old, path: oldPath }
  if (before?.isSecret && before.text !== undefined) {
    before = { ...before, ...contentOf(unmask(before.text, { masked: next.text, real: real.text, ours }, secrets)) }
  } else if (before?.isSecret && real.hash !== next.hash) {
    // With no text to go by, the file is known only if nothing about it has changed.
    const isRotated = [...secrets.values()]
      .flatMap(textsIn)
      .map(asBytes)
      .some((secret) => real.text?.includes(secret) && !ours.includes(secret))
    before = isChanged(pair) || (current && isRotated) ? undefined : { ...real, path: oldPath }
  }
  return { old: before, next: real, planned }
}

export function unmaskedEdits({ old, next, real }: EditPair, draft: Draft, secrets: Map<string, Value>): EditPair {
  const current = real && draft.read(real.path)
  // A merge with its disguise left in differs from the file at just the keys that hold a secret.
  if (old?.kind !== 'inject' || !current) return { old, next: real }
  const [masked, written] = [next, real].map((edit) => asBytes(edit?.content ?? ''))
  const text = unmask(asBytes(old.content), { masked, real: written, ours: textOf(current) ?? '' }, secrets)
  return { old: { ...old, content: Buffer.from(text, 'latin1').toString() }, next: real }
}

/** `masked` and `real` are the group's new text, with disguises and without. */
function unmask(
  old: string,
  texts: { masked?: string; real?: string; ours: string },
  secrets: Map<string, Value>,
): string {
  const [masked = [], real = []] = [texts.masked, texts.real].map((text) => (text ?? '').split(/\r?\n/))
  const realLines = new Map(masked.length === real.length ? masked.map((line, index) => [line, real[index]]) : [])
  const values = new Map([...secrets].map(([name, value]) => [disguiseWord(name), asBytes(value)]))
  const ours = withLineEnds(texts.ours, '\n')
  const ourLines = ours.split('\n')
  const unmaskLine = (line: string): string => {
    const filled = realLines.get(line) ?? line.replace(DISGUISE, (word) => values.get(word) ?? word)
    if (!hasDisguise(line) || `\n${ours}\n`.includes(`\n${withLineEnds(filled, '\n')}\n`)) return filled
    const hasSecrets = (line.match(DISGUISE) ?? []).every((word) =>
      ours.includes(values.get(word.toLowerCase()) ?? word),
    )
    // The file may hold an earlier secret, which the one that was passed is to replace.
    const literals = line.split(DISGUISE)
    const shape = new RegExp(`^${literals.map(escapeRegex).join(ONE_TOKEN)}$`)
    const fitting =
      hasSecrets || literals.length > 4
        ? []
        : ourLines.filter((one) => one.length < 10_000 && shape.test(one) && !real.includes(one))
    if (fitting.length === 1) return fitting[0] as string
    // The user edited or removed the line. If it is there with another secret, the disguise makes that a conflict.
    const lead = bare(literals[0] ?? '')
    const isThere = lead === '' || ourLines.some((one) => bare(one).includes(lead))
    return hasSecrets || !isThere ? filled : line
  }
  return splitLines(old)
    .map((line) => line.replace(/^[^\r\n]*/, unmaskLine))
    .join('')
}

function bare(text: string): string {
  return text.replace(/[\s"']/g, '')
}

/** As `textOf` gives a file. */
function asBytes(value: Value): string {
  return Buffer.from(textsIn(value).join()).toString('latin1')
}
