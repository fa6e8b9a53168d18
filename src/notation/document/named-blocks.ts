import type { Source } from '../../shared/errors.js'
import { linesOf } from '../source-block.js'
import { attributeOf, bodyOf, type Fence, fencesOf, languageOf } from './fences.js'
import { isCommands, suitsFile } from './languages.js'
import { asPath, type IsListed, nameInComment, namesIn, soleName } from './mentions.js'

/** A fenced block, and the files that the document says it may be. */
export interface NamedBlock {
  fence: Fence
  body: string
  /** None if it names no file, and several if the document leaves it open. */
  names: string[]
  /** `attribute` is `file=`, which gives the whole path. `mention` is a name among other words. */
  by?: 'attribute' | 'title' | 'comment' | 'mention'
  /** It shows commands or their output, so nobody would look for it in a file. */
  isAside: boolean
}

/** The heading or bold line that the blocks below it stand under. */
interface Section {
  level: number
  names: string[]
  isSole: boolean
  /** The language of the block that has taken its name. */
  takenBy?: string
}

/** Below every heading. */
const BOLD_LEVEL = 7
const ABOUT_RUNNING = /\b(?:run(?:s|ning)?|output|prints?|result|response|execute|install|should see)\b/i
const ABOUT_USING = /\b(?:usage|for example|example (?:of|use|request)|use it)\b/i

export function namedBlocks(source: Source, isListed: IsListed): NamedBlock[] {
  let section: Section | undefined
  let start = 0
  return fencesOf(source).map((fence) => {
    const lead = linesOf({ source, start, end: fence.opener.offset }).map(({ text }) => text.replace(/^[\s>]+/, ''))
    start = fence.after
    while (lead.at(-1) === '') lead.pop()
    for (const [index, line] of lead.entries()) section = sectionAt(line, index === lead.length - 1, section, isListed)
    const intro = lead.slice(lead.findLastIndex((line) => line === '' || levelOf(line) > 0) + 1)
    const block = nameBlock(fence, section, intro.at(-1) ?? '', isListed)
    if (section && block.names.length > 0) section.takenBy ??= languageOf(fence)
    return block
  })
}

function sectionAt(line: string, isLast: boolean, open: Section | undefined, isListed: IsListed): Section | undefined {
  const marked = levelOf(line)
  const sole = marked || isLast ? soleName(line, isListed) : undefined
  if (!marked && !sole) return open
  const level = marked || BOLD_LEVEL
  const names = sole ? [sole] : namesIn(line, isListed)
  if (names.length > 0) return { level, names, isSole: sole !== undefined }
  // "Code:" below a file's heading does not end its section.
  return open && open.takenBy === undefined && (level > open.level || level === BOLD_LEVEL) ? open : undefined
}

function levelOf(line: string): number {
  const heading = /^(#{1,6})\s/.exec(line)?.[1]?.length
  return heading ?? (/^(?:\S{1,4} )?\*\*[^*]+\*\*\s*(?:\([^()]*\))?:?\s*$|<summary>/.test(line) ? BOLD_LEVEL : 0)
}

function nameBlock(fence: Fence, section: Section | undefined, intro: string, isListed: IsListed): NamedBlock {
  const body = bodyOf(fence)
  const language = languageOf(fence)
  const named = (by: NamedBlock['by'], names: string[]): NamedBlock => ({ fence, body, names, by, isAside: false })
  const attribute = attributeOf(fence, 'file')
  if (attribute) return named('attribute', [attribute])
  const title = nameInInfo(fence, isListed)
  if (title) return named('title', [title])

  const mayBe = (name: string): boolean => !isCommands(body, language, name)
  const suits = (name: string): boolean => mayBe(name) && suitsFile(language, name) !== false
  const isFresh = section !== undefined && section.takenBy === undefined
  const headed = isFresh && section.isSole ? section.names.filter(intro ? suits : mayBe) : []
  // In Markdown, `# name` is a heading of the file's own.
  const comment = /^(?:md|markdown)$/.test(language) && body.startsWith('#') ? undefined : nameInComment(body, isListed)
  if (comment && mayBe(comment)) return named('comment', [comment, ...headed])
  if (headed.length > 0) return named('title', headed)

  const isAside = ABOUT_USING.test(intro) || (ABOUT_RUNNING.test(intro) && /^(?:|text|txt|plaintext)$/.test(language))
  const mentioned = [...(isFresh ? section.names : []), ...namesIn(intro, isListed)].filter(suits)
  if (mentioned.length > 0 && !isAside) return named('mention', [...new Set(mentioned)])
  // More of the same language under one file's heading may be the rest of that file.
  const goesOn = section?.isSole && language !== '' && section.takenBy === language && !isAside
  if (goesOn && section.names.every(suits) && !ABOUT_RUNNING.test(intro)) return named('mention', section.names)
  return { fence, body, names: [], isAside: isAside || ABOUT_RUNNING.test(intro) || isCommands(body, language) }
}

/** As in `js title="a.js"`, `js:a.js`, `js [a.js]` and `a.js` alone. */
function nameInInfo(fence: Fence, isListed: IsListed): string | undefined {
  const title = ['title', 'filename', 'name', 'path'].map((key) => attributeOf(fence, key)).find(Boolean)
  const words = fence.info.slice(0, 1000).replace(/^[\w+#-]+(?::|\s+|(?=\[))/, '')
  return soleName(asPath(title ?? words.replace(/\s*\{[\d,-]*\}\s*/, '').replace(/^\[(.*)\]$/, '$1')), isListed)
}
