import { TplError } from '../shared/errors.js'
import { MAX_DEPTH, MAX_NODES, overLimit } from '../shared/limits.js'
import { givenInYaml } from '../spec/given.js'
import type { Exists, Rules, TreeNode } from '../spec/model.js'
import type { Evaluator } from '../template/evaluator.js'
import { emptyScope, extendScope, type Scope } from '../template/scope.js'
import { bindAll, fillNode } from './bind-vars.js'
import { fillBody } from './file-body.js'
import { renderHook, renderMessage } from './hooks.js'
import { PlanBuilder } from './plan/builder.js'
import { joinName } from './plan/paths.js'
import type { PlanEntry, PlanHook } from './plan/plan.js'

/** Where a node is rendered, and what it inherits. */
interface Place {
  parent: string
  id: string
  scope: Scope
  depth: number
  exists?: Exists
  /** Whether a secret had a say in the node being here. */
  secret: boolean
}

type Step = () => void

/** Each node is visited once, and once more for each `$each` and `$use` on it. */
const MAX_STEPS = MAX_NODES * 3

/** Renders a tree one node at a time. Steps make their changes last, as template/steps.ts explains. */
export class Walk {
  readonly plan = new PlanBuilder()
  readonly hooks: PlanHook[] = []
  readonly messages: string[] = []
  steps = 0
  /** A stack, with the next step on top. */
  private readonly pending: Step[] = []
  private queued: Step[] = []

  constructor(
    scope: Scope,
    private readonly evaluator: Evaluator,
    private readonly withoutSecrets = false,
  ) {
    this.pending.push(() => this.enterGroup({ parent: '.', id: '', scope, depth: 0, secret: false }))
  }

  /** Returns false once the tree is done. */
  step(): boolean {
    const step = this.pending.at(-1)
    if (!step) return false
    this.queued = []
    try {
      step()
    } catch (error) {
      const isExcused = this.withoutSecrets && this.evaluator.readSecret && error instanceof TplError
      if (!isExcused) throw error
    }
    this.pending.pop()
    for (const next of this.queued.reverse()) this.pending.push(next)
    if (++this.steps + this.pending.length > MAX_STEPS) throw overLimit('nodes')
    return true
  }

  private enterGroup(place: Place): void {
    const { group } = place.scope
    this.queueNode(group.root, place)
    this.queued.push(() => {
      this.evaluator.begin(`${place.id}/hooks`)
      const hooks = group.hooks.map((hook) => renderHook(hook, place.parent, place.scope, this.evaluator))
      if (group.message) this.messages.push(renderMessage(group.message, place.scope, this.evaluator))
      this.hooks.push(...hooks)
    })
  }

  private queueNode(node: TreeNode, outer: Place): void {
    const place = { ...outer, id: `${outer.id}/${node.name}`, depth: outer.depth + 1 }
    const each = node.rules?.each
    this.queued.push(each ? () => this.repeat(node, each, place) : () => this.visit(node, place))
  }

  private repeat(node: TreeNode, { item, list }: NonNullable<Rules['each']>, place: Place): void {
    this.evaluator.begin(place.id)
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
    evaluator.begin(id)
    if (rules?.condition && !evaluator.evaluate(rules.condition, scope)) return
    const fill = (text: string): string => (rules ? evaluator.fillSnippet({ text, at }, scope) : text)
    const path = joinName(place.parent, fill(node.name), at)
    const exists = rules?.exists ?? place.exists
    const entry: PlanEntry = { path, type: node.type, id, at, exists }
    if (node.mode !== undefined) entry.mode = node.mode
    else if (node.copiedMode !== undefined) Object.assign(entry, { mode: node.copiedMode, isModeCopied: true })
    if (node.action) entry.action = node.action
    if (node.needsTrust) entry.needsTrust = node.needsTrust
    for (const key of ['target', 'owner', 'group'] as const) {
      const text = node[key]
      if (text !== undefined) entry[key] = fill(text)
    }
    if (node.type === 'file') fillBody(entry, node, scope, evaluator)
    entry.secret = place.secret || evaluator.readSecret
    this.plan.add(entry)
    if (node.type !== 'dir' || node.action === 'delete') return

    const inner = { ...place, parent: path, exists, secret: entry.secret }
    const use = rules?.use
    if (use) this.queued.push(() => this.use(use, inner))
    for (const child of node.children ?? []) this.queueNode(child, inner)
  }

  private use({ group, values, at, source }: NonNullable<Rules['use']>, place: Place): void {
    const { evaluator } = this
    if (!group) {
      throw new TplError('not-found', `"${source}" was not loaded`, { at, hint: 'load groups with loadGroup' })
    }
    const given = givenInYaml(values, at.source)
    const scope = emptyScope(group)
    for (const [name, value] of given) {
      evaluator.begin(`${place.id}/with/${name}`)
      value.node = fillNode(value.node, at.source, place.scope, evaluator)
      if (evaluator.readSecret) scope.secrets.add(name)
    }
    try {
      bindAll({ evaluator, scope, given, stream: place.id }, at)
    } finally {
      evaluator.readSecret = scope.secrets.size > 0
    }
    this.enterGroup({ ...place, scope, id: `${place.id}/use` })
  }
}
