import { expect } from 'vitest'
import { TplError } from '../../../src/shared/errors.ts'
import { MAX_TEMPLATE_BYTES } from '../../../src/shared/limits.ts'
import { withMemoryLimit } from '../../../src/shared/memory.ts'
import { Chance } from '../../../src/shared/moment.ts'
import { parse } from '../../../src/template/jinja/parse.ts'
import { fromValue } from '../../../src/template/jinja/python/convert.ts'
import { render } from '../../../src/template/jinja/render.ts'
import { DEFAULT_SYNTAX } from '../../../src/template/jinja/syntax/syntax.ts'

export const SYNTAX = {
  ...DEFAULT_SYNTAX,
  keepTrailingNewline: true,
  undefined: 'strict',
  tags: new Set(['do', 'loopcontrols', 'now', 'yield']),
  libraries: ['cookiecutter', 'ansible'],
}

export function rendered(text, { syntax, vars = {}, files = {}, host, seed = 'seed' } = {}) {
  const settings = { ...SYNTAX, ...syntax }
  const values = fromValue(vars)
  const fullHost = {
    lookup: (name) => values.get(name),
    names: () => values.keys(),
    load: (file) => (Object.hasOwn(files, file) ? parse({ file, text: files[file] }, settings) : undefined),
    chance: new Chance({ clock: '2024-02-29T13:04:05+02:00', seed }, 'main.txt'),
    maxLength: MAX_TEMPLATE_BYTES,
    hasReadSecret: () => false,
    ...host,
  }
  return withMemoryLimit(() => render(parse({ file: 'main.txt', text }, settings), fullHost))
}

export function thrownBy(task) {
  try {
    task()
  } catch (error) {
    return error
  }
  return expect.unreachable('there was no error')
}

/** The error of a template, which must have a place and a hint. */
export function failure(text, options) {
  const error = thrownBy(() => rendered(text, options))
  expect(error).toBeInstanceOf(TplError)
  expect(error).toMatchObject({ file: expect.any(String), line: expect.any(Number), hint: expect.stringMatching(/\w/) })
  return error
}
