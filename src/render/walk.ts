import { TplError } from '../shared/errors.js'
import { MAX_DEPTH, MAX_NODES, overLimit } from '../shared/limits.js'
import type { Code, Occasion, Site } from '../spec/code.js'
import type { Exists, Expansion, Hook, Rules, TreeNode } from '../spec/model.js'
import type { Evaluator } from '../template/evaluator.js'
import { extendScope, type Scope } from '../template/scope.js'
import type { Masks } from './bind-one.js'
import { bindUsed } from './bind-used.js'
import type { DerivedSecret } from './exposed.js'
import { fillBody } from './file-body.js'
import { enterForeign, leaveForeign, type Run } from './foreign-run.js'
import type { Here } from './here.js'
import { renderHook, renderMessage } from './hooks.js'
import { PlanBuilder } from './plan/builder.js'
import { joinName } from './plan/paths.js'
import type { ForeignRun, PlanEntry, PlanHook } from './plan/plan.js'

/** Where a node is rendered, and what it inherits. */
interface Place {
  /** Where the tree of the node's own group starts. */
  top: string
  parent: string
  id: string
  scope: Scope
  depth: number
  exists?: Exists
  /** Whether a secret had a say in the node being here. */
  secret: boolean
  isNamedBySecret?: boolean
  /** For a node of `$edits`: its file. */
  path?: string
  isImplied?: boolean
  isOnce?: boolean
}

type Step = () => void

/** Each node is visited once, and once more for each `$each` and `$use` on it. */
const MAX_STEPS = MAX_NODES * 3

/** Renders a tree one node at a time. Steps make their changes last, as template/steps.ts explains. */
export class Walk {
  readonly plan = new PlanBuilder()
  readonly hooks: Record<Hook['stage'], PlanHook[]> = { format: [], after: [] }
  readonly foreign: ForeignRun = { hooks: [] }
  readonly unrendered: PlanEntry[] = []
  readonly messages: string[] = []
  readonly passedSecrets: DerivedSecret[] = []
  steps = 0
  /** A stack, with the next step on top. */
  private readonly pending: Step[] = []
  private queued: Step[] = []
  /** What is known of the running step's node, in case it has to be left out. */
  private current?: PlanEntry

  constructor(
    scope: Scope,
    private readonly evaluator: Evaluator,
    private readonly options: { masks?: Masks; occasion?: Occasion; here?: Here; site?: Site },
  ) {
    this.pending.push(() => this.enterGroup({ top: '.', parent: '.', id: '', scope, depth: 0, secret: false }))
  }

  /** Returns false once the tree is done. */
  step(): boolean {
    const step = this.pending.at(-1)
    if (!step) return false
    this.queued = []
    this.current = undefined
    try {
      step()
    } catch (error) {
      const isExcused = this.options.masks && this.evaluator.readSecret && error instanceof TplError
      if (!isExcused) throw error
      if (this.current) this.unrendered.push(this.current)
    }
    this.pending.pop()
    for (const next of this.queued.reverse()) this.pending.push(next)
    if (++this.steps + this.pending.length > MAX_STEPS) throw overLimit('nodes')
    return true
  }

  private enterGroup(place: Place): void {
    const { group } = place.scope
    const { foreign } = group
    if (foreign) this.queueForeign(place, 'early', (run) => enterForeign(foreign, run, place.parent, this.foreign))
    this.queueNode(group.root, place)
    if (foreign) {
      this.queueForeign(place, 'late', (run) =>
        this.messages.push(...leaveForeign(foreign, run, place.parent, this.foreign)),
      )
      return
    }
    this.queued.push(() => {
      this.evaluator.begin(`${place.id}/hooks`)
      const { occasion = 'generate' } = this.options
      const applies = ({ on = occasion, condition }: Hook): boolean =>
        on === occasion && (!condition || Boolean(this.evaluator.evaluate(condition, place.scope)))
      const hooks = group.hooks
        .filter(applies)
        .map((hook) => [hook.stage, renderHook(hook, place.parent, place.scope, this.evaluator)] as const)
      if (group.message) this.messages.push(renderMessage(group.message, place.scope, this.evaluator))
      for (const [stage, hook] of hooks) this.hooks[stage].push(hook)
    })
  }

  private queueForeign({ id, scope }: Place, name: string, step: (run: Run) => unknown): void {
    this.queued.push(() => {
      this.evaluator.begin(`${id}/${name} hooks`)
      step((code) => this.evaluator.run(code, scope))
    })
  }

  private queueNode(node: TreeNode, outer: Place, name = node.name): void {
    const place = { ...outer, id: `${outer.id}/${name}`, depth: outer.depth + 1 }
    const { each, expand } = node.rules ?? {}
    if (expand) this.queued.push(() => this.expand(node, expand, place))
    else this.queued.push(each ? () => this.repeat(node, each, place) : () => this.visit(node, place))
  }

  private expand(node: TreeNode, code: Code<Expansion[]>, place: Place): void {
    const { evaluator } = this
    this.begin(node, place)
    // A name's random numbers must not be those of the file's content.
    evaluator.begin(`${place.id}/name`)
    const expansions = evaluator.run(code, place.scope)
    const { readSecret } = evaluator
    for (const { node: plain, key, ...marks } of expansions) {
      if (readSecret) evaluator.hide(plain.name.split('/').filter((part) => !node.name.includes(part)))
      const id = key === undefined ? place.id : `${place.id}[${key}]`
      const secrecy = readSecret && { secret: true, isNamedBySecret: true }
      this.queued.push(() => this.visit(plain, { ...place, id, ...marks, ...secrecy }))
    }
  }

