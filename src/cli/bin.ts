import './node-version.js'
import { loadBundle } from './load-bundle.js'

loadBundle(`${__dirname}/command`, require)
  .bundle.main(process.argv.slice(2), { ownsProcess: true })
  .then((exitCode) => {
    // All output is written by now, but for a Windows console's. Leaving at once spares Node's slow clean-up.
    if (process.platform === 'win32') process.exitCode = exitCode
    else process.exit(exitCode)
  })
