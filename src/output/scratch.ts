import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { realPathOf, removeTree } from '../shared/disk.js'

/** Runs a task with a folder that only the user can read, and removes that. */
export async function inScratch<T>(task: (folder: string) => Promise<T>): Promise<T> {
  const folder = realPathOf(fs.mkdtempSync(path.join(os.tmpdir(), 'tpl-hook-')))
  try {
    return await task(folder)
  } finally {
    removeTree(folder)
  }
}
