import type { AST } from 'toml-eslint-parser'
import type { Collection, Written, WrittenMap, WrittenScalar } from '../written.js'
import { namesOf } from './toml-outline.js'

/** Where a value stands. TOML lets a table be spread over many statements. */
export interface Site {
  written: Written
  children: Map<string | number, Site>
  /** Set for all that follows an `=`. */
  node?: AST.TOMLContentNode
  /** The statements that make it, in the file's order. */
  statements: (AST.TOMLKeyValue | AST.TOMLTable)[]
  header?: AST.TOMLTable
  /** For a table that dotted keys make: what those start with. */
  prefix?: string[]
}

export function readToml(text: string, program: AST.TOMLProgram): Site {
  const root = siteOf({ kind: 'map', entries: [] })
  for (const statement of program.body[0].body) {
    if (statement.type === 'TOMLKeyValue') {
      readPair(text, root, statement)
      continue
    }
    let site = root
    site.statements.push(statement)
    for (const [depth, key] of statement.resolvedKey.entries()) {
      const isList = typeof statement.resolvedKey[depth + 1] === 'number'
      site =
        site.children.get(key) ??
        adopt(site, key, siteOf(isList ? { kind: 'list', items: [] } : { kind: 'map', entries: [] }))
      site.statements.push(statement)
    }
    site.header = statement
    for (const pair of statement.body) readPair(text, site, pair)
  }
  return root
}

function readPair(text: string, table: Site, pair: AST.TOMLKeyValue): void {
  const names = namesOf(pair.key)
  let site = table
  if (!table.header) table.statements.push(pair)
  for (const [depth, name] of names.slice(0, -1).entries()) {
    site = site.children.get(name) ?? adopt(site, name, siteOf({ kind: 'map', entries: [] }))
    site.prefix = names.slice(0, depth + 1)
    site.statements.push(pair)
  }
  adopt(site, names.at(-1) as string, readValue(text, pair.value)).statements.push(pair)
}

function readValue(text: string, node: AST.TOMLContentNode): Site {
  const source = text.slice(...node.range)
  if (node.type === 'TOMLValue')
    return { ...siteOf({ kind: 'scalar', value: meaningOfValue(node, source), text: source }), node }
  const empty: Collection = node.type === 'TOMLArray' ? { kind: 'list', items: [] } : { kind: 'map', entries: [] }
  const site = { ...siteOf({ ...empty, text: source }), node }
  if (node.type === 'TOMLInlineTable') for (const pair of node.body) readPair(text, site, pair)
  else for (const [index, item] of node.elements.entries()) adopt(site, index, readValue(text, item))
  site.statements = []
  return site
}

function meaningOfValue(node: AST.TOMLValue, source: string): WrittenScalar['value'] {
  if (node.kind === 'string' || node.kind === 'boolean') return node.value
  return `${node.kind} ${node.kind === 'integer' ? node.bigint : node.kind === 'float' ? node.value : source}`
}

function siteOf(written: Written): Site {
  return { written, children: new Map(), statements: [] }
}

function adopt(parent: Site, key: string | number, child: Site): Site {
  parent.children.set(key, child)
  if (parent.written.kind === 'list') parent.written.items.push(child.written)
  else (parent.written as WrittenMap).entries.push({ key: String(key), value: child.written })
  return child
}
