import { bounded, checkText, MAX_MERGED_VALUES } from '../../shared/data-limits.js'
import type { Merge } from '../../shared/edit-rule.js'
import { TplError } from '../../shared/errors.js'
import { parseOrNothing } from '../../shared/json.js'
import type { Document, Fail } from '../formats/format.js'
import { FORMATS } from '../formats/formats.js'
import { spliced } from '../splice.js'
import { type Collection, respelled, sizeOf, type Written } from '../written.js'
import { combined } from './compare.js'

const MOST_KEPT = 2000
/** An update holds each edit against many others. */
const known = new Map<string, Collection>()

/** What an edit merges, as its file's format reads it. */
export function contentOf(edit: Merge): Collection {
  const key = `${edit.format} ${edit.isTree === true} ${edit.content}`
  if (known.size > MOST_KEPT) known.clear()
  if (!known.has(key))
    known.set(
      key,
      bounded({ at: edit.at }, edit.content.length, () => readContent(edit)),
    )
  return known.get(key) as Collection
}

/** One edit that does what these do in turn. They have one format, and either all or none of them only add. */
export function joined<Given extends Merge>([first, ...others]: [Given, ...Given[]]): Given {
  if (others.length === 0) return first
  const content = [first, ...others]
    .map(contentOf)
    .reduce((all, one) => combined(all, one, first.onlyAdds) as Collection)
  return withContent({ ...first, isSecret: [first, ...others].some(({ isSecret }) => isSecret) }, content)
}

function readContent(edit: Merge): Collection {
  const { format, at } = edit
  const { name, open } = FORMATS[format]
  const fail = (problem: string): TplError =>
    new TplError('edit-failed', `the $content to merge is not valid ${name}${edit.isSecret ? '' : `: ${problem}`}`, {
      at,
      hint:
        format === 'lines'
          ? 'write $content as text or a list'
          : 'write $content as a mapping, or insert values with <%= json(name) %>',
    })
  const text = textOf(edit, fail)
  checkText(text, undefined, MAX_MERGED_VALUES)
  const { root } = open(text, fail)
  if (!root || root.kind === 'scalar') throw fail('it must be a mapping or a list')
  return root
}

/** The same edit with other content. */
export function withContent<Given extends Merge>(edit: Given, content: Collection): Given {
  return {
    ...edit,
    isTree: false,
    content: printed(content, edit, (problem) => new TplError('edit-failed', problem, edit)),
  }
}

/** Gives an empty document its content, or adds to what the format's empty document holds. */
export function filled(document: Document, content: Collection): ReturnType<Document['add']> {
  return !document.root ? document.set([], content) : sizeOf(content) > 0 ? document.add([], content) : []
}

function textOf(edit: Merge, fail: (problem: string) => TplError): string {
  const { content, format, isTree } = edit
  if (isTree) return printed(respelled(JSON.parse(content), FORMATS[format].takesSpelling), edit, fail)
  if (format !== 'yaml' || typeof parseOrNothing(content) !== 'object') return content
  // JSON's quotes were nobody's choice.
  const data = FORMATS.json.open(content, fail).root as Written
  return printed(respelled(data, FORMATS.json.takesSpelling), edit, fail)
}

function printed(content: Written, { format }: Merge, fail: Fail): string {
  const document = FORMATS[format].open('', fail)
  const kind = document.root?.kind ?? content.kind
  if (content.kind === 'scalar' || content.kind !== kind)
    throw fail(`it must be a ${kind === 'list' ? 'list' : 'mapping'}`, 0)
  return spliced('', filled(document, content))
}
