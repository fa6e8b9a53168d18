import { MAX_INPUT_BYTES, overLimit } from '../../shared/limits.js'
import type { TreeNode } from '../../spec/model.js'
import { languageFor } from '../document/languages.js'
import { mayHoldSecrets } from '../sensitive.js'
import { writeDiagram } from './lines.js'
import { isPlain, quote, withPaths } from './names.js'

/** The diagram, and then a fenced block for each file whose text is known. */
export function writeMarkdown(nodes: TreeNode[], onWarning?: (warning: string) => void): string {
  const parts = [fenced('text', writeDiagram(nodes))]
  for (const [path, { name, content, edit, executable }] of withPaths(nodes)) {
    if (content === undefined || edit) continue
    if (content.includes('\0')) {
      onWarning?.(`${path} is not text, so only its name is shown`)
      continue
    }
    if (content !== '' && (mayHoldSecrets(name) || content.includes('PRIVATE KEY-----'))) {
      onWarning?.(`${path} may hold secrets: look at it before you share this, or leave it out with --exclude`)
    }
    const heading = isPlain(path) || /^[\w./-]+$/.test(path) ? `\`${path}\`` : safeQuote(path)
    parts.push(`### ${heading}\n`, blockOf(path, content, executable))
  }
  const text = parts.join('\n')
  if (Buffer.byteLength(text) > MAX_INPUT_BYTES) throw overLimit('size')
  return text
}

/** What a fence cannot show, or a chat would lose, is said after the opening fence. */
function blockOf(path: string, content: string, executable: boolean | undefined): string {
  const isCrlf = content.includes('\r\n') && !/(?<!\r)\n|\r(?!\n)/.test(content)
  const isCut = content !== '' && !content.endsWith('\n')
  const info = [
    languageFor(path),
    `file=${safeQuote(path)}`,
    isCrlf && 'eol=crlf',
    isCut && 'final-newline=no',
    executable && 'executable=yes',
  ]
  const body = (isCrlf ? content.replaceAll('\r\n', '\n') : content) + (isCut ? '\n' : '')
  return fenced(info.filter(Boolean).join(' '), body)
}

/** The fence is longer than any run of backticks in it. */
function fenced(info: string, body: string): string {
  const longest = (body.match(/`{3,}/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2)
  const fence = '`'.repeat(longest + 1)
  return `${fence}${info}\n${body}${fence}\n`
}

/** A backtick would undo the opening fence, and a bracket could be taken for HTML. */
function safeQuote(path: string): string {
  return quote(path).replace(/[`<&]/g, (found) => `\\u00${found.charCodeAt(0).toString(16)}`)
}
