import { TplError } from '../shared/errors.js'
import { kindOfName } from './kinds.js'
import { splitComment } from './readers/comment.js'

/** In an argument `\n` is a line break. But `app\new` is also how Windows writes a path, and then we do not guess. */
export function withLineBreaks(argument: string): string {
  const lines = argument.split('\\n')
  const index = lines.findIndex((line, at) => mayGoOn(line, lines[at + 1], at === 0))
  if (index < 0) return lines.join('\n')
  const before = /\S*$/.exec((lines[index] as string).slice(-200))?.[0]
  const after = /^\S*/.exec(
    lines
      .slice(index + 1)
      .join('\\n')
      .slice(0, 200),
  )?.[0]
  const path = `${before}\\n${after}`
  throw new TplError('usage', `in "${path}", \\n could be a line break or part of a path`, {
    hint: `for a path write ${path.replaceAll('\\', '/')}; for lines use real line breaks, or put a / between a folder and its \\n`,
  })
}

/** A path cannot go on after a file's name, a slash or a remark, nor with a space or a connector. */
function mayGoOn(line: string, next: string | undefined, isFirst: boolean): boolean {
  if (next === undefined || !/^[\p{L}\p{N}_.\\-]/u.test(next) || /^-+ /.test(next)) return false
  if (line === '') return isFirst
  const [name, comment] = splitComment(line.replace(/^[^\p{L}\p{N}_.]+/u, ''))
  if (comment || /[\s/"]$/.test(line) || line === '.') return false
  const { type, isGuess } = kindOfName(name.slice(name.search(/[^\s/\\]*$/)))
  return type === 'dir' || isGuess
}
