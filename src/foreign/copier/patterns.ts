import path from 'node:path'
import { rulesOf } from '../../shared/gitignore.js'
import { normalized } from '../../shared/unicode.js'
import type { Setting } from '../../spec/code.js'
import { str } from '../../template/python.js'
import type { Config } from './config.js'
import type { Context } from './context.js'

type Matcher = (file: string) => boolean

/** What copier.yml says about the paths of the output. */
interface Patterns {
  answersFile: string
  isExcluded: Matcher
  /** Whether something in an excluded folder may be wanted all the same. */
  hasExceptions: boolean
  /** Excluded from updates only. */
  isOnce: Matcher
  isKept: Matcher
}

const USUALLY_EXCLUDED = ['copier.yaml', 'copier.yml', '~*', '*.py[co]', '__pycache__', '.git', '.DS_Store', '.svn']

export function patternsOf(context: Context, setting: Setting): Patterns {
  const { config } = context
  const rendered = (key: string, patterns: string[], operation: string): string[] => {
    const locals = new Map([['_copier_operation', operation]])
    return patterns.map((text) => context.fill(text, config.at(key), setting, { locals }))
  }
  const [onCopy, onUpdate] = ['copy', 'update'].map((one) => rendered('_exclude', exclusionsOf(config), one)) as [
    string[],
    string[],
  ]
  const isExcluded = matcherOf(onCopy)
  const differs = setting.site.occasion === 'update' && String(onCopy) !== String(onUpdate)
  const isExcludedNow = differs ? matcherOf(onUpdate) : isExcluded
  return {
    answersFile: context.answersFile(setting),
    isExcluded: (file) => isExcluded(file) && (!differs || isExcludedNow(file)),
    hasExceptions: [...onCopy, ...onUpdate].some(isSpecial),
    isOnce: (file) => differs && isExcludedNow(file),
    isKept: matcherOf(rendered('_skip_if_exists', config.list('_skip_if_exists').map(str), 'copy')),
  }
}

export function exclusionsOf(config: Config): string[] {
  if (config.items.has('_exclude')) return config.list('_exclude').map(str)
  return /^\.?\/?$/.test(config.text('_subdirectory') ?? '') ? USUALLY_EXCLUDED : []
}

/**
 * Patterns are git's, with two differences. The last one that matches decides, even inside a folder that an earlier one
 * has excluded. And `folder/*` takes nothing below the files of that folder.
 */
export function matcherOf(patterns: string[]): Matcher {
  const lines = patterns.map((pattern) => normalized(pattern.trimEnd())).filter((line) => line && !line.includes('\n'))
  const runs = lines.some(isSpecial) ? lines : lines.length > 0 ? [lines.join('\n')] : []
  const rules = runs.map((line) => {
    const set = rulesOf(line.replace(/^!/, ''))
    const isBelow = (file: string): boolean =>
      line.endsWith('/*') && file.slice(0, -1).includes('/') && set.ignores(path.posix.dirname(file))
    return { excludes: !line.startsWith('!'), matches: (file: string) => set.ignores(file) && !isBelow(file) }
  })
  return (file) => rules.findLast(({ matches }) => matches(normalized(file)))?.excludes === true
}

function isSpecial(pattern: string): boolean {
  return pattern.startsWith('!') || pattern.trimEnd().endsWith('/*')
}
