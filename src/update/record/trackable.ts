import { isGitName } from '../../output/confine.js'
import { IS_WINDOWS } from '../../shared/disk.js'
import { RECORD_FOLDER } from '../../shared/record-paths.js'

/** Whether a record may name this path: it is inside the project, and neither git's nor a record itself. */
export function isTrackable(file: string): boolean {
  const isPlain = (name: string): boolean =>
    !['', '.', '..'].includes(name) && !isGitName(name) && !name.includes('\0') && !(IS_WINDOWS && /[\\:]/.test(name))
  return file.split('/').every(isPlain) && !file.startsWith(`${RECORD_FOLDER}/`)
}
