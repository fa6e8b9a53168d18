export const RECORD_FOLDER = '.tpl/generations'

/** The folder that holds a generation's base, in one small file for each part. */
export function partsFolder(id: string): string {
  return `${RECORD_FOLDER}/${id}.base`
}

/** Whether a path is such a folder or lies in one. These mean nothing to a reader, and are not printed. */
export function isRecordPart(file: string): boolean {
  return file.startsWith(RECORD_FOLDER) && /^\/[^/]+\.base(?:\/|$)/.test(file.slice(RECORD_FOLDER.length))
}

/** Whether a path is the `<id>.json` of a record, in the output folder or in a project below it. */
export function isRecordSummary(file: string): boolean {
  return file.endsWith('.json') && `/${file.slice(0, file.lastIndexOf('/'))}`.endsWith(`/${RECORD_FOLDER}`)
}
