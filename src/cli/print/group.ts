import { quoteForShell } from '../../shared/shell.js'
import { formatArgumentValue } from '../../spec/arguments.js'
import type { Group, Var } from '../../spec/model.js'
import { sampleValue } from '../../spec/samples.js'
import { matchCommand } from '../invocation.js'
import { columns } from './report.js'
import { paint } from './terminal.js'

/** A group's name and vars, as paragraphs. */
export function describeGroup({ name, version, description, vars }: Group): string[] {
  return [
    `${paint('bold', name)}${version ? ` ${version}` : ''}${description ? `: ${description.trimEnd()}` : ''}`,
    ...(vars.length > 0 ? [`${paint('bold', 'Vars')}\n${columns(vars.map(describeVar), '  ')}`] : []),
  ]
}

export function readyCall(typed: string, { vars, origin, isForProject }: Group): string {
  const source = origin?.kind === 'git' ? origin.source : typed
  const values = vars
    .filter((one) => one.required)
    .map((one) => `${one.name}=${one.choicesFrom ? '…' : formatArgumentValue(sampleValue(one))}`)
  const isCommand = matchCommand([source]).args.length === 0 || source === 'registry' || source === 'help'
  return ['tpl', ...(isCommand ? ['gen'] : []), source, ...values, ...(isForProject ? [] : ['-d', 'out'])]
    .map(quoteForShell)
    .join(' ')
}

function describeVar(variable: Var): string[] {
  const { name, type = '', description, required, secret, choices, pattern, min, max, when } = variable
  const labelled = (choice: unknown, index: number): string => {
    const label = variable.labels?.[index]
    return label && label !== String(choice) ? `${choice} "${label}"` : String(choice)
  }
  const rules = [
    choices && `one of ${choices.map(labelled).join(', ')}`,
    variable.choicesFrom && `one of ${variable.choicesFrom}`,
    variable.validate,
    pattern && `matches ${pattern}`,
    min !== undefined && `min ${min}`,
    max !== undefined && `max ${max}`,
    when && `when ${when}`,
    variable.was && `was ${variable.was.join(', ')}`,
    secret && 'secret',
  ].filter(Boolean)
  const fallback = secret ? 'has a default' : `= ${formatArgumentValue(variable.default ?? '')}`
  return [
    name,
    type,
    required ? 'required' : fallback,
    [description, rules.length > 0 && `(${rules.join('; ')})`].filter(Boolean).join(' '),
  ]
}
