import path from 'node:path'
import { inspectTarget } from '../shared/disk.js'
import { type TplError, throwAll } from '../shared/errors.js'
import { inHome } from '../shared/home.js'
import { readText } from '../shared/text.js'
import { type Body, descendants, type TreeNode } from '../spec/model.js'
import { linesOf, unreadable } from './source-block.js'

/** Fills a tree's empty files by their base name, from a list with lines of `base name = source file`. */
export function fillContents(nodes: TreeNode[], list: string): void {
  const source = { file: list, text: readText(list).text }
  const bodies = new Map<string, Body>()
  const problems: TplError[] = []
  for (const { text, offset } of linesOf({ source, start: 0, end: source.text.length })) {
    const line = (text.split(/(?:^|\s)#/, 1)[0] as string).trim()
    if (line === '') continue
    const at = { source, offset }
    const equals = line.indexOf('=')
    const given = line.slice(equals + 1).trim()
    const file = path.resolve(path.dirname(list), inHome(given))
    const stats = equals > 0 ? inspectTarget(file) : undefined
    if (stats?.isFile()) bodies.set(line.slice(0, equals).trim(), { kind: 'copy', file })
    else if (equals > 0) {
      problems.push(unreadable(`there is no file "${given}"`, at, 'a path here is relative to this list'))
    } else problems.push(unreadable('this line has no "="', at, 'write base name = source file'))
  }
  throwAll(problems)
  for (const node of descendants({ children: nodes })) {
    if (node.type === 'file' && node.content === undefined && !node.action) {
      node.body ??= bodies.get(path.posix.basename(node.name))
    }
  }
}
