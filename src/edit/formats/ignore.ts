import { dataOfBlock, type Format, type Place, rootBlock } from './format.js'
import { linesOf } from './lines.js'

/** `.gitignore` and its kin: a set of patterns, until a `!` pattern gives their order a meaning. */
export const ignoreFormat: Format = {
  name: 'ignore file',
  outline(text) {
    const places = linesOf(text)
      .filter((line) => line.text !== '' && !line.text.startsWith('#'))
      .map(({ text: pattern, start, end }): Place => {
        const league = pattern.startsWith('!') ? 'kept' : 'ignored'
        return { key: pattern, league, start, valueStart: start, end, value: pattern }
      })
    const set = rootBlock(text, 'set', places)
    const isOrdered = places.some(({ league }) => league === 'kept')
    return { root: isOrdered ? { ...set, kind: 'list' } : set, data: dataOfBlock(set) }
  },
}
