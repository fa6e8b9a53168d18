import { checkText, MAX_MERGED_VALUES } from '../../shared/data-limits.js'
import type { Merge } from '../../shared/edit-rule.js'
import { type Spot, TplError } from '../../shared/errors.js'
import type { Document, EditableFormat, KeyPath } from '../formats/format.js'
import { FORMATS } from '../formats/formats.js'
import { type Splice, spliced } from '../splice.js'
import { type Collection, sizeOf, valueAt, type Written } from '../written.js'
import { isSame, lessThan, mergesInto, type Part, sharedParts } from './compare.js'
import { contentOf, filled } from './content.js'

type Change = (document: Document) => Splice[]

interface Rules {
  format: EditableFormat
  mayReplace: (keys: KeyPath) => boolean
}

/** Many edits look at one file in turn, and few of them change it. */
let lastOpened: { text: string; format: string; document: Document } | undefined

/**
 * Mappings merge key by key, lists gain the items they lack, and any other value is replaced. An edit that only adds
 * still replaces the keys that `replaceable` names.
 */
export function merge(text: string, edit: Merge, file: string, replaceable: string[] = []): string {
  const content = contentOf(edit)
  const rules: Rules = {
    format: FORMATS[edit.format],
    mayReplace: (keys) => !edit.onlyAdds || replaceable.includes(JSON.stringify(keys)),
  }
  const changesTo = ({ root }: Document): Change[] =>
    root ? changesBetween(root, content, [], rules) : [(document) => filled(document, content)]
  const document = openTarget(text, edit, content, file)
  const changes = changesTo(document)
  if (changes.length === 0) return text
  const merged = spliced(
    text,
    changes.flatMap((change) => change(document)),
  )
  const unsafe = (): TplError =>
    new TplError('edit-failed', `cannot merge into ${file} without rewriting it`, {
      at: edit.at,
      hint: `${edit.format === 'toml' ? 'a table with a header cannot become another kind of value' : 'write out the anchors, aliases or duplicate keys at that place'}; or make the change by hand`,
    })
  const result = rules.format.open(merged, unsafe)
  if (changesTo(result).length > 0) throw unsafe()
  lastOpened = { text: merged, format: edit.format, document: result }
  return merged
}

/** The keys and list items of the edit that the text has. */
export function mergedParts(text: string, edit: Merge, file: string): Part[] {
  const content = contentOf(edit)
  const parts = sharedParts(openTarget(text, edit, content, file).root, content)
  // What takes the place of a value of the user's is theirs from then on, with all that is in it.
  return parts.flatMap((part) => [
    part,
    ...(part.isReplaced
      ? sharedParts(part.value, part.value, part.keys).map((inner) => ({ ...inner, isSame: false }))
      : []),
  ])
}

/** Removes what an edit added, but for the parts that are to stay. Values that were changed since stay too. */
export function unmerge(original: string, edit: Merge, staying: string[], file: string): string {
  const content = contentOf(edit)
  const stays = new Set(staying)
  for (let text = original; ; ) {
    const document = openTarget(text, edit, content, file)
    const taken: Splice[] = []
    let outer: string | undefined
    for (const { name, keys, value, isSame: isOurs } of sharedParts(document.root, content)) {
      if (!isOurs || stays.has(name) || (outer && name.startsWith(outer))) continue
      outer = `${name.slice(0, -1)},`
      const splices = document.remove(keys, value)
      // Neighbours share a comma, so one of them waits for the next round.
      const touches = splices.some(({ start, end }) => taken.some((other) => start <= other.end && other.start <= end))
      if (!touches) taken.push(...splices)
    }
    const next = spliced(text, taken)
    if (next === text) return text
    text = next
  }
}

function changesBetween(current: Written, wanted: Written, keys: KeyPath, rules: Rules): Change[] {
  const isMisread = (value: Written): boolean => value.kind === 'scalar' && rules.format.isMisread?.(value) === true
  if (!mergesInto(current, wanted)) {
    const differs = !isSame(current, wanted) || (isMisread(current) && !isMisread(wanted))
    return differs && rules.mayReplace(keys) ? [(document) => document.set(keys, wanted)] : []
  }
  if (wanted.kind === 'list' || current.kind !== 'map') {
    const respelled = sharedParts(current, wanted).flatMap(({ keys: [index], value }) => {
      const had = current.kind === 'list' && current.items[Number(index)]
      return had && had.kind === 'scalar' ? changesBetween(had, value, [...keys, Number(index)], rules) : []
    })
    const lacking = lessThan(wanted, current)
    return sizeOf(lacking) > 0 ? [...respelled, (document) => document.add(keys, lacking)] : respelled
  }
  const changes = wanted.entries.flatMap(({ key, value }) => {
    const had = valueAt(current, key)
    return had && valueAt(wanted, key) === value ? changesBetween(had, value, [...keys, key], rules) : []
  })
  const entries = wanted.entries.filter(({ key, value }) => !valueAt(current, key) && valueAt(wanted, key) === value)
  // What goes into the last key comes ahead of the new keys.
  return entries.length > 0 ? [...changes, (document) => document.add(keys, { kind: 'map', entries })] : changes
}

function openTarget(text: string, { format, isSecret }: Merge, content: Collection, file: string): Document {
  const { name, open } = FORMATS[format]
  const fail = (problem: string, at: Spot): TplError =>
    new TplError('edit-failed', `cannot merge into ${file}: ${problem}`, { at, hint: 'mend the file and run again' })
  const source = { file, text, isPrivate: isSecret || format === 'env' }
  if (lastOpened?.text !== text || lastOpened.format !== format) {
    checkText(text, file, MAX_MERGED_VALUES)
    lastOpened = {
      text,
      format,
      document: open(text, (problem, offset) =>
        fail(`invalid ${name}${isSecret ? '' : ` (${problem})`}`, { source, offset }),
      ),
    }
  }
  const { document } = lastOpened
  if (!document.root || document.root.kind === content.kind) return document
  throw fail(`it does not hold a ${content.kind === 'list' ? 'list' : 'mapping'}`, { source, offset: 0 })
}
