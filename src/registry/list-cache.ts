import fs from 'node:fs'
import path from 'node:path'
import { isObject, isOptional, parseOrNothing } from '../shared/json.js'
import { attempt } from '../shared/system-errors.js'
import { userFolder } from '../shared/user-folders.js'

interface Summary {
  description?: string
  version?: string
}

/**
 * What `tpl list` learnt of valid groups last time, by a stamp that changes with a group's folder or spec.
 * It can be lost or damaged at any time, and is then made again.
 */
export class ListCache {
  private readonly file = path.join(userFolder('cache'), 'list-1.json')
  private readonly used: Record<string, Summary> = {}
  private known: Record<string, unknown> = {}
  private hasNews = false

  constructor() {
    attempt(() => {
      const stored = parseOrNothing(fs.readFileSync(this.file, 'utf8'))
      if (isObject(stored)) this.known = stored
    })
  }

  async summaryOf(stamp: string, load: () => Promise<Summary>): Promise<Summary> {
    const known = this.known[stamp]
    const isUsable = isObject(known) && isOptional(known.description, 'string') && isOptional(known.version, 'string')
    const { description, version } = isUsable ? (known as Summary) : await load()
    this.hasNews ||= !isUsable
    this.used[stamp] = { description, version }
    return { description, version }
  }

  save(): void {
    if (!this.hasNews) return
    attempt(() => {
      fs.mkdirSync(path.dirname(this.file), { recursive: true })
      fs.writeFileSync(this.file, JSON.stringify(this.used))
    })
  }
}
