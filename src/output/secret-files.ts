import fs from 'node:fs'
import path from 'node:path'
import { foldersUpFrom, inspect, namesIn } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { isObject, isText, parseOrNothing } from '../shared/json.js'
import { RECORD_FOLDER } from '../shared/record-paths.js'
import { unlessRefused } from '../shared/system-errors.js'

/** Tests whether a tracking record says that a file holds a secret. A run that is not given that secret cannot tell. */
export function recordedSecrets(): (file: string) => boolean {
  const byProject = new Map<string, Set<string>>()
  return (file) =>
    foldersUpFrom(path.dirname(file)).some((folder) => {
      if (!byProject.has(folder)) byProject.set(folder, new Set(unlessRefused(() => secretFilesIn(folder))))
      return byProject.get(folder)?.has(file)
    })
}

/** An edit that fails quotes the file's line and its parser, which it must not where the file holds a secret. */
export function withoutSecretLine(error: unknown, holdsSecret: (file: string) => boolean): unknown {
  if (!(error instanceof TplError) || error.file === undefined || !holdsSecret(error.file)) return error
  const message = error.message.replace(/(: invalid \S+) \(.*\)$/s, '$1')
  return Object.assign(error, { message, sourceLine: '', stack: `${error.name}: ${message}` })
}

/** Reads just the first line of each part, so that a damaged record does not stop a run that has no use for it. */
function secretFilesIn(project: string): string[] {
  const records = path.join(project, RECORD_FOLDER)
  const inside = (folder: string): string[] =>
    inspect(folder)?.isDirectory() ? namesIn(folder).map((name) => path.join(folder, name)) : []
  return inside(records)
    .flatMap(inside)
    .flatMap((part) => {
      const head = inspect(part)?.isFile() && parseOrNothing(fs.readFileSync(part, 'utf8').split('\n', 1)[0] ?? '')
      return isObject(head) && (head.isSecret || head.isRewritten) && isText(head.path)
        ? path.join(project, head.path)
        : []
    })
}
