import fs from 'node:fs'
import { typeOf } from '../shared/disk.js'

const TYPE_LETTERS = { dir: 'd', link: 'l', file: '-' }
const SPECIAL_BITS: Record<number, [bit: number, letter: string]> = {
  2: [0o4000, 's'],
  5: [0o2000, 's'],
  8: [0o1000, 't'],
}

/** A line like those of `ls -ln`, for shorthand's `:name`. */
export function listingLine(name: string, file: string): string {
  const stats = fs.lstatSync(file)
  const permissions = [...'rwxrwxrwx'].map((letter, index) => {
    const isSet = (stats.mode & (0o400 >> index)) !== 0
    const [bit = 0, special = ''] = SPECIAL_BITS[index] ?? []
    if (stats.mode & bit) return isSet ? special : special.toUpperCase()
    return isSet ? letter : '-'
  })
  const [, month, day, , time = ''] = stats.mtime.toString().split(' ')
  const target = stats.isSymbolicLink() ? ` -> ${fs.readlinkSync(file)}` : ''
  const columns = [stats.nlink, stats.uid, stats.gid, stats.size, month, day, time.slice(0, 5), name + target]
  return `${TYPE_LETTERS[typeOf(stats)]}${permissions.join('')} ${columns.join(' ')}`
}
