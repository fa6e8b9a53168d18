import type { Source } from '../../shared/errors.js'
import { attributeOf, type Fence } from './fences.js'
import { fitOf, isAboutRunning, isAboutUsing } from './fit.js'
import { isCommands, isProgram, suitsFile } from './languages.js'
import { asPath, type IsListed, nameInComment, namesIn, soleName } from './mentions.js'
import { type Introduced, type Section, sectionsOf } from './sections.js'
import { longerName } from './spaced-names.js'

/** A fenced block, and the files that the document says it may be. */
export interface NamedBlock extends Introduced {
  /** None if it names no file, and several if the document leaves it open. */
  names: string[]
  /** `attribute` is `file=`, which gives the whole path. `mention` is a name among other words. */
  by?: 'attribute' | 'title' | 'comment' | 'mention'
  /** It shows commands or their output, so nobody would look for it in a file. */
  isAside?: boolean
  /** Why it may not be that file after all. */
  doubt?: string
}

/** A sentence that hands over a file ends in its name, or has such a word. */
const HANDS_OVER =
  /\.\w+[`*)\s]*(?:file)?[:：]$|^In\b|\b(?:creat|sav|put|past|plac|writ|add|call|nam|content|here|updat|replac|edit|open|chang)|创建|新建|保存|作成/i

type Naming = Omit<NamedBlock, keyof Introduced>

export function namedBlocks(source: Source, isListed: IsListed): NamedBlock[] {
  return sectionsOf(source, isListed).flatMap((section) => {
    const blocks = section.blocks.map((block): NamedBlock => Object.assign(block, byItself(block, isListed)))
    const main = section.isSole ? takeHeading(blocks, section.names[0] as string) : undefined
    let isFresh = !section.isSole
    for (const block of blocks) {
      if (!block.by) Object.assign(block, byWords(block, section, isFresh, isListed) ?? byPlace(block, section, main))
      if (block.by) isFresh = false
      if (block.by === 'mention') block.doubt ??= doubtOfSpaces(block, section, isListed)
    }
    return blocks
  })
}

/** What a block's fence or first line calls it. */
function byItself({ fence, body, language }: Introduced, isListed: IsListed): Naming {
  const attribute = attributeOf(fence, 'file')
  if (attribute) return { by: 'attribute', names: [attribute] }
  const title = nameInInfo(fence, isListed)
  if (title) return { by: 'title', names: [title] }
  // In Markdown, `# name` is a heading of the file's own.
  const comment = /^(?:md|markdown)$/.test(language) && body.startsWith('#') ? undefined : nameInComment(body, isListed)
  return comment && !isCommands(body, language, comment) ? { by: 'comment', names: [comment] } : { names: [] }
}

/** Gives a heading's name to the block below it that fits best. */
function takeHeading(blocks: NamedBlock[], name: string): NamedBlock | undefined {
  const end = blocks.findIndex(({ by }) => by !== undefined)
  const candidates = end < 0 ? blocks : blocks.slice(0, end + 1)
  const fits = candidates.map((block) => fitOf(block, name))
  const best = (['good', 'fair', 'poor'] as const).find((fit) => fits.includes(fit))
  const main = best && candidates[fits.indexOf(best)]
  if (!main || main.by === 'attribute' || main.by === 'title') return main
  // An ignore file's comments name the files that it ignores.
  if (main.by === 'comment' && !name.endsWith('ignore')) return Object.assign(main, { names: [...main.names, name] })
  const doubt = best === 'poor' ? 'may be commands or output' : undefined
  return Object.assign(main, { by: 'title' as const, names: [name], doubt })
}

/** What the sentence before or after a block calls it, or a wordy heading that no block has taken yet. */
function byWords(block: Introduced, section: Section, isFresh: boolean, isListed: IsListed): Naming | undefined {
  const { body, language, intro, afterword, opened } = block
  const suits = (name: string): boolean => !isCommands(body, language, name) && suitsFile(language, name) !== false
  const saved = namesIn(afterword ?? '', isListed).filter(suits)
  if (saved.length === 1) return { by: 'mention', names: saved }
  if (opened && !section.isSole && namesIn(`\`${opened}\``, isListed).some(suits))
    return { by: 'mention', names: [opened] }
  const headed = isFresh ? section.names.filter(suits) : []
  const names = [...new Set([...headed, ...namesIn(intro, isListed).filter(suits)])]
  if (names.length === 0 || isShownOnly(block, isFresh ? section.heading : '')) return undefined
  const isFirm = names.length === 1 && (headed.length > 0 || HANDS_OVER.test(intro.slice(-1000)))
  return { by: 'mention', names, doubt: isFirm ? undefined : 'is named only in passing' }
}

function doubtOfSpaces(block: NamedBlock, { heading }: Section, isListed: IsListed): string | undefined {
  const [name = ''] = block.names
  const lines = isListed(name) ? [] : [heading, block.intro, block.afterword ?? '']
  const longer = lines.map((line) => longerName(line, name, line === heading)).find(Boolean)
  return longer && `may be meant for "${longer}"; if so, write file="${longer}" after its opening fence`
}

/** For a block that nothing names. `main` is the one that took the heading's name. */
function byPlace(block: Introduced, { names, isSole, heading }: Section, main: NamedBlock | undefined): Naming {
  const { body, language, intro, fence } = block
  const isAside = isShownOnly(block, isSole ? '' : heading) || isAboutRunning(intro) || isCommands(body, language)
  // More of the same language under one file's heading may be the rest of that file.
  const goesOn = main && main.fence.start < fence.start && language !== '' && main.language === language
  if (goesOn && !isAside) return { by: 'mention', names }
  // Neither code under "Running it" nor a file's heading with no block that fits may pass without a word.
  const isMissed = (isSole && !main) || (isProgram(language) && !isAboutUsing(intro) && !isCommands(body, language))
  return { names: [], isAside: isAside && !isMissed }
}

/** Whether the words above a block make it an example or a program's output. */
function isShownOnly({ intro, language }: Introduced, heading: string): boolean {
  return isAboutUsing(intro) || (/^(?:|text|txt|plaintext)$/.test(language) && isAboutRunning(`${heading} ${intro}`))
}

/** As in `js title="a.js"`, `js:a.js`, `js [a.js]` and `a.js` alone. */
function nameInInfo(fence: Fence, isListed: IsListed): string | undefined {
  const title = ['title', 'filename', 'name', 'path'].map((key) => attributeOf(fence, key)).find(Boolean)
  const words = fence.info.slice(0, 1000).replace(/^[\w+#-]+(?::|\s+|(?=\[))/, '')
  return soleName(asPath(title ?? words.replace(/\s*\{[\d,-]*\}\s*/, '').replace(/^\[(.*)\]$/, '$1')), isListed)
}
