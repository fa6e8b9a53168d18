import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { clear, race, run, TPL } from './measure.js'
import { TPL_ARGS } from './peers.js'
import { writeWorkload } from './workload.js'

const FILES = 30
const CHANGED = 5

/** Times `status` and `update` of one project and of a hundred, whose group is in git and has a new commit. */
export function timeFleet(scratch, env) {
  const cwd = fs.mkdtempSync(path.join(scratch, 'fleet-'))
  const repository = path.join(cwd, 'group')
  const commit = () => {
    const identity = ['-c', 'user.name=bench', '-c', 'user.email=bench@example.org']
    for (const args of [['init'], ['add', '-A'], [...identity, 'commit', '-m', 'change']]) {
      execFileSync('git', args, { cwd: repository, stdio: 'ignore' })
    }
  }
  const file = (index) => `dir0/file${index}.ts`
  writeWorkload(repository, 'tpl', FILES, 'plain')
  commit()
  run([...TPL, `file://${repository}`, ...TPL_ARGS.slice(1), '--track'], { cwd, env })
  for (let index = 0; index < CHANGED; index++) {
    fs.appendFileSync(path.join(repository, 'templates', `${file(index)}.eta`), '// from the group\n')
  }
  commit()
  const edited = path.join(cwd, 'out', file(0))
  fs.writeFileSync(edited, `// from the user\n${fs.readFileSync(edited, 'utf8')}`)

  const fleet = path.join(cwd, 'fleet')
  const contender = (count, command) => ({
    command: [...TPL, command, '--recursive', '-d', 'fleet'],
    cwd,
    env,
    exitCode: command === 'status' ? 1 : 0,
    before() {
      clear(fleet)
      for (let index = 0; index < count; index++)
        fs.cpSync(path.join(cwd, 'out'), path.join(fleet, `p${index}`), { recursive: true })
      execFileSync('sync')
    },
    verify() {
      const text = fs.readFileSync(path.join(fleet, `p${count - 1}`, file(0)), 'utf8')
      if (command === 'update' && !/from the user[\s\S]*from the group/.test(text))
        throw new Error('the update did not merge')
    },
  })
  return ['status', 'update'].map((command) => ({
    command,
    ...race({ one: contender(1, command), hundred: contender(100, command) }, 7),
  }))
}
