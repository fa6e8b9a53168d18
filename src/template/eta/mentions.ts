import type { Mentions } from '../template.js'
import { STRING_OR_COMMENT } from './javascript.js'
import { type Parsed, tagsOf } from './tags.js'

const BY_KEY = /\bit\[\s*(['"])(.+?)\1\s*\]/g
const ALL_VARS = /(?<![\w.$])it(?![\w$]|\s*(?:\??\.|\[\s*['"]))/
const LITERAL_INCLUDE = /\binclude\(\s*(['"`])([^'"`$]+)\1\s*[,)]/g

export function findMentions(parsed: Parsed): Mentions {
  // Made here, since Unicode classes would slow every start.
  const identifier = /(?<![\p{L}\p{N}_$])(?<!(?<!\bit\??|\.\.)\.)[\p{L}_$][\p{L}\p{N}_$]*/gu
  const byDot = /\bit\.([\p{L}_$][\p{L}\p{N}_$]*)/gu
  const mentions: Mentions = { names: [], readsAll: false, optional: [], includes: [], includesByValue: false }
  for (const { code, offset } of tagsOf(parsed)) {
    // Template literals stay, since they hold code.
    const bare = code.replace(STRING_OR_COMMENT, (found) => (found.startsWith('`') ? found : "''"))
    for (const name of [code, ...(bare.match(identifier) ?? [])]) mentions.names.push(name)
    for (const [, , name = ''] of code.matchAll(BY_KEY)) mentions.names.push(name)
    for (const [, name = ''] of bare.matchAll(byDot)) mentions.optional.push({ name, at: parsed.spotOf(offset) })
    for (const [, , name = ''] of code.matchAll(LITERAL_INCLUDE)) mentions.includes.push(name)
    mentions.readsAll ||= ALL_VARS.test(bare)
    mentions.includesByValue ||= /\binclude\((?!\s*''\s*[,)])/.test(bare)
  }
  return mentions
}
