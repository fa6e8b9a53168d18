import fs from 'node:fs'
import path from 'node:path'
import { writeWhole } from '../shared/disk.js'
import { isListOf, isObject, isText } from '../shared/json.js'
import { withLock } from '../shared/lock.js'
import { formatStored, readStored, type StoredFormat } from '../shared/stored.js'
import { userFolder } from '../shared/user-folders.js'

export interface Config {
  /** `source` is an absolute folder, or a git source without credentials. */
  registries: { name: string; kind: 'folder' | 'git'; source: string }[]
}

const FORMAT: StoredFormat<Config> = {
  name: 'config file',
  version: 1,
  hint: 'mend its JSON, or remove it and add your team registries again',
  isValid: (data): data is typeof data & Config =>
    isListOf(
      data.registries,
      (one) => isObject(one) && isText(one.name) && isText(one.source) && (one.kind === 'folder' || one.kind === 'git'),
    ),
}

export function readConfig(): Config {
  return readStored(configFile(), FORMAT) ?? { registries: [] }
}

export async function changeConfig(change: (config: Config) => void): Promise<void> {
  fs.mkdirSync(userFolder('config'), { recursive: true })
  await withLock(userFolder('config'), () => {
    const config = readConfig()
    change(config)
    writeWhole(configFile(), formatStored(config, FORMAT))
  })
}

function configFile(): string {
  return path.join(userFolder('config'), 'config.json')
}
