import { isPlainlyFile, kindOfName } from '../kinds.js'
import { isSpacedName } from './spaced-names.js'

/** Finds file names in a document's own words. */

/** Whether the tree has a file that this name may mean. */
export type IsListed = (name: string) => boolean

const LONGEST_LINE = 1000
const PRODUCT = /^(?:node|next|nuxt|vue|react|express|nest|three|chart|d3|angular|ember|alpine|solid|backbone)\.js$/i
const CAPTION =
  /^(?:file ?(?:name|path)?|path|\p{Script=Han}{0,4}文件名?|ファイル|файл|archivo|arquivo|fichier|datei)\s*\d*\s*(?:[:：]\s*|(?<=件)(?=[a-z]))/iu
const LEADING_MARKS =
  /^(?:[#>*+•=\s-]|\p{Extended_Pictographic}|\d\ufe0f?\u20e3|\ufe0f|(?:Step )?[\d.]*\d(?:[.):]\s|、)|[a-z][.)] )+/u
const COMMENT =
  /^\s*(?:\/\/+|#+|--|;+|%|\/\*+|<!--|\{\/\*|\{#|<%#|\{\{!|\{\{--|@?REM\b|::|""")(.*?)(?:\*\/\}?|-->|#\}|%>|(?:--)?\}\}|""")?\s*$/
const FOLDER = /^(?:\.\/)?(?:\.?[\w@-][\w.-]*\/)*\.?[\w@-][\w.-]*\/?$/
const IN_FOLDER = /\b(?:in|inside|into|under|within) (?:(?:the|a|your|new) )*`([^`]+)`( folder| directory)?/i
const INSIDE_IT = /`([^`]+)`( folder| directory)[^`]*\b(?:in|inside|within) it\b/i

/** The name that is all of a line, but for marks, a number, an icon, `File:` and a remark after it. */
export function soleName(line: string, isListed: IsListed): string | undefined {
  if (line === '' || line.length > LONGEST_LINE) return undefined
  const marked = withoutMarks(line)
  const text = marked
    .replaceAll('`', '')
    .replace(LEADING_MARKS, '')
    .replace(CAPTION, '')
    .replace(/[\s:：=-]+$/, '')
  const names = [text, text.split(/\s+(?:[(（–—-]|file$)|（/, 1)[0] as string].map(asPath)
  const listed = names.find(isListed)
  if (listed) return listed
  const name = names.find((one) => !PRODUCT.test(one) && isFileName(one, true))
  // Words may stick to a name. Backticks or the tree then show where it starts.
  const inside = name && namesIn(marked, isListed).find((one) => marked.includes(`\`${one}\``) || isListed(one))
  return inside || name?.replace(/^[1-9]\d?\.(?=[a-z][\w/-]*\.\w)/i, '')
}

/** The files that a heading or a sentence mentions. A word without a dot counts only in backticks. */
export function namesIn(line: string, isListed: IsListed): string[] {
  if (line === '') return []
  const pieces = withoutMarks(line.slice(-LONGEST_LINE)).split('`')
  const names = pieces.flatMap((piece, index) => {
    const isCode = index % 2 === 1
    if (isCode) return [asPath(piece.trim())].filter((name) => isListed(name) || isFileName(name, false))
    return wordsOf(piece).filter(
      (word) => (/[./]/.test(word) && isListed(word)) || (!PRODUCT.test(word) && isFileName(word, false)),
    )
  })
  const spaced = names.length > 0 ? [] : pieces.filter((piece, index) => index % 2 === 1 && isSpacedName(piece))
  return [...new Set([...names, ...spaced])]
}

/** The one folder that a heading names, as "Backend (`api/`)" does. */
export function folderInHeading(line: string): string | undefined {
  const words = withoutMarks(line.slice(0, LONGEST_LINE)).split(/[\s`():]+/)
  const folders = words.filter((word) => FOLDER.test(word) && word.endsWith('/'))
  return folders.length === 1 ? folders[0] : undefined
}

/** The folder that a sentence puts a file in, as "In the `api` folder, create…" does. With its slash. */
export function folderInSentence(line: string): string | undefined {
  const words = withoutMarks(line.slice(-LONGEST_LINE))
  const [, name, noun] = IN_FOLDER.exec(words) ?? INSIDE_IT.exec(words) ?? []
  return name && FOLDER.test(name) && (noun || name.endsWith('/')) ? name.replace(/\/?$/, '/') : undefined
}

/** The name in a comment on a body's first line, or on the one after `#!…` or `<?php`. */
export function nameInComment(body: string, isListed: IsListed): string | undefined {
  const [first = '', second = ''] = body.slice(0, LONGEST_LINE).trimStart().split('\n', 2)
  const comment = COMMENT.exec(/^(?:#!|<\?(?:php\s*$|xml))/.test(first) ? second : first.replace(/^<\?php/, ''))?.[1]
  const name = comment && soleName(comment, isListed)
  return name && /[./]|file$/.test(name) ? name : undefined
}

/** Where a name stands by itself, any extension will do. */
function isFileName(path: string, standsAlone: boolean): boolean {
  if (/[\s*?"<>|;=,：、]|:(?!\/[^/])|^\.\w+\/?$(?<!env|rc|ignore|config|attributes|keep)|^@[^/]*\/[^/]*$/.test(path))
    return false
  const name = path.slice(path.lastIndexOf('/') + 1)
  if (!name.includes('.')) return /^(?:[A-Z][a-z]+file|LICEN[CS]E|CODEOWNERS)$/.test(name) && name !== 'Profile'
  if (isPlainlyFile(name)) return true
  return (standsAlone || name !== path) && /\.[a-z][a-z\d_-]*$/.test(name) && kindOfName(name).type === 'file'
}

function withoutMarks(line: string): string {
  return line
    .replace(/<\/?code>/g, '`')
    .replace(/<\/?(?:b|strong|em|i|summary|details|p|h[1-6])>|\*+/g, '')
    .replace(/\[([^\][]*)\]\([^)]*\)/g, '$1')
    .replace(/\\([_.[\]])/g, '$1')
    .trim()
}

/** Brackets around a word are the sentence's; those of `(shop)/[id].tsx` are its own. */
function wordsOf(text: string): string[] {
  const words = text.split(
    /[\s"'“”‘’,;，。：、（）「」]+|(?<=[!-~])(?=\p{Script=Han}|\p{Script=Hangul}|\p{Script=Hiragana})|(?<=\p{Script=Han})(?=[a-z])/iu,
  )
  return words.map((word) => {
    const bare = word.replace(/[.:!?]+$/, '').replace(/^\((?![^)]*\).)/, '')
    return asPath(bare.replace(/(?<!\(.*)\)$/, ''))
  })
}

export function asPath(name: string): string {
  return name.replaceAll('\\', '/')
}
