import { loadBundle } from './load-bundle.js'

/** Keeps V8 from optimising QuickJS in the background, which exit would have to wait for. */
function tuneEngine(): void {
  require('node:v8').setFlagsFromString('--wasm-tiering-budget=2000000000')
}

loadBundle(__dirname, require)
  .bundle.main(process.argv.slice(2), tuneEngine)
  .then((exitCode) => {
    process.exitCode = exitCode
  })
