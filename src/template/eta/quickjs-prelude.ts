/**
 * Runs once inside QuickJS and gives the function that runs one template. All templates share one context,
 * as a new one for each is slow, so every object that two of them could both reach is frozen here.
 * `host(name, json)` is the only way out, and carries only JSON.
 */
export const PRELUDE = `(host, helperNames) => {
  const { create, defineProperty, freeze, getOwnPropertyDescriptor, getPrototypeOf } = Object
  const { parse, stringify } = JSON
  const evaluate = eval
  const ask = (name, args) => parse(host(name, stringify(args.map((argument) => ({ argument })))))

  const helpers = create(null)
  for (const name of parse(helperNames)) helpers[name] = (...args) => ask(name, args)
  const fact = (name) => ({ get: () => ask('#here', [name]), enumerable: true })
  helpers.here = create(null, { folder: fact('folder'), user: fact('user'), email: fact('email') })
  helpers.here.dirs = (folder) => ask('#here', ['dirs', folder])

  // QuickJS has no locales, and would give its one form whatever is asked for.
  const refuseLocales = (prototype, name, asksForOne = (args) => args.some((one) => one !== undefined)) => {
    const method = prototype[name]
    const value = function (...args) {
      return asksForOne(args) ? ask('#locale', [name]) : method.apply(this, args)
    }
    defineProperty(prototype, name, { value })
  }
  for (const name of ['toLocaleString', 'toLocaleDateString', 'toLocaleTimeString']) refuseLocales(Date.prototype, name)
  for (const { prototype } of [Number, BigInt, Array]) refuseLocales(prototype, 'toLocaleString')
  for (const name of ['toLocaleUpperCase', 'toLocaleLowerCase']) refuseLocales(String.prototype, name, ([locale]) => /^(?:az|el|lt|tr)\\b/.test(locale))
  refuseLocales(String.prototype, 'localeCompare', (args) => args[2]?.numeric)

  // The run's own clock and seed, so that an update renders the same bytes again.
  const RealDate = Date
  const now = () => ask('#now', [])
  globalThis.Date = function Date(...args) {
    if (!new.target) return new RealDate(now()).toString()
    return Reflect.construct(RealDate, args.length ? args : [now()], new.target)
  }
  Object.assign(Date, { prototype: RealDate.prototype, parse: RealDate.parse, UTC: RealDate.UTC, now })
  RealDate.prototype.constructor = Date
  Math.random = () => ask('#random', [])

  // A frozen prototype would also block own properties of its names, as in counts['constructor'] = 1.
  const kept = [helpers]
  const allowOverride = (prototype, key) => {
    const value = prototype[key]
    kept.push(value)
    defineProperty(prototype, key, {
      get: () => value,
      set(next) {
        defineProperty(this, key, { value: next, writable: true, enumerable: true, configurable: true })
      },
    })
  }
  for (const key of ['constructor', 'toString', 'valueOf']) allowOverride(Object.prototype, key)
  for (const key of ['name', 'message']) allowOverride(Error.prototype, key)

  const iterator = [].values()
  const hidden = [iterator, ''[Symbol.iterator](), new Map().keys(), new Set().keys(), ''.matchAll(/a/g),
    function* () {}, async function () {}, async function* () {},
    iterator.map?.(now), globalThis.Iterator?.from({ next: now })]
  const seen = new Set()
  const pending = [globalThis, ...kept, ...hidden]
  while (pending.length) {
    const object = pending.pop()
    if (Object(object) !== object || seen.has(object)) continue
    seen.add(object)
    freeze(object)
    pending.push(getPrototypeOf(object))
    for (const key of Reflect.ownKeys(object)) {
      const { value, get, set } = getOwnPropertyDescriptor(object, key)
      if (value) pending.push(value)
      else pending.push(get, set)
    }
  }

  const show = (value) => {
    if (value === undefined || value === null) throw { unprintable: 'undefined' }
    if (typeof value === 'function') throw { unprintable: 'function' }
    const text = String(value)
    if (text.includes('[object Object]')) throw { unprintable: 'object' }
    return text
  }

  // Code often repeats, as under $each. A frozen function that is the whole of its code can keep no state.
  const compiled = new Map()
  const compile = (code) => {
    if (compiled.has(code)) return compiled.get(code)
    const template = evaluate(code)
    if (compiled.size >= 200) compiled.clear()
    const isWhole = typeof template === 'function' && '(' + Function.prototype.toString.call(template) + ')' === code
    if (isWhole) compiled.set(code, freeze(template)), freeze(template.prototype)
    return template
  }

  return (request) => {
    const [code, values, unset, secrets] = parse(request)
    const it = Object.setPrototypeOf(values, null)
    for (const name of unset) it[name] = undefined
    for (const name of secrets) {
      const value = it[name]
      defineProperty(it, name, { get: () => (ask('#secret', []), value), enumerable: true })
    }
    const pieces = []
    let printing
    const print = (tag, value, textBefore) => {
      printing = tag
      pieces.push(textBefore, typeof value === 'string' || tag < 0 ? value : show(value))
    }
    try {
      const template = compile(code)
      const value = template(it, helpers, print)
      return stringify({ pieces, value })
    } catch (error) {
      const { name, message, stack, unprintable } = Object(error)
      const outOfMemory = error === null || message === 'out of memory'
      return stringify({ failure: { name, message: String(message ?? error).slice(0, 1e5), stack, unprintable, printing, outOfMemory } })
    }
  }
}`
