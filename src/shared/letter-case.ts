import { foldersUpFrom, IS_WINDOWS, inspect, inspectTarget, namesIn } from './disk.js'
import { unlessRefused } from './system-errors.js'

/**
 * Whether `a` and `A` are one name in a folder, which need not exist yet. A dry run asks too, so this writes nothing:
 * it looks for a name that is there under another spelling. If the disk has none, the system's habit decides.
 */
export function ignoresCase(folder: string): boolean {
  let disk: number | undefined
  for (const above of foldersUpFrom(folder)) {
    const stats = unlessRefused(() => inspectTarget(above))
    if (!stats?.isDirectory()) continue
    disk ??= stats.dev
    if (stats.dev !== disk) break
    const names = unlessRefused(() => namesIn(above)) ?? []
    const name = names.find((one) => /[a-z]/i.test(one))
    if (name === undefined) continue
    const other = name.replace(/[a-z]/i, (letter) => (letter < 'a' ? letter.toLowerCase() : letter.toUpperCase()))
    return !names.includes(other) && unlessRefused(() => inspect(`${above}/${other}`)) !== undefined
  }
  return IS_WINDOWS || process.platform === 'darwin'
}

/** How a folder spells a name that was found in it. */
export function spellingIn(folder: string, name: string): string {
  const names = unlessRefused(() => namesIn(folder)) ?? []
  return names.includes(name) ? name : (names.find((one) => one.toLowerCase() === name.toLowerCase()) ?? name)
}
