import { readTuple } from './expressions.js'
import type { Statement } from './nodes.js'
import type { Reader, Surroundings } from './reader.js'

/** A tag whose name has been read. */
export interface Tag {
  name: string
  at: number
  /** Reads the rest of the tag and then statements, up to the name of a tag in `ends`. */
  readBody: (ends: string[], surroundings?: Partial<Surroundings>) => { body: Statement[]; end: string }
}

/** Reads a tag from after its name up to, but not with, its last closing delimiter. */
export type TagReader = (reader: Reader, tag: Tag) => Statement | Statement[]

export function readStatements(
  reader: Reader,
  findTag: (reader: Reader, tag: Tag, awaited?: string) => TagReader,
  open?: { tag: Tag; ends: string[] },
): { body: Statement[]; end: string } {
  const body: Statement[] = []
  for (let token = reader.next(); token.kind !== 'end'; token = reader.next()) {
    if (token.kind === 'text') {
      body.push({ kind: 'text', at: token.at, text: token.text })
      continue
    }
    if (token.kind === 'print') body.push({ kind: 'print', at: token.at, value: readTuple(reader) })
    else {
      const tag: Tag = {
        at: reader.token.at,
        name: reader.expectName(),
        readBody(ends, surroundings = reader.inner()) {
          reader.skip(':')
          reader.expectClose()
          const result = reader.within(surroundings, () => readStatements(reader, findTag, { tag, ends }))
          if (surroundings.region) surroundings.region.body = result.body
          return result
        },
      }
      if (open?.ends.includes(tag.name)) return { body, end: tag.name }
      const read = findTag(reader, tag, open?.ends.at(-1))(reader, tag)
      if (Array.isArray(read)) for (const statement of read) body.push(statement)
      else body.push(read)
    }
    reader.expectClose()
  }
  if (open) reader.reject(open.tag.at, `"${open.tag.name}" is never closed`, `add the tag "${open.ends.at(-1)}"`)
  return { body, end: '' }
}
