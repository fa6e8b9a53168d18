import os from 'node:os'

/** Reads a leading `~` as the home folder, where no shell has done that. */
export function inHome(file: string): string {
  return file.replace(/^~(?=$|[\\/])/, () => os.homedir())
}
