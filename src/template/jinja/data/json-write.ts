import { unicodeEscape } from '../../../shared/text.js'
import { sorted } from '../python/compare.js'
import { fail } from '../python/fault.js'
import { joinTexts, repeatText, replaceMatches, reserveItems, spend } from '../python/memory.js'
import { repr } from '../python/print.js'
import { readEntries } from '../python/running.js'
import { wrongType } from '../python/signature.js'
import { Dict, Float, Instance, itemsOf, type PyValue, textOf } from '../python/values.js'

/** The arguments of Python's `json.dumps`, with its defaults. */
export interface JsonOptions {
  indent?: number | string
  sortKeys?: boolean
  ensureAscii?: boolean
  separators?: [item: string, key: string]
  /** Python's `default`: gives a stand-in for a value of a type that JSON lacks, or undefined if it has none. */
  convert?: (value: Instance) => PyValue | undefined
}

/** Python's `json.dumps`. */
export function dumpJson(root: PyValue, options: JsonOptions = {}): string {
  const { indent, sortKeys = false, ensureAscii = true } = options
  const [comma, colon] = options.separators ?? [indent === undefined ? ', ' : ',', ': ']
  const step = typeof indent === 'number' ? repeatText(' ', indent) : indent
  const lineAt = (depth: number): string => (step === undefined ? '' : `\n${repeatText(step, depth)}`)

  const dump = (value: PyValue, parents: PyValue[]): string => {
    const text = textOf(value)
    if (text !== undefined) return quote(text, ensureAscii)
    if (parents.includes(value)) fail('a value that contains itself cannot become JSON')
    const path = [...parents, value]
    const converted = value instanceof Instance ? options.convert?.(value) : undefined
    if (converted !== undefined) return dump(converted, parents)
    const entries = value instanceof Dict ? readEntries(value) : undefined
    const parts = entries
      ? (sortKeys ? sorted(entries, ([key]) => key) : entries).map(
          ([key, item]) => quote(textOf(key) ?? scalar(key), ensureAscii) + colon + dump(item, path),
        )
      : itemsOf(value)?.map((item) => dump(item, path))
    if (!parts) return scalar(value)
    const inner = parts.length === 0 ? '' : lineAt(path.length) + joinTexts(parts, comma + lineAt(path.length))
    spend(inner.length)
    return `${entries ? '{' : '['}${inner}${inner && lineAt(parents.length)}${entries ? '}' : ']'}`
  }
  return dump(root, [])
}

function scalar(value: PyValue): string {
  if (value === null || typeof value === 'boolean') return String(value)
  if (value instanceof Float && !Number.isFinite(value.value)) return String(value.value)
  return value instanceof Float || typeof value !== 'object' ? repr(value) : wrongType('a value that JSON has', value)
}

function quote(text: string, ensureAscii: boolean): string {
  reserveItems(text.length)
  const quoted = JSON.stringify(text)
  spend(quoted.length)
  return ensureAscii ? replaceMatches(quoted, /[\x7f-\uffff]/g, unicodeEscape) : quoted
}
