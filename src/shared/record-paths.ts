export const RECORD_FOLDER = '.tpl/generations'

/** The folder that holds a generation's base, in one small file for each part. */
export function partsFolder(id: string): string {
  return `${RECORD_FOLDER}/${id}.base`
}

/** Whether a path is such a folder or lies in one. These mean nothing to a reader, and are not printed. */
export function isRecordPart(file: string): boolean {
  return file.startsWith(RECORD_FOLDER) && /^\/[^/]+\.base(?:\/|$)/.test(file.slice(RECORD_FOLDER.length))
}
