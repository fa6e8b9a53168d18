import { hasExtension } from '../kinds.js'
import { readQuoted } from '../source-block.js'
import { splitComment } from './comment.js'
import { splitNames } from './several-names.js'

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
  /** A pattern such as `img*.png`, which stands for entries as `...` does. */
  isGlob?: boolean
  /** The line's earlier names, if it has several. */
  earlier?: Entry[]
}

/** The columns of `tree -p -h -u -D`. */
const COLUMNS = /^\[([^\]]{1,80})\](?: {2}|\s(?=\S))\s*/
const PERMISSIONS = /(?:^|\s)([-dl])[-rwxsStT]{9}/
const ICON =
  /^(?:(?![©®™])\p{Extended_Pictographic}|[\ue000-\uf8ff🖿🗀🗁🗋🗎]|\ufe0f|\u200d|[\u{f0000}-\u{ffffd}]|(?::[a-z_\d]{2,40}:|\[(?:DIR|FILE|[DF]|[Dd]ir|[Ff]ile|[Ff]older)\])(?=\s+[^\s#]))+\s*/u
const FOLDER_ICON = /[📁📂🗂🖿🗀🗁\uf115\uf07b\ue5ff]|folder[:\]]|\[(?:D|DIR|[Dd]ir|Folder)\]/u
const FILE_ICON = /[📄📜📃📝🗋🗎]|:page_|\[(?:F|FILE|[Ff]ile)\]/u
const WRAPPERS = [/^\*\*(.+?)\*\*/, /^`([^`]+)`/, /^\[([^\]]+)\]\([^)\s]*\)/, /^\*([^*\s.][^*]*)\*(?=\s|$)/]
const ELLIPSIS = new RegExp(
  [
    // Dots, but not those of `[...slug]`.
    /[([<]?(?:\.{3,}|[…⋮⋯︙]+|[。·・]{3,}|\. \. \.)(?![\w-]*\])|\.\.$|[:*]$/,
    /[[{<(]\s*(?:\.{2,}|…|etc\.*)\s*[\]}>)](?:\s|\/?$)/,
    // Words for them.
    /etc\.+(?:\s|$)|et ?cetera\b|and (?:so on|more|others)\b|(?:\d+ )?(?:more|other) (?:files|folders|[a-z ]+(?:\.{3}|…))/,
    // A remark in brackets, where a name would be. `[project name]` stands for one name.
    /[(<]empty\b[^/]*$|[([][^)\] ]* [^)\]]*(?<! name)[)\]]$|\([^\p{ASCII}]+\)$/u,
  ]
    .map((pattern) => `^(?:${pattern.source})`)
    .join('|'),
  'iu',
)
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
  // Markdown's formatters take the underscores of Python's names for bold.
  text = text.replace(/^\*\*(init(?=\*\*\.py)|main(?=\*\*\.py)|pycache)\*\*/, '__$1__')
  const several = splitNames(text.replace(/`([^`\s]{1,200})`/g, '$1'))
  if (!several) return entryOf(...(unwrap(text) ?? splitComment(text)), type)
  const entries = several[0].map((name) => entryOf(name, '', type))
  return { ...(entries.pop() as Entry), comment: several[1], earlier: entries }
}

function entryOf(written: string, rest: string, given: Entry['type']): Entry {
  let type = given
  const name = written.replace(/\\([_*[\]])/g, '$1').replaceAll('\\', '/')
  const mark = /(?<=.)(?:\/(?:\.{3}|…|\*{1,2})|\/?:|,|(?<![*._-])\*)$/.exec(name)?.[0] ?? ''
  if (mark === '*') type ??= 'file'
  const bare = name.slice(0, name.length - mark.length) + (mark.startsWith('/') ? '/' : '')
  if (bare.includes('*')) {
    // The folders on the way to a pattern are still named.
    const folder = bare.slice(0, bare.lastIndexOf('/', bare.indexOf('*')) + 1)
    return {
      name: folder,
      type: 'dir',
      comment: ` ${bare.slice(folder.length)}${rest}`,
      isEllipsis: !folder,
      isGlob: true,
    }
  }
  // A leading slash marks a folder too, unless the writer puts one before everything.
  return withEnding(bare, rest, type ?? (/^\/[^/]+$/.test(bare) && !hasExtension(bare) ? 'dir' : undefined))
}

/** A name in Markdown's marks ends where they do. */
function unwrap(text: string): [name: string, rest: string] | undefined {
  if (!/^[*`[]/.test(text)) return undefined
  for (const wrapper of WRAPPERS) {
    const [whole, inside = ''] = wrapper.exec(text.slice(0, 1000)) ?? []
    if (!whole) continue
    const extension = /^(?:\.\w+)*/.exec(text.slice(whole.length))?.[0] ?? ''
    const rest = text.slice(whole.length + extension.length)
    const [name, more] = unwrap(inside) ?? [inside, '']
    return /^\s/.test(more) ? [name, more + extension + rest] : [name + more + extension, rest]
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
  const arrow = /^ (->|→|⇒) (?=\S)/.exec(rest)
  if (!arrow) return undefined
  const after = rest.slice(arrow[0].length)
  const quoted = readQuoted(after)
  const [target, comment] = quoted ? [quoted.name, after.slice(quoted.length)] : splitComment(after)
  const isPath =
    arrow[1] !== '→' ? /^[!-~\ufdd0\ufdd1]+$|^\S*[./]\S*$/.test(target.slice(0, 256)) : /^\.\.?\/\S+$/.test(target)
  const hasWords = /^ [^\s#/<([-]/.test(comment)
  return quoted || (isPath && !hasWords)
    ? { name: arrow[1] === '⇒' ? name.replace(/(?<=.)@$/, '') : name, type: 'link', target, comment }
    : undefined
}
