import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { build, transformSync } from 'esbuild'

const require = createRequire(import.meta.url)
const common = { bundle: true, platform: 'node', target: 'node20.19', logLevel: 'warning' }
const FOLDER = 'dist/command'
/** What a plain `tpl <group>` runs. It all goes into the one file that each start reads. */
const AT_START = ['src/cli/main.ts', 'src/cli/commands/gen.ts']

/**
 * Splits the command at each `import()`, and wraps the pieces as CommonJS, since only that can use V8's code
 * cache on Node 20. src/cli/load-bundle.ts loads them.
 */
export async function buildCommand() {
  const { metafile, outputFiles } = await build({
    ...common,
    entryPoints: ['src/cli/main.ts'],
    outdir: FOLDER,
    format: 'esm',
    splitting: true,
    mainFields: ['module', 'main'],
    metafile: true,
    write: false,
    plugins: [plainDefaultImports, quickJsAsCommonJs],
  })
  const atStart = new Set(
    Object.keys(metafile.outputs).filter((file) => AT_START.includes(metafile.outputs[file].entryPoint)),
  )
  for (const file of atStart) {
    for (const { path: imported, kind, external } of metafile.outputs[file].imports) {
      if (kind === 'import-statement' && !external) atStart.add(imported)
    }
  }
  const pieces = new Map(outputFiles.map(({ path: file, text }) => [`./${path.basename(file)}`, text]))
  const exportsAtStart = new Map(
    [...atStart].map((file) => [`./${path.basename(file)}`, metafile.outputs[file].exports]),
  )
  fs.mkdirSync(FOLDER, { recursive: true })
  writePiece('./main.js', await joinPieces(pieces, exportsAtStart))
  for (const [name, text] of pieces) if (!exportsAtStart.has(name)) writePiece(name, text)
  // It is an ES module, which not every Node of ours can `require`.
  const toml = await build({
    ...common,
    entryPoints: ['toml-eslint-parser'],
    outfile: 'dist/toml.cjs',
    format: 'cjs',
    minify: true,
    metafile: true,
  })
  fs.writeFileSync(`${FOLDER}/licenses.txt`, licensesOf(Object.keys({ ...metafile.inputs, ...toml.metafile.inputs })))

  const banner = { js: '#!/usr/bin/env node' }
  await build({
    ...common,
    entryPoints: ['src/cli/bin.ts'],
    outfile: 'dist/tpl.cjs',
    format: 'cjs',
    banner,
    target: 'node10',
  })
  fs.chmodSync('dist/tpl.cjs', 0o755)
  await build({ ...common, entryPoints: ['scripts/warm-cache.js'], outfile: 'dist/warm-cache.cjs', format: 'cjs' })
  execFileSync(process.execPath, ['dist/warm-cache.cjs'], { stdio: ['ignore', 'ignore', 'inherit'] })
  fs.rmSync('dist/warm-cache.cjs')
}

/** One module in which these pieces call each other directly. It exports what each of them would, by its name. */
async function joinPieces(pieces, exportsOf) {
  const lines = [...exportsOf].map(([name, exports], index) => {
    const members = exports.map((one) => `${one}: piece${index}.${one}`)
    return `import * as piece${index} from '${name}'; pieces['${name}'] = () => ({ ${members} })`
  })
  const fromMemory = {
    name: 'from-memory',
    setup(builder) {
      builder.onResolve({ filter: /^\.\// }, ({ path: name, kind }) =>
        kind === 'dynamic-import' ? { path: name, external: true } : { path: name, namespace: 'piece' },
      )
      builder.onLoad({ filter: /./, namespace: 'piece' }, ({ path: name }) => ({ contents: pieces.get(name) }))
    },
  }
  const stdin = { contents: `export const pieces = {}\n${lines.join('\n')}` }
  const { outputFiles } = await build({ ...common, stdin, format: 'esm', write: false, plugins: [fromMemory] })
  return outputFiles[0].text
}

function writePiece(name, text) {
  const { code } = transformSync(text, {
    format: 'cjs',
    target: common.target,
    minify: !process.env.TPL_DEBUG,
    legalComments: 'none',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.filename': '__filename', 'import.meta.dirname': '__dirname' },
  })
  // The loader reads ASCII, and esbuild escapes all but regular expressions.
  const ascii = code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
  fs.writeFileSync(path.join(FOLDER, name), `(function (module, require, __filename, __dirname) {${ascii}})`)
}

/** For `import fs from 'node:fs'` esbuild would copy each of the module's properties, once for every importer. */
const plainDefaultImports = {
  name: 'plain-default-imports',
  setup(builder) {
    builder.onResolve({ filter: /^node:(fs|os|path|process|vm)$/ }, ({ path: name, importer }) =>
      /node_modules.(?!env-paths)/.test(importer) ? undefined : { path: name, namespace: 'builtin' },
    )
    builder.onLoad({ filter: /./, namespace: 'builtin' }, ({ path: name }) => ({
      contents: `export default process.getBuiltinModule('${name}')`,
    }))
  },
}

/** Its ES module build uses `import.meta` and `import()` in ways that CommonJS cannot. */
const quickJsAsCommonJs = {
  name: 'quickjs-as-commonjs',
  setup: (builder) =>
    builder.onResolve({ filter: /\/emscripten-module$/ }, ({ path: name }) => ({ path: require.resolve(name) })),
}

function licensesOf(inputs) {
  const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []))
  const notices = [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'))
    const file = fs.readdirSync(folder).find((one) => /^licen[cs]e/i.test(one))
    return `${name} (${license})\n\n${file ? fs.readFileSync(path.join(folder, file), 'utf8') : ''}`
  })
  return `This folder, ../quickjs.wasm and ../toml.cjs hold code from these packages.\n\n${notices.join('\n\n')}`
}