  private begin({ name, type, at }: TreeNode, { id, parent }: Place): void {
    this.evaluator.begin(id)
    if (this.options.masks) this.current = { id, type, at, path: joinName(parent, name.trim() || '.') }
  }

  private repeat(node: TreeNode, { item, list }: NonNullable<Rules['each']>, place: Place): void {
    this.begin(node, place)
    const items = this.evaluator.evaluate(list, place.scope)
    if (!Array.isArray(items)) {
      const found = items === undefined || items === null ? 'undefined' : `a ${typeof items}`
      const hint = 'give the var "type: list", and pass it like xs=[a,b]'
      throw new TplError('template', `$each needs a list, but "${list.text}" is ${found}`, { at: list.at, hint })
    }
    if (items.length > MAX_NODES) throw overLimit('nodes', { at: list.at })
    const { readSecret } = this.evaluator
    for (const value of items) {
      this.queued.push(() => {
        const scope = extendScope(place.scope, [[item, value]], readSecret)
        const id = `${place.id}[${JSON.stringify(value)}]`
        this.visit(node, { ...place, id, scope, secret: place.secret || readSecret })
      })
    }
  }

  private visit(node: TreeNode, place: Place): void {
    const { evaluator } = this
    const { rules, at } = node
    const { scope, id } = place
    // The root of each group is a step down too.
    if (place.depth > MAX_DEPTH * 3) throw overLimit('depth', { at })
    this.begin(node, place)
    if (rules?.condition && !evaluator.evaluate(rules.condition, scope)) return
    const fill = (text: string): string => (rules ? evaluator.fillSnippet({ text, at }, scope) : text)
    const [name, isSecretName] = place.path ? [place.path, false] : this.fillName(node.name, fill)
    if (rules?.mayBeNameless && name.trim() === '' && name !== node.name) return
    const path = place.path ?? joinName(place.parent, name, at)
    const exists = rules?.exists ?? place.exists
    const entry: PlanEntry = { path, type: node.type, id, at, exists: node.fillsEmpty ? 'fill' : exists }
    const isNamedBySecret = place.isNamedBySecret || isSecretName
    if (isNamedBySecret) entry.isNamedBySecret = true
    if (this.options.masks) this.current = { ...entry, body: node.body }
    if (node.mode !== undefined) entry.mode = node.mode
    else if (node.copiedMode !== undefined) Object.assign(entry, { mode: node.copiedMode, isModeCopied: true })
    else if (node.executable !== undefined) entry.executable = node.executable
    if (scope.group.foreign) Object.assign(entry, { replaces: true, isOnce: place.isOnce })
    if (node.action) entry.action = node.action
    if (node.needsTrust) entry.needsTrust = node.needsTrust
    for (const key of ['target', 'owner', 'group'] as const) {
      const text = node[key]
      if (text !== undefined) [entry[key]] = this.fillName(text, fill)
    }
    if (node.type === 'file') fillBody(entry, node, scope, evaluator)
    if (rules?.was) {
      const olds = rules.was.map(fill)
      entry.was = [place.top, place.parent].flatMap((folder) => olds.map((old) => joinName(folder, old, at)))
    }
    entry.secret = place.secret || evaluator.readSecret
    if (entry.secret) entry.body = node.body
    for (const edit of entry.secret ? (entry.edits ?? []) : []) edit.isSecret = true
    if (node.warning) this.plan.warnings.push(node.warning)
    if (!place.isImplied && (!node.edits || node.body || node.content !== undefined)) this.plan.add(entry)
    for (const [label, edit] of node.edits ? namedEdits(node.edits) : []) {
      this.queueNode(edit, { ...place, path, exists, isNamedBySecret, secret: entry.secret }, label)
    }
    if (node.type !== 'dir' || node.action === 'delete') return

    const inner = { ...place, parent: path, exists, isNamedBySecret, secret: entry.secret, isImplied: false }
    const use = rules?.use
    if (use) this.queued.push(() => this.use(use, inner))
    for (const child of node.children ?? []) this.queueNode(child, inner)
  }

  /** Whatever a template has made of a secret, the parts of a name that it went into are secrets too. */
  private fillName(text: string, fill: (text: string) => string): [name: string, isSecret: boolean] {
    const { evaluator } = this
    const { readSecret } = evaluator
    evaluator.readSecret = false
    try {
      const name = fill(text)
      if (evaluator.readSecret) evaluator.hide(name.split('/').filter((part) => !text.includes(part)))
      return [name, evaluator.readSecret]
    } finally {
      evaluator.readSecret ||= readSecret
    }
  }

  private use(use: NonNullable<Rules['use']>, place: Place): void {
    const id = `${place.id}/use`
    this.current = { id, type: 'dir', path: place.parent, at: use.at }
    const { scope, passed } = bindUsed(use, place, this.evaluator, this.options)
    this.passedSecrets.push(...passed)
    this.enterGroup({ ...place, scope, top: place.parent, id })
  }
}

/** Edits are named for their places, so that a record still knows each when the list gains another. */
function namedEdits(nodes: TreeNode[]): Map<string, TreeNode> {
  const named = new Map<string, TreeNode>()
  const counts = new Map<string, number>()
  for (const node of nodes) {
    const place = node.edit?.kind === 'inject' ? `${node.edit.where} ${node.edit.marker ?? ''}` : 'merge'
    const count = (counts.get(place) ?? 0) + 1
    counts.set(place, count)
    let name = `$edits ${place}${count > 1 ? ` ${count}` : ''}`
    for (let next = count + 1; named.has(name); next++) name = `$edits ${place} ${next}`
    named.set(name, node)
  }
  return named
}
