import { loadBundle } from './load-bundle.js'

/** Keeps V8 from optimising QuickJS in the background, which exit would have to wait for. */
function tuneEngine(): void {
  require('node:v8').setFlagsFromString('--no-wasm-dynamic-tiering --no-wasm-tier-up')
}

loadBundle(`${__dirname}/command`, require)
  .bundle.main(process.argv.slice(2), tuneEngine)
  .then((exitCode) => {
    // All output is written by now, but for a Windows console's. Leaving at once spares Node's slow clean-up.
    if (process.platform === 'win32') process.exitCode = exitCode
    else process.exit(exitCode)
  })
