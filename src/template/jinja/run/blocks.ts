import { fail } from '../python/fault.js'
import { missing } from '../python/running.js'
import { bind } from '../python/signature.js'
import { Instance, type Kwargs, type PyValue } from '../python/values.js'
import type { Block, Parsed } from '../syntax/nodes.js'
import { type Context, captured, deeper, type Frame, newScope, Output, type Run } from './frame.js'

export function runBlock({ name, isScoped, isRequired }: Block, { run, context, scope }: Frame, output: Output): void {
  if (isRequired && context.blocks.get(name)?.length === 1) {
    fail(`the required block "${name}" is not filled`, { hint: 'define it in a template that extends this one' })
  }
  const inner = new Output(output.mark)
  deeper(run, () => new BlockVersion(run, isScoped ? { ...context, scope } : context, name, 0).write(inner))
  output.write(inner.text)
}

export function addBlocks(context: Context, parsed: Parsed): void {
  for (const [name, block] of parsed.blocks) {
    context.blocks.set(name, [...(context.blocks.get(name) ?? []), { block, parsed }])
  }
}

/** The variable `self`, whose attributes are the blocks. */
export class TemplateReference extends Instance {
  readonly typeName = 'TemplateReference'

  constructor(
    private readonly run: Run,
    private readonly context: Context,
  ) {
    super()
  }

  override attribute(name: string): PyValue | undefined {
    return this.context.blocks.has(name) ? new BlockVersion(this.run, this.context, name, 0) : undefined
  }
}

/** A block as one template of the chain defines it. Level 0 is the most derived. */
class BlockVersion extends Instance {
  readonly typeName = 'BlockReference'

  constructor(
    private readonly run: Run,
    private readonly context: Context,
    private readonly name: string,
    private readonly level: number,
  ) {
    super()
  }

  write(output: Output): void {
    const { run, context } = this
    const versions = context.blocks.get(this.name) ?? []
    const { block, parsed } = versions[this.level] as { block: Block; parsed: Parsed }
    const scope = newScope(context.scope)
    scope.variables.set('super', this.parent()).set('self', new TemplateReference(run, context))
    run.execute(block.body, { run, parsed, context, scope, autoescape: parsed.syntax.autoescape }, output)
  }

  override call(args: PyValue[], kwargs: Kwargs): PyValue {
    bind('', args, kwargs)
    return captured(this.run, (output) => this.write(output))
  }

  override attribute(name: string): PyValue | undefined {
    return name === 'super' ? this.parent() : undefined
  }

  private parent(): PyValue {
    const { run, context, name, level } = this
    if (context.blocks.get(name)?.[level + 1]) return new BlockVersion(run, context, name, level + 1)
    return missing(`there is no parent block called '${name}'.`)
  }
}
