import { uuidOf } from '../../../shared/moment.js'
import { dumpJson } from '../data/json-write.js'
import { isTruthy } from '../python/compare.js'
import { reserveItems } from '../python/memory.js'
import { type Method, needInt, tableOf, takes } from '../python/signature.js'
import { jsonIndent } from './filters/html.js'
import type { Environment, Filter, Library } from './library.js'
import { drawFrom } from './random.js'
import { slugify } from './slugify.js'

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ'
const PUNCTUATION = '!"#$%&\'()*+,-./:;<=>?@[\\]^_`{|}~'

/** The extensions that cookiecutter always loads. */
export const COOKIECUTTER: Library = {
  filter: tableOf<Filter>({
    jsonify: takes('indent?', (value, indent = 4) => dumpJson(value, { sortKeys: true, indent: jsonIndent(indent) })),
    slugify,
  }),
  globals: tableOf<Method<Environment>>({
    uuid4: takes('', ({ host }) => uuidOf(host.chance.drawHex(), 4)),
    random_ascii_string: takes('length punctuation?', ({ host }, length, hasPunctuation = false) => {
      const characters = LETTERS + (isTruthy(hasPunctuation) ? PUNCTUATION : '')
      const draw = drawFrom(host.chance)
      reserveItems(needInt(length))
      return Array.from({ length: needInt(length) }, () => characters[Number(draw(BigInt(characters.length)))]).join('')
    }),
  }),
}
