import { spawnSync } from 'node:child_process'
import path from 'node:path'
import { expect, test } from 'vitest'
import { ROOT, write } from '../support/index.js'

test('the import check finds a wrong direction, and printing outside the command', () => {
  write(
    { 'spec/a.ts': "import { b } from '../render/b.js'\n", 'render/b.ts': "import '../spec/a.js'\nconsole.log()\n" },
    'src',
  )
  const { status, stderr } = spawnSync(process.execPath, [path.join(ROOT, 'scripts/check-imports.js'), 'src'], {
    encoding: 'utf8',
  })
  expect([status, stderr.trim().split('\n').sort()]).toEqual([
    1,
    ['render/b.ts prints or exits, which only cli/ may', 'spec/a.ts may not import ../render/b.js'],
  ])
})
