import path from 'node:path'
import { CRUFT_FILE } from '../../shared/answers-files.js'
import { inspect } from '../../shared/disk.js'
import { rulesOf } from '../../shared/gitignore.js'
import { readText } from '../../shared/text.js'
import { answersIn } from './answers-file.js'

/** A test of whether cruft is told to leave a path alone, in its own file or under `[tool.cruft]` in pyproject.toml. */
export function skippedByCruft(root: string): (file: string) => boolean {
  const project = path.join(root, 'pyproject.toml')
  const text = inspect(project)?.isFile() ? readText(project).text : ''
  const table = text.split(/^(?=\[)/m).find((one) => one.startsWith('[tool.cruft]'))
  const list = /^\s*skip\s*=\s*\[((?:"[^"]*"|'[^']*'|#.*|[^\]])*)/m.exec(table ?? '')?.[1] ?? ''
  const listed = [...list.matchAll(/#.*|"([^"]*)"|'([^']*)'/g)].flatMap(([, basic, literal]) => basic ?? literal ?? [])
  const paths = [...(answersIn(root, CRUFT_FILE)?.skipped ?? []), ...listed]
  const rules = rulesOf(paths.map((one) => `/${one.replace(/^\.?\//, '')}`).join('\n'))
  return (file) => rules.ignores(file)
}
