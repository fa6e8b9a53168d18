// Usage: npm run bench [-- section…], with sections from the list at the end. docs/performance.md has the method.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { clear, digestOf, peakMemory, race, run, TPL } from './measure.js'
import { TPL_ARGS, toolCommands } from './peers.js'
import { timeFleet, timeLargeProjects } from './tracked.js'
import { writeWorkload } from './workload.js'

const KINDS = ['plain', 'logic', 'unique']

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'tpl-bench-'))
const env = { TPL_HOME: path.join(scratch, 'home') }
const ms = (time) => `${Math.round(time).toLocaleString('en')} ms`

function verdict(label, value, bound, unit = 'x') {
  const isMet = bound.least === undefined ? value <= bound.most : value >= bound.least
  const target = bound.least === undefined ? `at most ${bound.most}` : `at least ${bound.least}`
  console.log(
    `  ${label}: ${value.toFixed(unit === 'x' ? 2 : 0)}${unit} (${target}${unit}: ${isMet ? 'met' : 'MISSED'})`,
  )
}

function contender(tool, command, count, kind) {
  const cwd = path.join(scratch, `${tool}-${count}-${kind}`)
  if (!fs.existsSync(cwd)) writeWorkload(cwd, tool, count, kind)
  return { command, cwd, env, before: () => clear(path.join(cwd, 'out')) }
}

/** A user's journal is full, so each of their runs also drops the oldest entry. */
function fillJournal() {
  for (let count = 0; count < 20; count++) {
    run([...TPL, 'my-example', 'a=1', '-d', `journal-${count}`], { cwd: scratch, env })
  }
}

function againstPeers(count, rounds, least) {
  const chosen = ['tpl', 'hygen', ...(process.env.BENCH_PEERS ?? 'plop,cookiecutter,finished').split(',')]
  const commands = Object.entries(toolCommands()).filter(([tool]) => chosen.includes(tool))
  for (const kind of KINDS) {
    const digests = new Set()
    const contenders = commands.map(([tool, command]) => {
      const one = contender(tool, command, count, kind)
      return [tool, { ...one, verify: () => digests.add(digestOf(path.join(one.cwd, 'out'))) }]
    })
    const times = race(Object.fromEntries(contenders), rounds)
    if (digests.size !== 1) throw new Error('the tools wrote different bytes')
    const named = Object.entries(times).map(([tool, time]) => `${tool === 'finished' ? 'floor' : tool} ${ms(time)}`)
    console.log(`${count} files, ${kind}: ${named.join(', ')}`)
    verdict('faster than hygen by', times.hygen / times.tpl, { least })
  }
}

function sameFolder() {
  const { cookiecutter } = toolCommands()
  if (!cookiecutter) throw new Error('this section needs cookiecutter on the PATH')
  const commands = { tpl: [...TPL, './template', '--no-input'], cookiecutter }
  for (const [count, rounds, least] of [
    [10, 21, 2],
    [1000, 7, 5],
  ]) {
    const digests = new Set()
    const contenders = Object.entries(commands).map(([tool, command]) => {
      const one = contender('cookiecutter', command, count, 'logic')
      return [tool, { ...one, verify: () => digests.add(digestOf(path.join(one.cwd, 'out'))) }]
    })
    const times = race(Object.fromEntries(contenders), rounds)
    if (digests.size !== 1) throw new Error('the tools wrote different bytes')
    console.log(`a cookiecutter folder of ${count} files: tpl ${ms(times.tpl)}, cookiecutter ${ms(times.cookiecutter)}`)
    verdict('faster by', times.cookiecutter / times.tpl, { least })
  }
}

function scale() {
  const [small, large] = [10_000, 100_000].map((count) => contender('tpl', [...TPL, ...TPL_ARGS], count, 'plain'))
  const times = race({ small, large }, 3)
  console.log(`10,000 files ${ms(times.small)}, 100,000 files ${ms(times.large)}`)
  verdict('ratio', times.large / times.small, { most: 12 })
}

function memory() {
  console.log('peak memory')
  for (const kind of KINDS) {
    const one = contender('tpl', [], 10_000, kind)
    one.before()
    verdict(`10,000 files, ${kind}`, peakMemory(TPL_ARGS, one), { most: 250 }, ' MB')
  }
  const cwd = fs.mkdtempSync(path.join(scratch, 'copy-'))
  fs.writeFileSync(path.join(cwd, 'spec.yml'), 'tree:\n  big.bin: {$copy: big.bin}\n')
  for (let count = 0; count < 64; count++) fs.appendFileSync(path.join(cwd, 'big.bin'), Buffer.alloc(2 ** 24, count))
  verdict('a 1 GB $copy', peakMemory(['./', '-d', 'out'], { cwd, env }), { most: 150 }, ' MB')
  clear(cwd)
}

