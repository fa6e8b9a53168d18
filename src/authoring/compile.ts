import { collect, type Spot, type TplError, throwAll } from '../shared/errors.js'
import { currentMoment } from '../shared/moment.js'
import { descendants, type Group, type Snippet } from '../spec/model.js'
import { hasTags } from '../spec/tags.js'
import { soleExpression } from '../spec/vars.js'
import { scalarsIn, type YamlNode } from '../spec/yaml/node.js'
import { Evaluator } from '../template/evaluator.js'
import { findInclude } from '../template/load.js'
import { emptyScope, extendScope } from '../template/scope.js'
import { parseExpression, parseSnippet } from '../template/snippets.js'
import { runSteps } from '../template/steps.js'
import type { Template } from '../template/template.js'

export interface Compiled {
  problems: TplError[]
  /** Every template and expression that the group can reach. */
  templates: Template[]
  /** The files among them that are reached by `include`. */
  included: Set<string>
  /** The names that `$each` brings in. */
  items: string[]
}

/** Throws the syntax errors of all of a group's templates. */
export async function compileGroup(group: Group): Promise<void> {
  throwAll((await compileAll(group)).problems)
}

/** Parses and compiles everything in a group that is code, on every branch, and runs none of it. */
export async function compileAll(group: Group): Promise<Compiled> {
  if (group.foreign) return { problems: group.foreign.syntaxErrors(), templates: [], included: new Set(), items: [] }
  const evaluator = new Evaluator(currentMoment())
  const items = [group.root, ...descendants(group.root)].flatMap(({ rules }) => rules?.each?.item ?? [])
  const names = [...group.vars.map(({ name }) => name), ...items]
  const scope = extendScope(
    emptyScope(group),
    names.map((name) => [name, undefined]),
    false,
  )
  const compiled: Compiled = { problems: [], templates: [], included: new Set(), items }

  const files = new Set<string>()
  const pending: (() => Template)[] = []
  const addFile = (file: string): void => {
    if (!files.has(file)) pending.push(() => evaluator.load(file).template)
    files.add(file)
  }
  pending.push(...snippetsOf(group, (name) => scope.values.has(name)))
  for (const { body } of descendants(group.root)) if (body?.kind === 'template') addFile(body.template.file)

  let next = 0
  let isPastUsed = false
  await runSteps(evaluator, () => {
    if (next === pending.length && !isPastUsed) {
      isPastUsed = true
      for (const { file } of group.templates.values()) addFile(file)
    }
    const parse = pending[next]
    if (!parse) return false
    const template = collect(compiled.problems, parse)
    if (template) {
      collect(compiled.problems, () => evaluator.check(template, scope))
      if (!isPastUsed) compiled.templates.push(template)
      for (const name of template.mentions().includes) {
        // One that is missing is reported, with its line, by the branch that runs it.
        const found = collect([], () => findInclude(name, group, template.file))
        if (found) addFile(found.file)
        if (found) compiled.included.add(found.file)
      }
    }
    next++
    return true
  })
  return compiled
}

/** The code in the spec itself. Parsing is put off, so that each error can be caught by itself. */
function snippetsOf(group: Group, isVar: (name: string) => boolean): (() => Template)[] {
  const found: (() => Template)[] = []
  const addExpression = (snippet: Snippet | undefined): void =>
    void (snippet && found.push(() => parseExpression(snippet)))
  const addText = (text: string | undefined, at: Spot | undefined, isInline = false): void => {
    if (text && hasTags(text)) found.push(() => parseSnippet({ text, at }, isInline ? isVar : 'expressions'))
  }
  const addScalars = (node: YamlNode | undefined): void => {
    for (const { text, offset } of scalarsIn(node)) addText(text, { source: group.spec, offset })
  }
  for (const { when, validate, choicesFrom, defaultNode, at } of group.vars) {
    const choices = choicesFrom && (soleExpression(choicesFrom) ?? choicesFrom)
    for (const text of [when, validate, choices]) addExpression(text === undefined ? undefined : { text, at })
    addScalars(defaultNode)
  }
  for (const { name, target, owner, group: owningGroup, rules, body, edit, at } of [
    group.root,
    ...descendants(group.root),
  ]) {
    for (const text of rules ? [name, target, owner, owningGroup, ...(rules.was ?? [])] : []) addText(text, at)
    addExpression(rules?.condition)
    addExpression(rules?.each?.list)
    addScalars(rules?.use?.values)
    if (body?.kind === 'data') addScalars(body.node)
    if (body?.kind === 'inline') addText(body.snippet.text, body.snippet.at, true)
    for (const text of edit?.kind === 'inject' ? [edit.marker, edit.unless] : []) addText(text, at, true)
  }
  for (const { run, condition, at } of group.hooks) {
    addExpression(condition)
    for (const text of typeof run === 'string' ? [] : run) addText(text, at)
  }
  addText(group.message?.text, group.message?.at)
  return found
}
