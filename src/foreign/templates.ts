import { isUtf8 } from 'node:buffer'
import { type Source, type Spot, TplError } from '../shared/errors.js'
import { MAX_INPUT_BYTES } from '../shared/limits.js'
import { search } from '../shared/search.js'
import { spotsIn } from '../shared/spots.js'
import { readLimited } from '../shared/text.js'
import type { Setting } from '../spec/code.js'
import { textsIn } from '../spec/value.js'
import { type Host, type Parsed, parse, render, runningAt, type Syntax, startsOf } from '../template/python.js'
import type { Entry, TemplateFolder } from './folder.js'

/** The names that a template can read, and who hears of what it does. */
export type View = Pick<Host, 'lookup' | 'names' | 'onRead' | 'onYield' | 'mark'> & { onEnd?: () => void }

/** The Jinja of one template: its settings, and the folders that its includes are looked for in. */
export class Templates {
  private readonly parsedTexts = new Map<string, Parsed>()
  private readonly included = new Map<string, Parsed>()
  private readonly openers: string[]

  constructor(
    readonly folder: TemplateFolder,
    readonly syntax: Syntax,
    private readonly searched: string[],
  ) {
    this.openers = startsOf(syntax).filter((one) => one !== undefined)
  }

  hasTags(text: string): boolean {
    return this.openers.some((opener) => text.includes(opener))
  }

  /** Renders a piece of the spec or, with an entry for its place, a name. */
  fill(text: string, place: Spot | Entry | undefined, view: View, setting: Setting): string {
    if (!this.hasTags(text) && !/[\r\n]/.test(text)) return text
    return this.run(this.parseText(text, place), view, { ...setting, maxLength: MAX_INPUT_BYTES })
  }

  fillFile(source: Source, view: View, setting: Setting): string {
    setting.watch(() => ({ source, offset: 0 }))
    setting.onFile(source.file)
    return this.run(this.parseFile(source), view, setting)
  }

  parseText(text: string, place: Spot | Entry | undefined): Parsed {
    const at = place && 'source' in place ? place : undefined
    const file = (place && ('source' in place ? place.source.file : place.file)) ?? ''
    const key = `${file}\0${at?.offset}\0${text}`
    const parsed = this.parsedTexts.get(key) ?? parse({ file, text }, this.syntax, at && spotsIn(text, at))
    this.parsedTexts.set(key, parsed)
    return parsed
  }

  parseFile(source: Source): Parsed {
    return parse(source, this.syntax)
  }

  /** As Python reads it: a byte-order mark is part of the text. */
  read(entry: Entry, bytes = readLimited(this.folder.readable(entry))): Source {
    const source = { file: entry.file, text: bytes.toString() }
    if (isUtf8(bytes)) return source
    throw new TplError('encoding', `${entry.path} is a template, but is not UTF-8 text`, {
      at: { source, offset: source.text.indexOf('\ufffd') },
      hint: 'save it as UTF-8',
    })
  }

  private run(parsed: Parsed, view: View, setting: Setting): string {
    const { chance, maxLength, hasReadSecret, secrets, values } = setting
    setting.watch(runningAt)
    const load: Host['load'] = (name, at) => this.include(name, at, setting)
    let text: string
    try {
      text = render(parsed, { ...view, load, chance, maxLength, hasReadSecret })
    } finally {
      view.onEnd?.()
    }
    // A secret may have come with a whole mapping, which nobody saw it read from.
    const shows = (name: string): boolean =>
      textsIn(values.get(name) ?? '').some((one) => one && search(text, one) >= 0)
    if (secrets.size > 0 && !hasReadSecret() && view.onRead && [...secrets].some(shows)) setting.onSecret()
    return text
  }

  private include(name: string, at: Spot | undefined, setting: Setting): Parsed | undefined {
    if (name.split(/[\\/]/).includes('..')) {
      const hint = 'an include is named from the top of the template, with no ".."'
      throw new TplError('unsafe-path', `"${name}" cannot be included`, { at, hint })
    }
    for (const folder of this.searched) {
      const entry = this.folder.find(`${folder}/${name}`)
      if (entry?.type !== 'file') continue
      setting.onFile(entry.file)
      const parsed = this.included.get(entry.file) ?? this.parseFile(this.read(entry))
      this.included.set(entry.file, parsed)
      return parsed
    }
    return undefined
  }
}
