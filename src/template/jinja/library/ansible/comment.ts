import { suggest } from '../../../../shared/suggest.js'
import { strip } from '../../python/characters.js'
import { fail } from '../../python/fault.js'
import { repeatText } from '../../python/memory.js'
import { replace } from '../../python/methods/string-search.js'
import { needInt, needText, tableOf } from '../../python/signature.js'
import type { Kwargs, PyValue } from '../../python/values.js'

const STYLES = tableOf<{ beginning?: string; decoration: string; end?: string }>({
  plain: { decoration: '# ' },
  erlang: { decoration: '% ' },
  c: { decoration: '// ' },
  cblock: { beginning: '/*', decoration: ' * ', end: ' */' },
  xml: { beginning: '<!--', decoration: ' - ', end: '-->' },
})

/** Turns a text into a comment, with an empty comment line above and below. */
export function comment(value: PyValue, [given]: PyValue[], kwargs: Kwargs): string {
  const name = needText(given ?? kwargs.get('style') ?? 'plain')
  const style =
    STYLES.get(name) ?? fail('unknown style of comment', { quote: name, hint: suggest(name, STYLES.keys()) })
  const option = (key: string, usual = ''): string => needText(kwargs.get(key) ?? usual)
  const times = (key: string, text: string): string => repeatText(text, needInt(kwargs.get(key) ?? 1))
  const newline = option('newline', '\n')
  const decoration = option('decoration', style.decoration)
  const beginning = option('beginning', style.beginning)
  const end = option('end', style.end)
  const bare = strip(decoration, 'end')
  const prefix = option('prefix', bare)
  const decorated = decoration + replace(needText(value), newline, newline + decoration, -1)
  return [
    beginning && beginning + newline,
    prefix && times('prefix_count', prefix === newline ? newline : prefix + newline),
    replace(decorated, decoration + newline, bare + newline, -1),
    times('postfix_count', newline + option('postfix', bare)),
    end && newline + end,
  ].join('')
}
