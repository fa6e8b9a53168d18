// Holds src/ to the import directions in docs/architecture.md.
import fs from 'node:fs'
import path from 'node:path'

const LAYERS = ['spec', 'notation', 'render', 'output', 'registry', 'authoring', 'update']
/** What each folder may import besides itself and shared/. `api` is the files at the top of src/. */
const ALLOWED = {
  shared: [],
  spec: [],
  notation: ['spec'],
  render: ['spec'],
  output: ['spec', 'render'],
  registry: ['spec'],
  authoring: ['spec', 'notation', 'render'],
  update: ['spec', 'render', 'output', 'registry'],
  api: LAYERS,
  cli: [...LAYERS, 'api'],
}
const ONLY_IN_CLI = /\bconsole\.|process\.(?:exit|stdout|stderr)\b|process\.exitCode/

const source = process.argv[2] ?? path.join(import.meta.dirname, '../src')
const layerOf = (file) => (file.includes(path.sep) ? file.split(path.sep)[0] : 'api')
const faults = []

for (const file of fs.readdirSync(source, { recursive: true }).filter((name) => name.endsWith('.ts'))) {
  const layer = layerOf(file)
  const text = fs.readFileSync(path.join(source, file), 'utf8')
  for (const [, target] of text.matchAll(/(?:from |import\(|import )'(\.[^']*)'/g)) {
    const imported = layerOf(path.join(path.dirname(file), target))
    if (![layer, 'shared', ...(ALLOWED[layer] ?? [])].includes(imported)) {
      faults.push(`${file} may not import ${target}`)
    }
  }
  if (layer !== 'cli' && ONLY_IN_CLI.test(text)) faults.push(`${file} prints or exits, which only cli/ may`)
}

for (const fault of faults) console.error(fault)
process.exitCode = faults.length > 0 ? 1 : 0
