import { hasExtension } from '../kinds.js'
import { readQuoted } from '../source-block.js'
import { splitComment } from './comment.js'

/** What one line says, after its connectors. */
export interface Entry {
  /** Empty for a line that names nothing. */
  name: string
  type?: 'file' | 'dir' | 'link'
  slashed?: boolean
  target?: string
  isQuoted?: boolean
  /** What was cut off after the name. */
  comment: string
  /** `...` and the like: the folder holds more. */
  isEllipsis?: boolean
}

/** The columns of `tree -p -h -u -D`. */
const COLUMNS = /^\[([^\]]{1,80})\](?: {2}|\s(?=\S))\s*/
const PERMISSIONS = /(?:^|\s)([-dl])[-rwxsStT]{9}/
const ICON = /^(?:(?![©®™])\p{Extended_Pictographic}|[\ue000-\uf8ff🖿🗀🗁🗋🗎]|\ufe0f|\u200d|:[a-z_\d]{2,40}:(?=\s))+\s*/u
const FOLDER_ICON = /[📁📂🗂🖿🗀🗁]|folder:/u
const FILE_ICON = /[📄📜📃📝🗋🗎]|:page_/u
const WRAPPERS = [
  /^\*\*(.+?)\*\*/,
  /^`([^`]+)`/,
  /^\[([^\]]+)\]\([^)\s]*\)/,
  /^<(?:b|strong|code|a [^>]*)>(.+?)<\/\w+>/,
  /^\*([^*\s.][^*]*)\*(?=\s|$)/,
]
const ELLIPSIS =
  /^(?:[([<]?(?:\.{3,}|[…⋮⋯︙]+|。{3,}|\. \. \.)(?![\w-]*\])|\.\.$|etc\.+$|[:*]$|[(<]empty\b[^/]*$|[([][^)\] ]* [^)\]]*[)\]]$)/i
const COMMENT_LINE = /^(?:#|\/\/|\/\*|<!--|<-|←|[-=_~*]{3,}$|[（：])/

export function readEntry(line: string): Entry {
  let text = line.trimEnd()
  let type: Entry['type']
  const columns = COLUMNS.exec(text)
  if (columns && /\d|[-rwx]{9}/.test(columns[1] as string) && !/^\[\d+\] \S/.test(text)) {
    const letter = PERMISSIONS.exec(columns[1] as string)?.[1]
    if (letter && letter !== 'l') type = letter === 'd' ? 'dir' : 'file'
    text = text.slice(columns[0].length)
  }
  const icon = ICON.exec(text)?.[0] ?? ''
  if (FOLDER_ICON.test(icon)) type = 'dir'
  else if (FILE_ICON.test(icon)) type = 'file'
  text = text.slice(icon.length)

  const quoted = readQuoted(text)
  if (quoted) return { ...withEnding(quoted.name, text.slice(quoted.length), type ?? 'file'), isQuoted: true }
  if (ELLIPSIS.test(text.slice(0, 200))) return { name: '', comment: text, isEllipsis: true }
  if (COMMENT_LINE.test(text)) return { name: '', comment: text }
  const [written, rest] = unwrap(text) ?? splitComment(text)
  const name = written.replace(/\\([_*[\]])/g, '$1').replaceAll('\\', '/')
  const mark = /(?<=.)(?:\/(?:\.{3}|…|\*{1,2})|\/?:|,|(?<![*.])\*)$/.exec(name)?.[0] ?? ''
  if (mark === '*') type ??= 'file'
  const bare = name.slice(0, name.length - mark.length) + (mark.startsWith('/') ? '/' : '')
  // A leading slash marks a folder too, unless the writer puts one before everything.
  return withEnding(bare, rest, type ?? (/^\/[^/]+$/.test(bare) && !hasExtension(bare) ? 'dir' : undefined))
}

/** A name in Markdown or HTML marks ends where they do. */
function unwrap(text: string): [name: string, rest: string] | undefined {
  if (!/^[*`[<]/.test(text)) return undefined
  for (const wrapper of WRAPPERS) {
    const [whole, inside = ''] = wrapper.exec(text.slice(0, 1000)) ?? []
    if (whole) return [unwrap(inside)?.join('') ?? inside, text.slice(whole.length)]
  }
  return undefined
}

function withEnding(name: string, rest: string, type: Entry['type']): Entry {
  const slashAfter = /^\/(?!\/)/.test(rest)
  if (name.endsWith('/') || slashAfter) {
    return { name, type: 'dir', slashed: true, comment: rest.slice(Number(slashAfter)) }
  }
  return readLink(name, rest) ?? { name, type, comment: rest }
}

/** An arrow to one path is a link; an arrow to words, or one in a column, is a comment. */
function readLink(name: string, rest: string): Entry | undefined {
  const arrow = /^ (->|→) (?=\S)/.exec(rest)
  if (!arrow) return undefined
  const after = rest.slice(arrow[0].length)
  const quoted = readQuoted(after)
  const [target, comment] = quoted ? [quoted.name, after.slice(quoted.length)] : splitComment(after)
  const isPath =
    arrow[1] === '->' ? /^[!-~\ufdd0\ufdd1]+$|^\S*[./]\S*$/.test(target.slice(0, 256)) : /^\.\.?\/\S+$/.test(target)
  const hasWords = /^ [^\s#/<([-]/.test(comment)
  return quoted || (isPath && !hasWords) ? { name, type: 'link', target, comment } : undefined
}
