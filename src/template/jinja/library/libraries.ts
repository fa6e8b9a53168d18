import { suggest } from '../../../shared/suggest.js'
import { reserveCall } from '../python/costs.js'
import { PyFunction } from '../python/objects/host-objects.js'
import { tableOf } from '../python/signature.js'
import type { LibraryName } from '../syntax/syntax.js'
import { ANSIBLE } from './ansible/ansible.js'
import { COOKIECUTTER } from './cookiecutter.js'
import { HTML_FILTERS } from './filters/html.js'
import { NUMBER_FILTERS } from './filters/numbers.js'
import { SELECTING_FILTERS } from './filters/selecting.js'
import { SEQUENCE_FILTERS } from './filters/sequences.js'
import { TEXT_FILTERS } from './filters/text.js'
import { GLOBALS } from './globals.js'
import type { Environment, Filter, Library } from './library.js'
import { TESTS } from './tests.js'

type Kind = 'filter' | 'test'

const JINJA: Library = {
  filter: tableOf({ ...TEXT_FILTERS, ...HTML_FILTERS, ...NUMBER_FILTERS, ...SEQUENCE_FILTERS, ...SELECTING_FILTERS }),
  test: TESTS,
  globals: GLOBALS,
}
const EXTRAS: Record<LibraryName, Library> = {
  cookiecutter: COOKIECUTTER,
  ansible: ANSIBLE,
}

export function findUsable(extras: LibraryName[], kind: Kind, name: string): Filter | undefined {
  const found = JINJA[kind]?.get(name) ?? extras.map((extra) => EXTRAS[extra][kind]?.get(name)).find(Boolean)
  if (!found || kind === 'test') return found
  return (value, args, kwargs, environment) => {
    reserveCall(name, value, args, kwargs)
    return found(value, args, kwargs, environment)
  }
}

export function unknownUse(extras: LibraryName[], kind: Kind, name: string): { message: string; hint: string } {
  const known = librariesOf(extras).flatMap((library) => [...(library[kind]?.keys() ?? [])])
  const hint = suggest(name, known, 'if a Python extension defines it, run this template with its own tool')
  return { message: `unknown ${kind} "${name}"`, hint }
}

export function findGlobal(environment: Environment, name: string): PyFunction | undefined {
  const found = librariesOf(environment.syntax.libraries)
    .map(({ globals }) => globals?.get(name))
    .find(Boolean)
  return found && new PyFunction(name, (args, kwargs) => found(environment, args, kwargs))
}

function librariesOf(extras: LibraryName[]): Library[] {
  return [JINJA, ...extras.map((extra) => EXTRAS[extra])]
}
