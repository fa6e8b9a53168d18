import { suggest } from '../../../shared/suggest.js'
import { fail } from '../python/fault.js'
import { PyObject } from '../python/objects/host-objects.js'
import { missing, runningAt } from '../python/running.js'
import { toList } from '../python/sequences.js'
import { needText } from '../python/signature.js'
import { type PyValue, textOf, Undefined } from '../python/values.js'
import type { Expression, Parsed, StatementOf } from '../syntax/nodes.js'
import { addBlocks, TemplateReference } from './blocks.js'
import { evaluateHere } from './evaluate.js'
import { type Context, deeper, type Frame, newContext, newScope, Output, pointAt, type Run } from './frame.js'
import { define, snapshot } from './variables.js'

/** Runs a template from its top, and then the one that it extends. */
export function runTemplate(run: Run, parsed: Parsed, context: Context, output: Output): void {
  addBlocks(context, parsed)
  runChain(run, parsed, context, output)
}

export function runExtends({ template }: StatementOf<'extends'>, frame: Frame, output: Output): void {
  const { top, context } = frame
  if (!top || top.parent) fail('a template can extend only one other', { hint: 'take one "extends" away' })
  top.parent = loadOne(template, frame)
  addBlocks(context, top.parent)
  output.isMuted = true
}

export function runInclude(node: StatementOf<'include'>, frame: Frame, output: Output): void {
  const given = evaluateHere(node.template, frame)
  const isOne = textOf(given) !== undefined || given instanceof Undefined
  const choices = isOne ? [given] : toList(given ?? []).filter((name) => !(name instanceof Undefined))
  const names = choices.map(needText)
  const parsed = loadFirst(names, node.template, frame) ?? (node.ignoresMissing ? undefined : notFound(names))
  if (!parsed) return
  const context = node.hasContext ? newContext(frame.scope, frame.context.seesHost) : newContext(undefined, false)
  const included = new Output(output.mark)
  deeper(frame.run, () => runTemplate(frame.run, parsed, context, included))
  output.write(included.text)
}

export function runImport(node: StatementOf<'import'>, frame: Frame): void {
  define(frame, node.alias, moduleOf(node, frame), false)
}

export function runFrom(node: StatementOf<'from'>, frame: Frame): void {
  const { attributes } = moduleOf(node, frame)
  for (const { name, alias } of node.names) {
    const absent = missing(() => ({
      message: `the imported template does not define "${name}"`,
      hint: suggest(name, attributes.keys()),
    }))
    define(frame, alias, attributes.has(name) ? (attributes.get(name) as PyValue) : absent, false)
  }
}

function runChain(run: Run, parsed: Parsed, context: Context, output: Output): void {
  const scope = newScope(context.scope)
  const top: Frame['top'] = {}
  if (parsed.blocks.size > 0) scope.variables.set('self', new TemplateReference(run, context))
  run.execute(parsed.body, { run, parsed, context, scope, top, autoescape: parsed.syntax.autoescape }, output)
  output.isMuted = false
  const { parent } = top
  if (parent) deeper(run, () => runChain(run, parent, context, output))
}

/** What a template defines at its top level. */
function moduleOf({ template, hasContext }: StatementOf<'import' | 'from'>, frame: Frame): PyObject {
  const { run } = frame
  const parsed = loadOne(template, frame)
  const known = hasContext ? undefined : run.modules.get(parsed.source.file)
  if (known instanceof PyObject) return known
  const context = hasContext ? newContext(snapshot(frame.scope), frame.context.seesHost) : newContext(undefined, false)
  const output = new Output()
  deeper(run, () => runTemplate(run, parsed, context, output))
  const exported = [...context.scope.variables].filter(([name]) => context.exported.has(name))
  const module = new PyObject('TemplateModule', new Map(exported), output.text)
  if (!hasContext) run.modules.set(parsed.source.file, module)
  return module
}

function loadOne(template: Expression, frame: Frame): Parsed {
  const names = [needText(evaluateHere(template, frame))]
  return loadFirst(names, template, frame) ?? notFound(names)
}

function loadFirst(names: string[], { at }: Expression, frame: Frame): Parsed | undefined {
  for (const name of names) {
    const parsed = frame.run.host.load(name, runningAt())
    pointAt(frame, at)
    if (parsed) return parsed
  }
  return undefined
}

function notFound(names: string[]): never {
  return fail('template not found', {
    quote: names.map((name) => `"${name}"`).join(', '),
    hint: "names start from the template's root folder, not from this file",
  })
}
