import path from 'node:path'
import picomatch from 'picomatch'
import { type Source, type Spot, TplError } from '../../shared/errors.js'
import { MAX_DEPTH, MAX_INPUT_BYTES, overLimit } from '../../shared/limits.js'
import { boundedMatcher, RISKY_GLOB } from '../../shared/patterns.js'
import { compareVersions, parseVersion } from '../../shared/pep440.js'
import { readText } from '../../shared/text.js'
import { withYamlLineEnds } from '../../spec/yaml/parse.js'
import { Dict, isTruthy, type PyValue, parseYamlDocuments, repr, spotOfKey, str } from '../../template/python.js'
import type { Entry, TemplateFolder } from '../folder.js'

export interface Item {
  value: PyValue
  at: Spot
}

/** Each document adds to these. Of any other key, the last counts. */
const GATHERED = ['_exclude', '_jinja_extensions', '_secret_questions', '_skip_if_exists']
const NEXT_MAJOR = '10'
const MOST_INCLUDES = 1000

/** What copier.yml and the files that it includes hold. */
export class Config {
  readonly items = new Map<string, Item>()
  readonly included: Source[] = []

  constructor(
    private readonly folder: TemplateFolder,
    readonly spec: Source,
  ) {
    for (const document of this.documentsIn(spec, [])) {
      if (!(document instanceof Dict)) {
        throw new TplError('invalid-spec', `copier.yml must hold mappings, not ${repr(document).slice(0, 40)}`, {
          at: { source: spec, offset: 0 },
          hint: 'write a question or a setting a key',
        })
      }
      for (const [key, value] of document.entries()) this.add(str(key), value, spotOfKey(document, str(key)))
    }
    this.refuseNewer()
  }

  get(key: string): PyValue | undefined {
    return this.items.get(key)?.value ?? undefined
  }

  at(key: string): Spot | undefined {
    return this.items.get(key)?.at
  }

  text(key: string): string | undefined {
    const value = this.get(key)
    return value === undefined ? undefined : str(value)
  }

  list(key: string): PyValue[] {
    const value = this.get(key) ?? []
    if (Array.isArray(value)) return value
    throw new TplError('invalid-spec', `${key} must be a list`, { at: this.at(key), hint: 'start each item with "- "' })
  }

  /** All that its author wrote. */
  get wholeText(): string {
    return [this.spec, ...this.included].map(({ text }) => text).join('\n')
  }

  private add(key: string, value: PyValue, at: Spot = { source: this.spec, offset: 0 }): void {
    const earlier = GATHERED.includes(key) && this.get(key)
    this.items.set(key, { value: Array.isArray(earlier) && Array.isArray(value) ? [...earlier, ...value] : value, at })
  }

  private documentsIn(source: Source, chain: string[]): PyValue[] {
    const include = (pattern: string, at: Spot): PyValue =>
      this.matching(pattern, at).flatMap((entry) => {
        const file = this.folder.readable(entry)
        if (this.included.length >= MOST_INCLUDES) {
          const hint = 'include fewer files, and each of them once'
          throw new TplError('invalid-spec', `copier.yml has over ${MOST_INCLUDES} includes`, { at, hint })
        }
        if (chain.includes(file)) {
          throw new TplError('invalid-spec', `${entry.path} includes itself`, { at, hint: 'take that !include out' })
        }
        const inner = { file, text: readText(file).text }
        this.included.push(inner)
        if (chain.length >= MAX_DEPTH) throw overLimit('depth', { at })
        if (this.included.reduce((sum, { text }) => sum + text.length, 0) > MAX_INPUT_BYTES)
          throw overLimit('size', { at })
        return this.documentsIn(inner, [...chain, file])
      })
    const documents = parseYamlDocuments(withYamlLineEnds(source), { include })
    return flattened(documents.filter(isTruthy))
  }

  /** As in copier, a pattern that matches nothing includes nothing. */
  private matching(pattern: string, at: Spot): Entry[] {
    const { folder } = this
    try {
      const isMatch = boundedMatcher<boolean>([pattern], RISKY_GLOB, () =>
        picomatch(path.posix.normalize(pattern), { dot: true, nobrace: true, noextglob: true }),
      )
      const { base, isGlob } = picomatch.scan(pattern)
      const start = folder.find(isGlob ? base : pattern)
      const depth = pattern.includes('**') ? Infinity : pattern.split('/').length
      const below = (entry: Entry): Entry[] =>
        entry.type === 'file' ? [entry] : entry.path.split('/').length > depth ? [] : folder.list(entry).flatMap(below)
      return start ? below(start).filter((entry) => entry === start || isMatch(entry.path)) : []
    } catch (error) {
      throw error instanceof TplError && !error.file
        ? new TplError(error.code, error.message, { at, hint: error.hint })
        : error
    }
  }

  private refuseNewer(): void {
    const [needed, next] = [this.text('_min_copier_version') ?? '', NEXT_MAJOR].map(parseVersion)
    if (!needed || !next || compareVersions(needed, next) < 0) return
    throw new TplError('invalid-spec', `the template needs copier ${needed.text}, and tpl follows copier 9`, {
      at: this.at('_min_copier_version'),
      hint: 'take an earlier version of the template, or run it with copier',
    })
  }
}

function flattened(values: PyValue[]): PyValue[] {
  return values.flatMap((value) => (Array.isArray(value) ? flattened(value) : [value]))
}
