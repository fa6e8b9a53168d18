import { fail } from '../fault.js'
import { reservePieces, spend } from '../memory.js'
import { repr } from '../print.js'
import { type Method, needText, tableOf, takes } from '../signature.js'
import { Instance, type PyValue, Tuple, textOf } from '../values.js'
import { boundMethod } from './host-objects.js'

/** pathlib's PurePosixPath. It never looks at the disk. */
export class PurePath extends Instance {
  readonly typeName = 'PurePosixPath'
  readonly root: string
  readonly names: string[]

  constructor(text: string) {
    super()
    // POSIX keeps exactly two leading slashes apart from one.
    this.root = /^\/\/(?!\/)|^\//.exec(text)?.[0] ?? ''
    this.names = reservePieces(text, /\//g)
      .split('/')
      .filter((name) => name !== '' && name !== '.')
  }

  get name(): string {
    return this.names.at(-1) ?? ''
  }

  get suffix(): string {
    return /(?<=.)\.[^.]+$/s.exec(this.name)?.[0] ?? ''
  }

  get stem(): string {
    return this.name.slice(0, this.name.length - this.suffix.length)
  }

  get parts(): string[] {
    return this.root ? [this.root, ...this.names] : this.names
  }

  /** The path of its first `count` names. */
  cut(count: number): PurePath {
    spend(this.names.length * 8)
    return new PurePath(this.root + this.names.slice(0, count).join('/'))
  }

  override attribute(name: string): PyValue | undefined {
    return PROPERTIES.get(name)?.(this) ?? boundMethod(METHODS, this, name)
  }

  override operate(operator: string, other: PyValue, isOnRight: boolean): PyValue | undefined {
    if (operator !== '/' || !(other instanceof PurePath || textOf(other) !== undefined)) return undefined
    return joinPaths(isOnRight ? [other, this] : [this, other])
  }

  override comparable(): PyValue {
    return new Tuple(this.parts)
  }

  override str(): string {
    return this.root + this.names.join('/') || '.'
  }

  override repr(): string {
    return `${this.typeName}(${repr(this.str())})`
  }
}

/** An absolute part drops all before it. */
export function joinPaths(parts: PyValue[]): PurePath {
  const texts = parts.map(pathText).filter(Boolean)
  const start = texts.findLastIndex((text) => text.startsWith('/'))
  const [first = '', ...rest] = texts.slice(Math.max(start, 0))
  return new PurePath(rest.reduce((path, text) => (path.endsWith('/') ? path + text : `${path}/${text}`), first))
}

/** Python's `os.fspath`. */
export function pathText(value: PyValue): string {
  return value instanceof PurePath ? value.str() : needText(value)
}

const PROPERTIES = tableOf<(path: PurePath) => PyValue>({
  name: (path) => path.name,
  stem: (path) => path.stem,
  suffix: (path) => path.suffix,
  suffixes: ({ name }) =>
    name.endsWith('.')
      ? []
      : [
          ...(reservePieces(name)
            .replace(/^\.+/, '')
            .match(/\.[^.]*/g) ?? []),
        ],
  parts: (path) => new Tuple(path.parts),
  parent: (path) => path.cut(-1),
  parents: (path) => new Tuple(path.names.map((_, index) => path.cut(-index - 1))),
  root: (path) => path.root,
  anchor: (path) => path.root,
  drive: () => '',
})

const METHODS = tableOf<Method<PurePath>>({
  as_posix: takes('', (path) => path.str()),
  is_absolute: takes('', (path) => path.root !== ''),
  joinpath: (path, args) => joinPaths([path, ...args]),
  with_name: takes('name', (path, name) => withName(path, needText(name))),
  with_stem: takes('stem', (path, stem) => withName(path, needText(stem) + path.suffix)),
  with_suffix: takes('suffix', (path, suffix) => {
    if (!/^(?:\..+)?$/s.test(needText(suffix))) fail('a suffix must start with a dot')
    return withName(path, path.stem + needText(suffix))
  }),
  is_relative_to: (path, args) => relativeTo(path, joinPaths(args)) !== undefined,
  relative_to: (path, args) => relativeTo(path, joinPaths(args)) ?? fail('the path is not inside the other'),
})

function withName(path: PurePath, name: string): PurePath {
  if (path.name === '' || name === '' || name === '.' || name.includes('/')) fail('the path cannot take this name')
  return joinPaths([path.cut(-1), name])
}

function relativeTo(path: PurePath, base: PurePath): PurePath | undefined {
  const isInside = path.root === base.root && base.names.every((name, index) => name === path.names[index])
  return isInside ? new PurePath(path.names.slice(base.names.length).join('/')) : undefined
}
