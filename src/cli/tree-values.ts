import { Marks } from '../notation/marks.js'
import type { ReadOptions } from '../notation/options.js'
import { replacePlaceholders } from '../notation/placeholders.js'
import { type BindOptions, bindVars, unknownVar } from '../render/bind-vars.js'
import { type Source, throwAll } from '../shared/errors.js'
import { currentMoment } from '../shared/moment.js'
import { groupOfNodes } from '../spec/load.js'
import type { Group, Var } from '../spec/model.js'
import type { GivenValues } from '../spec/read-value.js'
import type { Values } from '../spec/value.js'
import { textOf, toValue } from '../spec/yaml/node.js'
import { Evaluator } from '../template/evaluator.js'
import { fillText, hasJinjaTags } from '../template/fill-text.js'

/** The values of a pasted tree. It declares no vars, so its placeholders say which it needs. */
export class TreeValues {
  private readonly marks = new Marks()
  private readonly texts: string[] = []
  private readonly placeholders = new Set<string>()

  constructor(
    private readonly given: GivenValues,
    private readonly renders: boolean,
    private readonly ask: BindOptions['ask'],
  ) {}

  get readOptions(): ReadOptions {
    const { ask } = this
    const askFor = async (name: string): Promise<string> =>
      this.marks.mark(
        textOf(await ask?.({ variable: { ...variable(name, { file: '', text: '' }), type: 'string' } })) ?? '',
      )
    return { marks: this.marks, render: (source, isDirtt) => this.render(source, isDirtt), ask: ask && askFor }
  }

  /** Call it once the tree is read, its included files too. */
  refuseUnknown(): void {
    const words = new Set(this.given.size > 0 ? this.texts.flatMap((text) => text.match(/[\p{L}\p{N}_]+/gu) ?? []) : [])
    const unknown = [...this.given].filter(([name]) => !words.has(name))
    const group = groupWith([...this.placeholders], { file: '', text: '' })
    throwAll(unknown.map(([name, { at }]) => unknownVar(name, group, at)))
  }

  private async render(source: Source, isDirtt: boolean): Promise<Source> {
    if (!this.renders && !isDirtt) return source
    this.texts.push(source.text)
    // With statements a name may be a loop's own, and only rendering can tell.
    const isJinja = !isDirtt && hasJinjaTags(source.text)
    if (isDirtt || !(isJinja || /<%(?!=)/.test(source.text))) await this.requirePlaceholders(source, isDirtt)
    const values: Values = Object.fromEntries([...this.given].map(([name, { node }]) => [name, toValue(node)]))
    const mark = (value: string): string => this.marks.mark(value)
    if (!this.renders) {
      return { ...source, text: replacePlaceholders(source.text, true, (name) => mark(String(values[name]))) }
    }
    const text = isJinja
      ? replacePlaceholders(source.text, false, (name) => `{{ ${name} }}`)
      : replacePlaceholders(source.text, true, (name) => `<%= ${this.given.has(name) ? 'it.' : ''}${name} %>`)
    const options = { group: groupWith([], source), values, expressions: !isDirtt, mark }
    return { ...source, text: await fillText({ ...source, text }, options) }
  }

  private async requirePlaceholders(source: Source, isDirtt: boolean): Promise<void> {
    replacePlaceholders(source.text, isDirtt, (name) => {
      this.placeholders.add(name)
      return ''
    })
    const answers: GivenValues = new Map()
    const missing = [...this.placeholders].filter((name) => !this.given.has(name))
    if (missing.length > 0) {
      await bindVars(groupWith(missing, source), answers, new Evaluator(currentMoment()), { ask: this.ask })
    }
    for (const [name, answer] of answers) this.given.set(name, answer)
  }
}

function groupWith(names: string[], source: Source): Group {
  return { ...groupOfNodes('the tree', []), vars: names.map((name) => variable(name, source)) }
}

function variable(name: string, source: Source): Var {
  return { name, required: true, secret: false, at: { source, offset: 0 } }
}