function registry() {
  const withGroups = (count) => {
    const home = path.join(scratch, `registry-${count}`)
    for (let index = 0; index < count; index++) {
      fs.cpSync(
        path.join(import.meta.dirname, '../templates/my-example'),
        path.join(home, 'data/groups', `group${index}`),
        { recursive: true },
      )
    }
    return {
      command: [...TPL, 'group0', 'a=1', '-d', 'out'],
      cwd: home,
      env: { TPL_HOME: home },
      before: () => clear(path.join(home, 'out')),
    }
  }
  const [one, many] = [withGroups(1), withGroups(1000)]
  const list = { ...many, command: [...TPL, 'list'] }
  const firstList = { ...list, before: () => fs.rmSync(path.join(many.cwd, 'cache'), { recursive: true, force: true }) }
  fs.writeFileSync(path.join(scratch, 'empty.cjs'), '')
  const times = race(
    { one, many, firstList, list, node: { command: [process.execPath, 'empty.cjs'], cwd: scratch } },
    31,
  )
  console.log(`by name among 1 group ${ms(times.one)}, among 1,000 ${ms(times.many)}`)
  console.log(`list ${ms(times.list)} (${ms(times.firstList)} with an empty cache), bare node ${ms(times.node)}`)
  verdict('1,000 groups against one', times.many / times.one, { most: 1.1 })
  verdict('list against bare node', times.list / times.node, { most: 6 })
}

function parsing() {
  const diagram = (lines) => {
    const file = path.join(scratch, `tree-${lines}.txt`)
    const row = (index) => (index % 20 === 0 ? `├── dir${index}/` : `│   ├── file${index}.ts  # a comment`)
    fs.writeFileSync(file, `.\n${Array.from({ length: lines }, (_, index) => row(index)).join('\n')}\n`)
    return file
  }
  // Timed inside the process, as its start-up would flatter the ratio.
  const timeOf = (file) =>
    Number(run([process.execPath, path.join(import.meta.dirname, 'time-parse.js'), file], {}).stderr)
  const files = [10_000, 100_000].map(diagram)
  const rounds = Array.from({ length: 5 }, () => files.map(timeOf))
  const [small, large] = files.map((_, index) => rounds.map((round) => round[index]).sort((a, b) => a - b)[2])
  console.log(`parsing 10,000 lines ${ms(small)}, 100,000 lines ${ms(large)}`)
  verdict('ratio', large / small, { most: 12 })
}

function injections() {
  for (const rule of ['after: "// m"', 'before: "// m"', 'after: "// m", sorted: true', 'into: "l = ["']) {
    const [small, large] = [1600, 6400].map((count) => {
      const cwd = fs.mkdtempSync(path.join(scratch, 'inject-'))
      const names = Array.from({ length: count }, (_, index) => `n${index}`)
      const edit = `{$each: x in l, $inject: {${rule}}, $content: "add(\${x})"}`
      fs.writeFileSync(
        path.join(cwd, 'spec.yml'),
        `vars: {l: {default: [${names}]}}\ntree: {f.ts: {$edits: [${edit}]}}\n`,
      )
      const before = () => fs.writeFileSync(path.join(cwd, 'f.ts'), 'l = [\n]\n// m\n')
      return { command: [...TPL, './', '-d', '.'], cwd, env, before }
    })
    const times = race({ small, large }, 3)
    console.log(`${rule}: 1,600 injections ${ms(times.small)}, 6,400 ${ms(times.large)}`)
    verdict('ratio', times.large / times.small, { most: 5 })
  }
}

function fleet() {
  for (const { command, one, hundred } of timeFleet(scratch, env)) {
    console.log(`${command} of 1 project ${ms(one)}, of 100 ${ms(hundred)}`)
    verdict('ratio', hundred / one, { most: 20 })
  }
}

function update() {
  for (const { command, small, large, peak } of timeLargeProjects(scratch, env)) {
    console.log(`${command} of 1,000 files ${ms(small)}, of 10,000 ${ms(large)}`)
    verdict('ratio', large / small, { most: 12 })
    verdict('peak memory at 10,000', peak, { most: 250 }, ' MB')
  }
}

const SECTIONS = {
  10: () => againstPeers(10, 21, 2.2),
  1000: () => againstPeers(1000, 7, 3.5),
  10000: () => againstPeers(10_000, 3, 5),
  cookiecutter: sameFolder,
  scale,
  memory,
  registry,
  parsing,
  injections,
  fleet,
  update,
}

try {
  console.log(
    `Node ${process.version}, ${os.type()} ${os.arch()}, ${os.availableParallelism()} x ${os.cpus()[0].model}`,
  )
  fillJournal()
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS)) SECTIONS[name]()
} finally {
  fs.rmSync(scratch, { recursive: true, force: true })
}
