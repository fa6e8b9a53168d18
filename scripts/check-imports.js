// Holds src/ to the import directions in docs/architecture.md, and refuses import circles.
import fs from 'node:fs'
import path from 'node:path'

const STAGES = [
  'spec',
  'template',
  'edit',
  'notation',
  'foreign',
  'render',
  'output',
  'registry',
  'authoring',
  'update',
]
/** What each folder may import besides itself and shared/. `api` includes src/index.ts. */
const ALLOWED = {
  shared: [],
  spec: [],
  template: ['spec'],
  edit: [],
  notation: ['spec'],
  foreign: ['spec', 'template'],
  render: ['spec', 'template', 'edit'],
  output: ['spec', 'render', 'edit'],
  registry: ['spec', 'foreign'],
  authoring: ['spec', 'template', 'notation', 'render'],
  update: ['spec', 'edit', 'foreign', 'render', 'output', 'registry'],
  api: STAGES,
  cli: [...STAGES, 'api'],
}
const ONLY_IN_CLI = /\bconsole\.|process\.(?:exit|stdout|stderr)\b|process\.exitCode/
/** git runs only through the first of these, which keeps it from starting a stranger's programs. */
const STARTS_PROGRAMS = ['shared/git.ts', 'output/commands.ts', 'output/owners.ts']
const INSIDE_A_LANGUAGE = /^template\/[^/]+\//

const source = process.argv[2] ?? path.join(import.meta.dirname, '../src')
const layerOf = (file) => (file.includes('/') ? file.split('/')[0] : 'api')
const files = fs.readdirSync(source, { recursive: true }).filter((name) => name.endsWith('.ts'))
const faults = []
/** Only imports that are allowed: a circle through a wrong one is reported as that. */
const imports = new Map()

for (const file of files.map((name) => name.replaceAll(path.sep, '/')).sort()) {
  const layer = layerOf(file)
  const text = fs.readFileSync(path.join(source, file), 'utf8')
  imports.set(file, new Set())
  for (const [, target] of text.matchAll(/(?:from |import\(|import )'(\.[^']*)'/g)) {
    const imported = path.posix.join(path.posix.dirname(file), target).replace(/\.js$/, '.ts')
    const isDownstream = [layer, 'shared', ...(ALLOWED[layer] ?? [])].includes(layerOf(imported))
    if (isDownstream && (layer === 'template' || !INSIDE_A_LANGUAGE.test(imported))) imports.get(file).add(imported)
    else faults.push(`${file} may not import ${target}`)
  }
  if (/'(?:node:child_process|cross-spawn)'/.test(text) && !STARTS_PROGRAMS.includes(file)) {
    faults.push(`${file} starts a program, which only ${STARTS_PROGRAMS.join(', ')} may`)
  }
  if (layer !== 'cli' && ONLY_IN_CLI.test(text)) faults.push(`${file} prints or exits, which only cli/ may`)
}

const cleared = new Set()
for (const file of imports.keys()) findCircles([file])

for (const fault of faults) console.error(fault)
process.exitCode = faults.length > 0 ? 1 : 0

/** Imports of types and lazy imports count too, since a reader has to follow them as well. */
function findCircles(chain) {
  const file = chain.at(-1)
  if (cleared.has(file)) return
  for (const next of imports.get(file) ?? []) {
    if (!chain.includes(next)) findCircles([...chain, next])
    else faults.push(`import circle: ${[...chain.slice(chain.indexOf(next)), next].join(' -> ')}`)
  }
  cleared.add(file)
}
