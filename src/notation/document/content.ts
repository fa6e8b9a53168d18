import { withLineEnds } from '../../shared/text.js'
import { attributeOf } from './fences.js'
import { nameInComment } from './mentions.js'
import type { NamedBlock } from './named-blocks.js'

/** What a block gives its file, and the signs that this is not quite the file. */

const NO_SLASH_COMMENTS = /(?:\.(?:py|ya?ml|toml|ini|txt|env|css|html|xml|sh|md|sql|rb)|ignore|Dockerfile|Makefile)$/
const ELISION =
  /^[ \t]*(?:\/\/|#|\/\*|<!--|\{\/\*|--)[ \t]*(?:\(?(?:\.{3}|…)|.{0,40}(?:\b(?:rest of (?:the|your) |existing code|same as before|remains? (?:the same|unchanged))|省略|保持不变|其[他余]代码))/im
const ADDITION =
  /\b(?:(?:end|top|bottom|start|beginning) of|append|insert|snippet|(?:this|these|following) lines?|(?:make sure|ensure)\b.*\b(?:includes?|contains?|has))\b/i
/** "Add a script to a.json", but not "Add this code to a.js". */
const ADDS_TO = /\badd (?!(?:the )?(?:following|below|code|contents?|this|these|it)\b).+? to (.+)/i
const DIFF_LINES = /^-.*\n\+/m

export function contentOf(path: string, block: NamedBlock): string {
  const { fence } = block
  let content = withoutLabel(path, block)
  if (attributeOf(fence, 'final-newline') === 'no') content = content.replace(/\n$/, '')
  return attributeOf(fence, 'eol') === 'crlf' ? withLineEnds(content, '\r\n') : content
}

/** Each goes on from "the block for a.js". */
export function doubtsAbout(path: string, block: NamedBlock): string[] {
  if (block.by === 'attribute') return []
  const other = block.by === 'comment' ? secondLabel(block) : undefined
  return [
    block.doubt,
    isPart(path, block) && 'seems to be only a part of it',
    other && `seems to hold ${other} too`,
  ].flatMap((doubt) => doubt || [])
}

/** A first line that names the file stays, unless it would break the file. */
function withoutLabel(path: string, { body, language, by }: NamedBlock): string {
  const [label = ''] = /^\s*.*\n/.exec(body.slice(0, 1000)) ?? []
  const name = by === 'attribute' ? undefined : nameInComment(label, (one) => path.endsWith(one))
  if (!name || !path.endsWith(name.slice(name.lastIndexOf('/') + 1))) return body
  const rest = body.slice(label.length)
  if (/^\n*(?:#!|<\?(?:xml|php))/.test(rest)) return rest.trimStart()
  const isJson = path.endsWith('.json') || language === 'json'
  return isJson || (label.trimStart().startsWith('//') && NO_SLASH_COMMENTS.test(path)) ? rest : body
}

function isPart(path: string, block: NamedBlock): boolean {
  const { body, intro } = block
  const start = withoutLabel(path, block).slice(0, 500)
  if (ELISION.test(body) || ADDITION.test(intro.slice(-1000))) return true
  if (ADDS_TO.exec(intro.slice(-1000))?.[1]?.includes(path.slice(path.lastIndexOf('/') + 1))) return true
  if (path.endsWith('.json')) return /^\s*"[^"\n]*":/.test(start)
  if (path.endsWith('pom.xml')) return !body.includes('<project')
  return !/\.(?:md|txt|rst|diff|patch)$/.test(path) && DIFF_LINES.test(body)
}

/** Some answers put several files in one fence, each after a comment with its name. */
function secondLabel({ body, names }: NamedBlock): string | undefined {
  const marks = body.trimStart().slice(0, 2)
  const labels = body
    .split('\n\n')
    .flatMap((part) => (part.startsWith(marks) && nameInComment(part, () => false)) || [])
  return labels.find((name) => !names.includes(name))
}
