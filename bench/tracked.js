import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { clear, peakMemory, race, run, TPL } from './measure.js'
import { TPL_ARGS } from './peers.js'
import { pathOf, writeWorkload } from './workload.js'

/** Times `status` and `update` of one project and of a hundred, each of 30 files. */
export function timeFleet(scratch, env) {
  const project = outdatedProject(scratch, env, { files: 30, changed: 5, edited: 1 })
  return ['status', 'update'].map((command) => {
    const fleetOf = (count) => contender(project, [command, '--recursive', '-d', 'copies'], count)
    return { command, ...race({ one: fleetOf(1), hundred: fleetOf(100) }, 7) }
  })
}

/** Times them for a project of 1,000 files and one of 10,000, with the same shares of changes. */
export function timeLargeProjects(scratch, env) {
  const projects = [1000, 10_000].map((files) =>
    outdatedProject(scratch, env, { files, changed: files / 10, edited: files / 50 }),
  )
  return ['status', 'update'].map((command) => {
    const [small, large] = projects.map((project) => contender(project, [command, '-d', 'copies/p0'], 1))
    const times = race({ small, large }, 3)
    large.before()
    return { command, ...times, peak: peakMemory(large.command.slice(TPL.length), large) }
  })
}

/** A tracked project whose group is in git. A new commit has changed some files, and the user some of those. */
function outdatedProject(scratch, env, { files, changed, edited }) {
  const cwd = fs.mkdtempSync(path.join(scratch, 'tracked-'))
  const repository = path.join(cwd, 'group')
  const commit = () => {
    const config = ['user.name=bench', 'user.email=bench@example.org', 'gc.auto=0'].flatMap((one) => ['-c', one])
    for (const args of [['init'], ['add', '-A'], [...config, 'commit', '-m', 'change']]) {
      execFileSync('git', args, { cwd: repository, stdio: 'ignore' })
    }
  }
  writeWorkload(repository, 'tpl', files, 'plain')
  commit()
  run([...TPL, `file://${repository}`, ...TPL_ARGS.slice(1), '--track'], { cwd, env })
  for (let index = 0; index < changed; index++) {
    fs.appendFileSync(path.join(repository, 'templates', `${pathOf(index)}.eta`), '// from the group\n')
  }
  commit()
  for (let index = 0; index < edited; index++) {
    const file = path.join(cwd, 'out', pathOf(index))
    fs.writeFileSync(file, `// from the user\n${fs.readFileSync(file, 'utf8')}`)
  }
  return { cwd, env }
}

/** Runs a command on fresh copies of the project. */
function contender({ cwd, env }, args, count) {
  const copies = path.join(cwd, 'copies')
  return {
    command: [...TPL, ...args],
    cwd,
    env,
    exitCode: args[0] === 'status' ? 1 : 0,
    before() {
      clear(copies)
      for (let index = 0; index < count; index++)
        fs.cpSync(path.join(cwd, 'out'), path.join(copies, `p${index}`), { recursive: true })
      execFileSync('sync')
    },
    verify() {
      const text = fs.readFileSync(path.join(copies, `p${count - 1}`, pathOf(0)), 'utf8')
      if (args[0] === 'update' && !/from the user[\s\S]*from the group/.test(text))
        throw new Error('the update did not merge')
    },
  }
}
