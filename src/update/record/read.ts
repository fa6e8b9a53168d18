import fs from 'node:fs'
import path from 'node:path'
import { IS_WINDOWS, inspect, isInside, namesIn, realPathOf, stampOf } from '../../shared/disk.js'
import { withPeers } from '../../shared/edit-rule.js'
import { TplError } from '../../shared/errors.js'
import { isObject, parseOrNothing } from '../../shared/json.js'
import { partsFolder, RECORD_FOLDER } from '../../shared/record-paths.js'
import { damaged, refuseNewer } from '../../shared/stored.js'
import { decodeText, withLineEnds } from '../../shared/text.js'
import { whyWindowsForbids } from '../../shared/windows-names.js'
import { withFolders } from './base.js'
import { readFormat1 } from './format-1.js'
import { type Generation, RECORD } from './generation.js'
import { PART_NAME, type Parts, readPart } from './parts.js'
import { readSummary } from './summary.js'
import { isTrackable } from './trackable.js'

/** All the generations of a project, oldest first. `root` is a real path. */
export function readGenerations(root: string): Generation[] {
  const generations = generationIds(root).map((id) => readGeneration(root, id))
  return generations.sort(
    (one, other) => Date.parse(one.clock) - Date.parse(other.clock) || one.id.length - other.id.length,
  )
}

export function generationIds(root: string): string[] {
  return namesIn(path.join(root, RECORD_FOLDER)).flatMap((name) => /^(.+)\.json$/s.exec(name)?.[1] ?? [])
}

/** Returns a test of whether another run has changed the records since this call. */
export function watchRecords(root: string): () => boolean {
  const stamp = (): string =>
    generationIds(root)
      .map((id) => `${id} ${stampOf(inspect(path.join(root, RECORD_FOLDER, `${id}.json`)))} ${partNames(root, id)}`)
      .join()
  const before = stamp()
  return () => stamp() !== before
}

export function partNames(root: string, id: string): string[] {
  const folder = path.join(root, partsFolder(id))
  return inspect(folder)?.isDirectory() ? namesIn(folder).filter((name) => PART_NAME.test(name)) : []
}

function readGeneration(root: string, id: string): Generation {
  const stored = new Map<string, string>()
  const read = (name: string): string => {
    const text = readRecordFile(path.join(root, name))
    stored.set(name, text)
    return text
  }
  const file = path.join(root, RECORD_FOLDER, `${id}.json`)
  if (!isInside(root, realPathOf(file))) throw damaged(file, RECORD)
  const data = parseOrNothing(read(`${RECORD_FOLDER}/${id}.json`))
  refuseNewer(data, file, RECORD)
  const summary = isObject(data) && data.format === 2 && readSummary(data)
  const generation = summary
    ? { id, ...summary, ...readParts(root, id, read) }
    : isObject(data) && data.format === 1 && readFormat1(id, data)
  if (!generation) throw damaged(file, RECORD)
  refuseStrays(generation, file)
  const { entries, edits } = generation.base
  return {
    ...generation,
    stored,
    base: { entries: withFolders(entries), edits: withPeers(edits, (edit) => edit.path) },
  }
}

function readParts(root: string, id: string, read: (name: string) => string): Parts {
  const folder = partsFolder(id)
  if (!inspect(path.join(root, folder))?.isDirectory()) {
    const hint = `nothing was changed; it belongs in version control with ${id}.json, so add it where the project was generated`
    throw new TplError('damaged-data', `the ${RECORD.name} lacks its folder ${folder}`, {
      file: path.join(root, folder),
      hint,
    })
  }
  const parts: Parts = { base: { entries: [], edits: [] }, open: [], hashes: [] }
  for (const name of partNames(root, id)) {
    if (!readPart(read(`${folder}/${name}`), parts)) throw damaged(path.join(root, folder, name), RECORD)
  }
  parts.base.edits.sort((one, other) => (one.order ?? 0) - (other.order ?? 0))
  return parts
}

function readRecordFile(file: string): string {
  if (!inspect(file)?.isFile()) throw damaged(file, RECORD)
  const text = withLineEnds(decodeText(fs.readFileSync(file), file).text, '\n')
  if (!/^<{7}/m.test(text)) return text
  throw new TplError('damaged-data', `the ${RECORD.name} has conflict markers from a git merge`, {
    file,
    hint: `take the whole record from the side with the newer group (git rm -rqf ${RECORD_FOLDER} && git checkout HEAD -- ${RECORD_FOLDER}, or MERGE_HEAD for theirs), then run \`tpl update\` with any values that the other side changed`,
  })
}

function refuseStrays({ base, open }: Generation, file: string): void {
  const named = [...base.entries.filter(({ path: one, isUnrendered }) => !isUnrendered || one !== '.'), ...base.edits]
  const paths = [...named.flatMap((one) => [one.path, one.groupPath ?? one.path]), ...open.map((one) => one.path)]
  const stray = paths.find((one) => !isTrackable(one))
  if (stray === undefined) return
  const why = IS_WINDOWS && stray.split('/').map(whyWindowsForbids).find(Boolean)
  if (why) {
    const hint = 'nothing was changed; change the name in the group, and update once on another system'
    throw new TplError('unsafe-path', `Windows forbids the name "${stray}", which the record has: ${why}`, {
      file,
      hint,
    })
  }
  const message = `the record names "${stray}", which is no part of the project`
  throw new TplError('unsafe-path', message, { file, hint: RECORD.hint })
}
