import { parentOf } from '../../render/plan/paths.js'
import { checkText } from '../../shared/data-limits.js'
import { hashOf } from '../../shared/hash.js'
import { isObject, isText, parseOrNothing } from '../../shared/json.js'
import { splitLines } from '../../shared/text.js'
import { type BaseEdit, type BaseEntry, type Content, contentOf, plainFolder } from './base.js'
import type { Generation } from './generation.js'
import { isEdit, isEntry, isOpen } from './validate.js'

/**
 * The rest of a record is one small file for each entry, edit, open change and group hash, so that git can merge two
 * branches that changed different ones. A part is a line of JSON and then its texts, each after a line that names it.
 * Each line of a text is in base64, so that a search of the project does not find it, and has an empty line after
 * it, so that git can merge changes to neighbouring ones.
 */
export type Parts = Pick<Generation, 'base' | 'open' | 'hashes'>

/** Only hex digits, which no ignore file of the project is likely to match. */
export const PART_NAME = /^[0-9a-f]{16}$/
const BASE64 = /^[A-Za-z0-9+/]+=*$/

/** The text of each part, by its name. */
export function formatParts({ base, open, hashes }: Parts): Map<string, string> {
  const parts = new Map<string, string>()
  const add = (part: string, key: string, head: object, texts: Record<string, string | undefined> = {}): void => {
    const sections = Object.entries(texts).map(([name, text]) =>
      text === undefined ? '' : `#${name}\n\n${splitLines(text).map(encodeLine).join('')}`,
    )
    const sorted = Object.entries(head).sort(([one], [other]) => (one < other ? -1 : 1))
    const line = JSON.stringify({ part, ...Object.fromEntries(sorted) })
    parts.set(hashOf(`${part}\0${key}`).slice(0, 16), `${line}\n${sections.join('')}`)
  }
  const filled = new Set(base.entries.filter(({ isUnrendered }) => !isUnrendered).map(({ path }) => parentOf(path)))
  for (const entry of base.entries.filter((one) => !filled.has(one.path) || !isPlainFolder(one))) {
    const key = `${entry.type} ${entry.path} ${entry.isUnrendered ? entry.id : ''}`
    const head = { ...withoutText(entry), raw: entry.raw && withoutText(entry.raw) }
    add('entry', key, head, { text: entry.text, raw: entry.raw?.text })
  }
  const counts = new Map<string, number>()
  for (const { content, peers: _peers, ...edit } of base.edits) {
    checkText(content, edit.path)
    const order = counts.get(edit.path)
    counts.set(edit.path, (order ?? 0) + 1)
    // On one line, no two branches could change different keys.
    const data = edit.kind === 'merge' ? parseOrNothing(content) : undefined
    const isSpread = (data !== undefined && JSON.stringify(data) === content) || undefined
    const text = Buffer.from(isSpread ? JSON.stringify(data, null, 1) : content).toString('latin1')
    add('edit', `${edit.path} ${edit.id}`, { ...edit, isSpread, order }, { text })
  }
  for (const one of open) add('open', one.path, one)
  for (const hash of hashes) add('group', hash, { hash })
  return parts
}

/** Adds one part to the others. Returns false if it is damaged. */
export function readPart(stored: string, { base, open, hashes }: Parts): boolean {
  const [line = '', ...lines] = stored.split('\n')
  const data = parseOrNothing(line)
  const texts = readTexts(lines)
  if (!isObject(data) || !texts) return false
  const { part, isSpread, ...head } = data
  if (part === 'group' && isText(head.hash)) return hashes.push(head.hash) > 0
  if (part === 'open' && isOpen(head)) return open.push(head) > 0
  if (part === 'entry' && isEntry(head)) {
    const raw = head.raw && withText(head.raw, texts.get('raw'))
    return base.entries.push(Object.assign(withText(head, texts.get('text')), { raw })) > 0
  }
  const text = Buffer.from(texts.get('text') ?? '', 'latin1').toString()
  const edit = { ...head, content: isSpread ? JSON.stringify(parseOrNothing(text)) : text }
  return part === 'edit' && isEdit(edit) && base.edits.push(edit as BaseEdit) > 0
}

function readTexts(lines: string[]): Map<string, string> | undefined {
  const texts = new Map<string, string[]>()
  let current: string[] | undefined
  for (const line of lines.filter(Boolean)) {
    if (line.startsWith('#')) {
      current = []
      texts.set(line.slice(1), current)
    } else if (current && BASE64.test(line)) current.push(Buffer.from(line, 'base64').toString('latin1'))
    else return undefined
  }
  return new Map([...texts].map(([name, decoded]) => [name, decoded.join('')]))
}

function encodeLine(line: string): string {
  return `${Buffer.from(line, 'latin1').toString('base64')}\n\n`
}

/** A text's hash is not stored, as any two changes to the text would clash in it. */
function withoutText<T extends Content>(content: T): T {
  return content.text === undefined ? content : { ...content, text: undefined, hash: undefined }
}

/** In place, as V8 gives each spread copy that gains a key a layout of its own, which is larger than a short text. */
function withText<T extends Content>(content: T, text: string | undefined): T {
  return text === undefined ? content : Object.assign(content, contentOf(text))
}

function isPlainFolder({ type, id, path, mode, groupPath, isSecret, formatting, draws }: BaseEntry): boolean {
  return (
    type === 'dir' &&
    id === plainFolder(path).id &&
    !(mode !== undefined || groupPath || isSecret || formatting || draws)
  )
}
