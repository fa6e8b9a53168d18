// Preloaded into the real command. At the nth call of one `fs` function it raises a signal, or an error code.
const fs = require('node:fs')

const { call, nth, fault } = JSON.parse(process.env.FAULT)
const original = fs[call]
let count = 0

fs[call] = (...args) => {
  if (++count === nth) {
    if (!fault.startsWith('SIG')) throw Object.assign(new Error(fault), { code: fault, syscall: call })
    process.kill(process.pid, fault)
  }
  return original(...args)
}
