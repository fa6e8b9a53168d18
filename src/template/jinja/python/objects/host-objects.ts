import { bind, type Method } from '../signature.js'
import { Instance, type Kwargs, type PyValue } from '../values.js'

/** An object with fixed attributes. It can be printed only if it has a `text`. */
export class PyObject extends Instance {
  constructor(
    readonly typeName: string,
    readonly attributes: Map<string, PyValue>,
    readonly text?: string,
  ) {
    super()
  }

  override attribute(name: string): PyValue | undefined {
    return this.attributes.get(name)
  }

  override repr(): string {
    return this.text ?? super.repr()
  }
}

export class PyFunction extends Instance {
  readonly typeName = 'function'

  constructor(
    readonly name: string,
    private readonly run: (args: PyValue[], kwargs: Kwargs) => PyValue,
  ) {
    super()
  }

  override call(args: PyValue[], kwargs: Kwargs): PyValue {
    return this.run(args, kwargs)
  }
}

export function boundMethod<Self>(
  methods: Map<string, Method<Self>>,
  self: Self,
  name: string,
): PyFunction | undefined {
  const method = methods.get(name)
  return method && new PyFunction(name, (args, kwargs) => method(self, args, kwargs))
}

/** A function with named parameters, written as for `takes`. */
export function functionOf(name: string, parameters: string, run: (...args: PyValue[]) => PyValue): PyFunction {
  return new PyFunction(name, (args, kwargs) => run(...bind(parameters, args, kwargs)))
}
