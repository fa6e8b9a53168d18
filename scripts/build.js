import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { build } from 'esbuild'
import { buildCommand } from './build-command.js'
import { compileSchema } from './compile-schema.js'

const require = createRequire(import.meta.url)

process.chdir(path.join(import.meta.dirname, '..'))
fs.rmSync('dist', { recursive: true, force: true })
compileSchema()
await buildLibrary()
fs.copyFileSync(require.resolve('@jitl/quickjs-wasmfile-release-sync/wasm'), 'dist/quickjs.wasm')
await buildCommand()

async function buildLibrary() {
  await build({
    bundle: true,
    platform: 'node',
    target: 'node20.19',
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
