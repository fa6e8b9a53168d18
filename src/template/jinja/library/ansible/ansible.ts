import { IS_WINDOWS } from '../../../../shared/disk.js'
import { isTruthy } from '../../python/compare.js'
import { refuse } from '../../python/fault.js'
import { numberOf, readFloat } from '../../python/numbers.js'
import { joinPaths } from '../../python/objects/pure-path.js'
import { type Method, needNumber, needText, tableOf, takes, wrongType } from '../../python/signature.js'
import { SECOND, UTC } from '../../python/time/date-time.js'
import { strftime } from '../../python/time/strftime.js'
import { strptime } from '../../python/time/strptime.js'
import { type PyValue, textOf, typeName, Undefined } from '../../python/values.js'
import { type Environment, type Filter, inEnvironment, type Library } from '../library.js'
import { instantOf, localZone, timeIn } from '../now.js'
import { CHANCE_FILTERS } from './chance.js'
import { COLLECTION_FILTERS } from './collections.js'
import { comment } from './comment.js'
import { ENCODING_FILTERS } from './encodings.js'
import { FORMAT_FILTERS } from './formats.js'
import { PATH_FILTERS } from './paths.js'
import { REGEX_FILTERS } from './regexes.js'

/** What copier offers: the filters of jinja2-ansible-filters as Ansible's manual describes them, and three globals. */
export const ANSIBLE: Library = {
  filter: tableOf<Filter>({
    ...CHANCE_FILTERS,
    ...COLLECTION_FILTERS,
    ...ENCODING_FILTERS,
    ...FORMAT_FILTERS,
    ...PATH_FILTERS,
    ...REGEX_FILTERS,
    comment,
    bool: takes('', toBool),
    type_debug: takes('', typeName),
    mandatory: takes('msg?', (value) => (value instanceof Undefined ? value.fail() : value)),
    ternary: takes('true_val false_val none_val?', (value, yes, no, none = null) => {
      if (value === null && none !== null) return none
      return isTruthy(value) ? yes : no
    }),
    to_datetime: takes('format?', (text, format = '%Y-%m-%d %H:%M:%S') => strptime(needText(text), needText(format))),
    strftime: inEnvironment(({ host: { chance } }) =>
      takes('second?', (format, second = null) => {
        const instant = second === null ? instantOf(chance.moment) : BigInt(Math.floor(secondsOf(second))) * SECOND
        // It is that of Python's `time` module, which has no %f.
        const layout = needText(format).replace(/%./gs, (found) => (found === '%f' ? '%%f' : found))
        return strftime(timeIn(localZone(chance.moment), instant), layout)
      }),
    ),
  }),
  globals: tableOf<Method<Environment>>({
    now: takes('', ({ host }) => timeIn(UTC, instantOf(host.chance.moment))),
    make_secret: takes('', ({ host }) => Array.from({ length: 4 }, () => host.chance.drawHex()).join('')),
    pathjoin: (_, parts, kwargs) => {
      const mode = kwargs.get('mode') ?? 'posix'
      const path = joinPaths(parts).str()
      if (mode === 'posix' || (mode === 'native' && !IS_WINDOWS)) return path
      const isPlain = (mode === 'windows' || mode === 'native') && !/[:\\]|^\/\//.test(path)
      return isPlain ? path.replaceAll('/', '\\') : refuse('this mode or Windows path', "use mode='posix'")
    },
  }),
}

function toBool(value: PyValue): PyValue {
  if (value === null) return null
  if (value instanceof Undefined) return value.unlessStrict(false)
  return ['yes', 'on', 'true', '1'].includes(textOf(value)?.toLowerCase() ?? '') || numberOf(value) === 1
}

function secondsOf(value: PyValue): number {
  const seconds = typeof value === 'string' ? readFloat(value) : needNumber(value)
  return seconds !== undefined && Number.isFinite(seconds) ? seconds : wrongType('a number of seconds', value)
}
