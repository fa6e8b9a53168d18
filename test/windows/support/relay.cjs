// Runs inside Wine. Windows programs cannot use Linux's pipes, and Wine resets the variables that name the home folder.
const { spawnSync } = require('node:child_process')
const fs = require('node:fs')

const [request, answer] = process.argv.slice(2)
const { args, env, ...options } = JSON.parse(fs.readFileSync(request, 'utf8'))
const { status, stdout, stderr } = spawnSync(process.execPath, args, {
  ...options,
  env: { ...process.env, ...env },
  encoding: 'utf8',
})
fs.writeFileSync(answer, JSON.stringify({ status, stdout, stderr }))
