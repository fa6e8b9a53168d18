import { Lexer } from 'yaml'
import { checkText, MAX_DATA_DEPTH, tooMany } from './data-limits.js'
import { MAX_NODES, overLimit } from './limits.js'

/** The library takes about 400 bytes for a token, and as much for so many characters in double quotes. */
const QUOTED_PER_TOKEN = 12
const TOKENS_PER_COLLECTION = 2

/** Counting tokens takes a fraction of the time and memory that building them into a document would. */
export function checkYaml(text: string, most: number, file?: string, onToken?: (token: string) => void): void {
  if (text.length <= MAX_NODES) return
  checkText(text, file)
  let [tokens, depth] = [0, 0]
  for (const token of new Lexer().lex(text)) {
    onToken?.(token)
    if (token === '[' || token === '{') [depth, tokens] = [depth + 1, tokens + TOKENS_PER_COLLECTION]
    if (token === ']' || token === '}') depth--
    if (depth > MAX_DATA_DEPTH) throw overLimit('depth', { file })
    tokens += token.startsWith('"') ? Math.ceil(token.length / QUOTED_PER_TOKEN) : 1
    if (tokens > most) throw tooMany('YAML tokens', most, { file })
  }
}
