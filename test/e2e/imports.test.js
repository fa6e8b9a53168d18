import { spawnSync } from 'node:child_process'
import path from 'node:path'
import { expect, test } from 'vitest'
import { ROOT, write } from '../support/index.js'

function checkImports() {
  const { status, stderr } = spawnSync(process.execPath, [path.join(ROOT, 'scripts/check-imports.js'), 'src'], {
    encoding: 'utf8',
  })
  return [status, stderr.trim().split('\n').sort()]
}

test('the import check finds a wrong direction, and printing outside the command', () => {
  write(
    { 'spec/a.ts': "import { b } from '../render/b.js'\n", 'render/b.ts': "import '../spec/a.js'\nconsole.log()\n" },
    'src',
  )
  expect(checkImports()).toEqual([
    1,
    ['render/b.ts prints or exits, which only cli/ may', 'spec/a.ts may not import ../render/b.js'],
  ])
})

test('it finds a program that is started past the module for git', () => {
  write({ 'spec/a.ts': "import { spawn } from 'node:child_process'\n" }, 'src')
  expect(checkImports()).toEqual([1, [expect.stringContaining('spec/a.ts starts a program')]])
})

test('it finds a circle, through types and lazy imports too, and a look inside a template language', () => {
  write(
    {
      'cli/a.ts': "import type { B } from './b.js'\nimport '../template/eta/eta.js'\n",
      'cli/b.ts': "export const load = () => import('./c.js')\n",
      'cli/c.ts': "import { a } from './a.js'\n",
    },
    'src',
  )
  expect(checkImports()).toEqual([
    1,
    ['cli/a.ts may not import ../template/eta/eta.js', 'import circle: cli/a.ts -> cli/b.ts -> cli/c.ts -> cli/a.ts'],
  ])
})
