import fs from 'node:fs'
import { generate } from '../../src/index.js'
import { tree, write } from '../support/index.js'

/** Writes a cookiecutter template `t`, in place of any earlier one. `files` go into its project folder, and `more` beside that. */
export function cookiecutter(config, files = {}, more = {}) {
  fs.rmSync('t/{{cookiecutter.p}}', { recursive: true, force: true })
  const json = typeof config === 'string' ? config : JSON.stringify({ p: 'p', ...config })
  write({ 'cookiecutter.json': json, '{{cookiecutter.p}}/': '', ...more }, 't')
  write(files, 't/{{cookiecutter.p}}')
  return './t'
}

/** Writes a copier template `t`, in place of any earlier one but for its history. */
export function copier(config, files = {}) {
  for (const name of fs.existsSync('t') ? fs.readdirSync('t') : [])
    if (name !== '.git') fs.rmSync(`t/${name}`, { recursive: true })
  write({ 'copier.yml': config, ...files }, 't')
  return './t'
}

export const ANSWERS = { '{{ _copier_conf.answers_file }}.jinja': '{{ _copier_answers | to_nice_yaml }}' }

/** The files that a template gives, without folders. */
export async function made(source, values = {}, folder = 'out') {
  fs.rmSync('out', { recursive: true, force: true })
  await generate(source, { values, dir: 'out' })
  return filesIn(folder)
}

export function filesIn(folder) {
  return Object.fromEntries(
    Object.entries(tree(folder, { skip: ['.tpl', '.git'] })).filter(([name]) => !name.endsWith('/')),
  )
}

export const script = (lines) => `#!/bin/sh\nset -e\n${lines}\n`
