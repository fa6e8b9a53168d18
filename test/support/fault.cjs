// Preloaded into the real command. At the nth call of some `fs` functions it raises a signal, or an error code.
const fs = require('node:fs')

const { call, nth, fault } = JSON.parse(process.env.FAULT)
let count = 0

for (const name of [call].flat()) {
  const original = fs[name]
  fs[name] = (...args) => {
    if (++count === nth) {
      if (!fault.startsWith('SIG')) throw Object.assign(new Error(fault), { code: fault, syscall: name })
      process.kill(process.pid, fault)
    }
    return original(...args)
  }
}
