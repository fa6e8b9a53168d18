import os from 'node:os'
import { IS_WINDOWS, toPosix } from '../../shared/disk.js'
import { locate, type Spot, TplError } from '../../shared/errors.js'
import { suggest } from '../../shared/suggest.js'
import type { Branch, Facts } from '../branch.js'
import { type Block, type Line, linesOf, readQuoted, unreadable } from '../source-block.js'
import { splitComment } from './comment.js'
import { noteDropped, type Reading } from './contract.js'
import { toCommand } from './shorthand-command.js'
import { examine } from './suspicion.js'

export interface Statement {
  /** Of `/`, `+`, `:` and `-`. */
  marks: string
  name: string
  isQuoted: boolean
  operator?: string
  operand: string
  comment: string
}

const LABEL = /^\s*#\[([^\]]+)\]\s*$/
const OPERATOR = /<<|<(?![-=!])|(?<=\s)[$>](?=\s|$)|(?<=\s)\?(?=\s*(?:#|$))|#/

/** sharpshooter's notation: `/dir`, `file < text`, `file $ command`, `:look`, `-delete`. */
export async function readShorthand(block: Block, reading: Reading): Promise<void> {
  const { builder } = reading
  const open: { column: number; branch: Branch }[] = []
  for (const line of labelledLines(block, reading.options.label)) {
    const text = line.text.trimStart()
    if (text === '') continue
    const margin = line.text.slice(0, line.text.length - text.length)
    const at = { source: block.source, offset: line.offset + margin.length }
    const statement = parseStatement(text)
    if (statement.comment.trim()) noteDropped(reading, at, statement.comment)
    if (!statement.name && !statement.marks && !statement.operator) continue

    const isMarked = statement.isQuoted || statement.marks !== '' || statement.name === '?'
    examine({ name: statement.name, comment: '', isQuoted: isMarked }, at, reading)
    const column = margin.replaceAll('\t', '    ').length
    while ((open.at(-1)?.column ?? -1) >= column) open.pop()
    const parent = open.at(-1)?.branch ?? builder.root
    const facts = await factsOf(statement, at, reading)
    open.push({ column, branch: await addStatement(statement, facts, parent, reading) })
  }
}

export function parseStatement(text: string): Statement {
  if (/^(?:#|\/\/|\.{3}|…)/.test(text)) return { marks: '', name: '', isQuoted: false, operand: '', comment: text }
  const marks = /^[-/+:]{0,3}/.exec(text)?.[0] ?? ''
  const body = text.slice(marks.length).trimStart()
  const quoted = readQuoted(body)
  const rest = body.slice(quoted?.length ?? 0)
  const found = OPERATOR.exec(rest)
  const [plain, remark] = splitComment(rest.slice(0, found?.index).trimEnd())
  const name = quoted ? quoted.name + (plain === '/' ? '/' : '') : plain
  // An operator inside a comment is part of the comment.
  const operator = found && found[0] !== '#' && !remark.trim() ? found[0] : undefined
  const operand =
    found && operator
      ? rest
          .slice(found.index + operator.length)
          .replace(/^ /, '')
          .trimEnd()
      : ''
  return {
    marks,
    name,
    isQuoted: quoted !== undefined,
    operator,
    operand,
    comment: operator ? '' : rest.slice(plain.length),
  }
}

async function addStatement(
  { name, marks, isQuoted }: Statement,
  facts: Facts,
  parent: Branch,
  reading: Reading,
): Promise<Branch> {
  const { builder } = reading
  if (!name && marks !== '/') throw unreadable('a name is missing', facts.at, 'write the name right after its mark')
  if (isQuoted) return builder.add(parent, name, facts)
  if (name === '?') {
    return builder.add(
      parent,
      await ask(`the name of the ${facts.type === 'dir' ? 'folder' : 'file'}`, facts.at, reading),
      facts,
    )
  }
  if (name !== '~' && !name.startsWith('~/')) return builder.add(parent, name, facts)
  if (name === '~' && facts.action === 'delete') {
    throw unreadable('this would delete the home folder', facts.at, 'remove the line')
  }
  const home = builder.addAbsolute(toPosix(os.homedir()), { at: facts.at, needsTrust: '"~" is your home folder' })
  return name === '~' ? home : builder.add(home, name.slice(2), facts)
}

async function factsOf({ marks, name, operator, operand }: Statement, at: Spot, reading: Reading): Promise<Facts> {
  const type = /[/+]/.test(marks) || name.endsWith('/') || name === '.' ? 'dir' : 'file'
  // `:name` and `-name` take whatever is there, so they may have children without a slash.
  if (marks.includes(':')) return { at, action: 'inspect', type: type === 'dir' ? type : undefined }
  if (marks.includes('-')) return { at, action: 'delete', type: type === 'dir' ? type : undefined }
  if (!operator) return { at, type }
  if (type === 'dir') throw unreadable(`"${operator}" fills a file, but "${name}" is a folder`, at, 'remove the / or +')
  if (operator === '?' || operand.trim() === '?') {
    const edit = operator === '<<' ? ({ kind: 'append' } as const) : undefined
    return { at, type, edit, content: await ask(`the content of ${reading.builder.expand(name)}`, at, reading) }
  }
  if (operand.trim() === '') {
    throw unreadable(`nothing follows "${operator}"`, at, 'add the text or command, or remove it')
  }
  const content = operand.replace(/\\\\n|\\n/g, (found) => (found === '\\n' ? '\n' : '\\n'))
  if (operator === '<') return { at, type, content }
  if (operator === '<<') return { at, type, content, edit: { kind: 'append' } }
  if ((operator === '>') === IS_WINDOWS) {
    return { at, type, body: { kind: 'command', command: toCommand(operand, reading.options.marks) } }
  }
  reading.options.onWarning?.(
    `line ${locate(at).line}: the "${operator}" command is for ${IS_WINDOWS ? 'POSIX' : 'Windows'}, and is left out`,
  )
  return { at, type }
}

async function ask(what: string, at: Spot, { options }: Reading): Promise<string> {
  if (options.ask) return options.ask(`${what} (line ${locate(at).line})`)
  const hint = 'run it on a terminal, or write {{name}} there and pass name=…'
  throw new TplError('missing-value', `"?" asks for ${what}, and there is no terminal to ask on`, { at, hint })
}

function labelledLines(block: Block, wanted: string | undefined): Line[] {
  const lines = linesOf(block)
  if (wanted === undefined) return lines
  const labels = new Set<string>()
  let label: string | undefined
  const chosen = lines.filter(({ text }) => {
    label = LABEL.exec(text)?.[1]?.trim() ?? label
    if (label !== undefined) labels.add(label)
    return label === wanted
  })
  if (chosen.length > 0) return chosen
  const offset = lines.find(({ text }) => LABEL.test(text))?.offset ?? block.start
  throw unreadable(`there is no label "${wanted}"`, { source: block.source, offset }, suggest(wanted, labels))
}
