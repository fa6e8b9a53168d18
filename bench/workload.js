import fs from 'node:fs'
import path from 'node:path'

const FILES_PER_FOLDER = 20
const LINES = 20
export const VALUES = { name: 'widget', owner: 'platform' }

/** How each tool writes a value, and a line that is there only if `flag` is set. */
const SYNTAX = {
  tpl: { value: (name) => `<%= ${name} %>`, when: (line, test) => `<% if (${test}) { %>\n${line}<% } %>\n` },
  hygen: { value: (name) => `<%= ${name} %>`, when: (line, test) => `<% if (${test}) { -%>\n${line}<% } -%>\n` },
  plop: { value: (name) => `{{${name}}}`, when: (line) => `{{#if flag}}\n${line}{{/if}}\n` },
  cookiecutter: {
    value: (name) => `{{cookiecutter.${name}}}`,
    when: (line) => `{% if cookiecutter.flag %}${line}{% endif %}`,
  },
  finished: { value: (name) => VALUES[name], when: (line) => line },
}

/**
 * Writes the same N different templates for one tool, in its own syntax and layout. `kind` is plain, logic
 * (the same `if` in each) or unique (an `if` of its own in each, so that no compiled code can be used twice).
 */
export function writeWorkload(folder, tool, count, kind) {
  const write = (file, text) => {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true })
    fs.writeFileSync(path.join(folder, file), text)
  }
  const files = Array.from({ length: count }, (_, index) => {
    const [dir, name] = pathOf(index).split('/')
    return { index, dir, name }
  })
  for (const { index, dir, name } of files) {
    const text = template(index, SYNTAX[tool], kind)
    if (tool === 'tpl') write(`templates/${dir}/${name}.eta`, text)
    if (tool === 'hygen') {
      write(`_templates/bench/new/${dir}/${name}.ejs.t`, `---\nto: out/${dir}/${name}\n---\n${text}`)
    }
    if (tool === 'plop') write(`templates/${dir}/${name}.hbs`, text)
    if (tool === 'cookiecutter') write(`template/{{cookiecutter.dir}}/${dir}/${name}`, text)
    if (tool === 'finished') write(`files/${dir}/${name}`, text)
  }
  if (tool === 'tpl') write('spec.yml', spec(files))
  if (tool === 'plop') write('plopfile.mjs', PLOPFILE)
  if (tool === 'cookiecutter') {
    write('template/cookiecutter.json', JSON.stringify({ dir: 'out', flag: 'yes', ...VALUES }))
  }
  // By default it keeps a record of each run in the home folder.
  if (tool === 'cookiecutter') write('config.yml', 'replay_dir: replay\n')
  if (tool === 'finished') write('copy.cjs', COPY_SCRIPT)
}

export function pathOf(index) {
  return `dir${Math.floor(index / FILES_PER_FOLDER)}/file${index}.ts`
}

function template(index, { value, when }, kind) {
  const lines = Array.from({ length: LINES }, (_, line) =>
    line % 2 === 0
      ? `// Line ${line} of file ${index}, with some text around it.\n`
      : `export const value${index}_${line} = "${value(line % 4 === 1 ? 'name' : 'owner')}"\n`,
  )
  if (kind !== 'plain') lines[LINES / 2] = when(lines[LINES / 2], kind === 'logic' ? 'flag' : `flag || ${index}`)
  return lines.join('')
}

/** One node for each file, which is the most work for tpl; `$from` would need no spec to speak of. */
function spec(files) {
  const nodes = files.map(({ index, dir, name }) => {
    const folder = index % FILES_PER_FOLDER === 0 ? `  ${dir}:\n` : ''
    return `${folder}    ${name}:\n      $content: templates/${dir}/${name}.eta\n`
  })
  return `name: bench\nvars:\n  name:\n  owner:\n  flag: {default: true}\ntree:\n${nodes.join('')}`
}

const PLOPFILE = `export default (plop) => plop.setGenerator('bench', {
  prompts: [],
  actions: [{ type: 'addMany', destination: 'out', base: 'templates', templateFiles: 'templates/**',
    data: ${JSON.stringify({ ...VALUES, flag: true })} }],
})
`

const COPY_SCRIPT = `const fs = require('node:fs')
for (const dir of fs.readdirSync('files')) {
  fs.mkdirSync('out/' + dir, { recursive: true })
  for (const name of fs.readdirSync('files/' + dir)) {
    fs.writeFileSync('out/' + dir + '/' + name, fs.readFileSync('files/' + dir + '/' + name))
  }
}
`
