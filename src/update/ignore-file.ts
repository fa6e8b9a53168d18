import path from 'node:path'
import { inspect, inspectTarget, isInside, realPathOf } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { rulesOf } from '../shared/gitignore.js'
import { readText } from '../shared/text.js'

/** A test of whether a project has taken a path over. One that cannot be read must not pass for an empty list. */
export function readIgnoreFile(root: string): (file: string) => boolean {
  const file = path.join(root, '.tpl', 'ignore')
  if (!inspect(file)) return () => false
  if (!inspectTarget(file)?.isFile() || !isInside(root, realPathOf(file))) {
    const hint = 'make it a plain file, with one path or pattern a line'
    throw new TplError('io', '.tpl/ignore is not a file of this project', { file, hint })
  }
  const rules = rulesOf(
    readText(file)
      .text.replace(/\r(?!\n)/g, '\n')
      .normalize(),
  )
  return (one) => rules.ignores(one.normalize())
}
