import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import Ajv from 'ajv'
import standaloneCode from 'ajv/dist/standalone/index.js'
import { build } from 'esbuild'

const require = createRequire(import.meta.url)
const common = { bundle: true, platform: 'node', target: 'node20.19', logLevel: 'warning' }

/** Its ES module build finds the WebAssembly file in a way that a CommonJS bundle cannot follow. */
const quickJsAsCommonJs = {
  name: 'quickjs-as-commonjs',
  setup: (builder) =>
    builder.onResolve({ filter: /\/emscripten-module$/ }, ({ path: name }) => ({ path: require.resolve(name) })),
}

process.chdir(path.join(import.meta.dirname, '..'))
fs.rmSync('dist', { recursive: true, force: true })
compileSchema()
await buildLibrary()
await buildCommand()

/** Compiling the schema at each start would cost more than the whole rest of a small run. */
function compileSchema() {
  const ajv = new Ajv({
    allErrors: true,
    allowUnionTypes: true,
    verbose: true,
    ownProperties: true,
    code: { source: true, esm: true },
  })
  const validate = ajv.compile(JSON.parse(fs.readFileSync('schemas/spec.schema.json', 'utf8')))
  fs.writeFileSync('src/spec/schema-validator.js', standaloneCode(ajv, validate))
}

async function buildLibrary() {
  await build({
    ...common,
    entryPoints: ['src/index.ts'],
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    format: 'esm',
    splitting: true,
    packages: 'external',
  })
  const typescript = path.dirname(require.resolve('typescript/package.json'))
  execFileSync(process.execPath, [path.join(typescript, 'bin/tsc')], { stdio: 'inherit' })
}

/** One CommonJS file, as only that can use V8's code cache on Node 20. Its `import()`s still run on demand. */
async function buildCommand() {
  const { metafile } = await build({
    ...common,
    entryPoints: ['src/cli/main.ts'],
    outfile: 'dist/cli.cjs',
    format: 'cjs',
    mainFields: ['module', 'main'],
    minify: true,
    metafile: true,
    legalComments: 'none',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': '__bundleUrl' },
    banner: { js: 'const __bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
    plugins: [quickJsAsCommonJs],
  })
  fs.writeFileSync('dist/cli.cjs', toAscii(fs.readFileSync('dist/cli.cjs', 'utf8')))
  fs.copyFileSync(require.resolve('@jitl/quickjs-wasmfile-release-sync/wasm'), 'dist/emscripten-module.wasm')
  await build({
    ...common,
    entryPoints: ['src/cli/bin.ts'],
    outfile: 'dist/tpl.cjs',
    format: 'cjs',
    banner: { js: '#!/usr/bin/env node' },
  })
  fs.chmodSync('dist/tpl.cjs', 0o755)
  fs.writeFileSync('dist/licenses.txt', licensesOf(Object.keys(metafile.inputs)))
  await build({ ...common, entryPoints: ['scripts/warm-cache.js'], outfile: 'dist/warm-cache.cjs', format: 'cjs' })
  execFileSync(process.execPath, ['dist/warm-cache.cjs'], { stdio: ['ignore', 'ignore', 'inherit'] })
  fs.rmSync('dist/warm-cache.cjs')
}

/** The launcher reads the bundle as ASCII, and esbuild escapes all but regular expressions. */
function toAscii(code) {
  return code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

function licensesOf(inputs) {
  const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []))
  const notices = [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'))
    const file = fs.readdirSync(folder).find((one) => /^licen[cs]e/i.test(one))
    return `${name} (${license})\n\n${file ? fs.readFileSync(path.join(folder, file), 'utf8') : ''}`
  })
  return `cli.cjs holds code from these packages.\n\n${notices.join('\n\n')}`
}
