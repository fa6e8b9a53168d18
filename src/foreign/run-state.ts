import { isObject } from '../shared/json.js'
import { EARLIER_VALUES, type Setting } from '../spec/code.js'
import type { Values } from '../spec/value.js'

/** Makes state that lasts for one run of a template. */
export function perRun<T>(create: (setting: Setting) => T): (setting: Setting) => T {
  const states = new WeakMap<object, T>()
  return (setting) => {
    if (!states.has(setting.values)) states.set(setting.values, create(setting))
    return states.get(setting.values) as T
  }
}

/** A fact of this machine as the record has it, if it does, and from now on. */
export function keptFact({ site }: Setting, key: string, now: string): string {
  const value = String(site.recall(key) ?? now)
  site.keep(key, value)
  return value
}

/** The saved values that no var takes any more. A template may still read them, so the record keeps them. */
export function earlierValues({ site }: Setting): Values {
  const values = site.recall(EARLIER_VALUES)
  if (!isObject(values) || Object.keys(values).length === 0) return {}
  site.keep(EARLIER_VALUES, values)
  return values
}
