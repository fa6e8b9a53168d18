// Runs the common commands once, so that V8 has compiled their code, and saves that as the code cache.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { loadBundle } from '../src/cli/load-bundle.ts'

async function warmCache() {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'tpl-build-'))
  const { bundle, saveCaches } = loadBundle(path.join(__dirname, 'command'), require)
  process.env.TPL_HOME = scratch
  process.env.TPL_PATH = ''
  try {
    for (const args of [
      ['builtin/my-example', 'a=10', '-d', path.join(scratch, 'plain')],
      ['builtin/ts-package', 'name=demo', '-d', path.join(scratch, 'logic')],
      ['create', 'app/\n├── src/\n│   └── main.py\n└── README.md', '-d', path.join(scratch, 'tree')],
      ['list', '--registry', 'builtin'],
    ]) {
      if ((await bundle.main(args)) !== 0) throw new Error(`tpl ${args.join(' ')} failed`)
      // Each file is saved after its first use, which keeps the cache that every start reads small.
      saveCaches()
    }
  } finally {
    fs.rmSync(scratch, { recursive: true })
  }
}

warmCache()
