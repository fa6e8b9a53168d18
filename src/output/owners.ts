import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import type { PlanEntry } from '../render/plan/plan.js'
import { IS_WINDOWS } from '../shared/disk.js'
import { childEnvironment } from '../shared/git.js'
import { attempt } from '../shared/system-errors.js'

type Kind = 'owner' | 'group'

/** The system's own tools, which also know directory services such as LDAP. The last two are for macOS. */
const LOOK_UPS: Record<Kind, [command: string[], id: RegExp][]> = {
  owner: [[['id', '-u'], /^(\d+)/]],
  group: [
    [['getent', 'group'], /^[^:]*:[^:]*:(\d+)/],
    [['dscacheutil', '-q', 'group', '-a', 'name'], /^gid: (\d+)/m],
  ],
}

/** Sets owners and groups, and sums up the ones that could not be set. */
export class Owners {
  private readonly ids = new Map<string, number | undefined>()
  private readonly failures = new Map<string, string[]>()

  set(entry: PlanEntry, file: string): void {
    for (const kind of ['owner', 'group'] as const) {
      const name = entry[kind]
      if (!name) continue
      const id = this.idOf(kind, name)
      const change = (): void =>
        fs.lchownSync(file, kind === 'owner' ? (id ?? -1) : -1, kind === 'group' ? (id ?? -1) : -1)
      if (id !== undefined && attempt(change)) continue
      const failure = `could not set the ${kind} "${name}" (${id === undefined ? 'unknown on this system' : 'not permitted'})`
      if (!this.failures.has(failure)) this.failures.set(failure, [])
      this.failures.get(failure)?.push(entry.path)
    }
  }

  get warnings(): string[] {
    return [...this.failures].map(
      ([failure, [first, ...others]]) =>
        `${failure} on ${first}${others.length > 0 ? ` and ${others.length} more` : ''}`,
    )
  }

  private idOf(kind: Kind, name: string): number | undefined {
    const key = `${kind}:${name}`
    if (!this.ids.has(key)) this.ids.set(key, IS_WINDOWS ? undefined : lookUp(kind, name))
    return this.ids.get(key)
  }
}

function lookUp(kind: Kind, name: string): number | undefined {
  if (/^\d+$/.test(name)) return Number(name)
  if (name.startsWith('-') || name.includes('\0')) return undefined
  for (const [[program = '', ...args], pattern] of LOOK_UPS[kind]) {
    const id = pattern.exec(
      spawnSync(program, [...args, name], { encoding: 'utf8', timeout: 5000, env: childEnvironment() }).stdout ?? '',
    )?.[1]
    if (id) return Number(id)
  }
  return undefined
}
