import type { EditRule } from '../shared/edit-rule.js'
import type { Source, Spot, TplError } from '../shared/errors.js'
import type { Answer, Code, ForeignHook, Occasion } from './code.js'
import type { GroupFiles, TemplateFile } from './group-files.js'
import type { Origin } from './origin.js'
import type { Value } from './value.js'
import type { YamlNode } from './yaml/node.js'

export type VarType = 'string' | 'int' | 'number' | 'bool' | 'list'

/** A validated template group. */
export interface Group {
  name: string
  description?: string
  version?: string
  vars: Var[]
  /** @internal The output folder's own node. */
  root: TreeNode
  /** @internal */
  templates: Map<string, TemplateFile>
  /** @internal */
  hooks: Hook[]
  /** @internal */
  tests: GroupTest[]
  /** @internal */
  track: boolean
  /** @internal Vars with defaults are asked for too. */
  asks?: boolean
  /** @internal It writes from the folder that holds `.tpl`, unless another is named. */
  isForProject?: boolean
  /** @internal */
  message?: Snippet
  /** @internal */
  spec: Source
  /** @internal */
  files: GroupFiles
  /** @internal Set by the registry that found the group. */
  origin?: Origin
  /** @internal For a template of cookiecutter or copier. */
  foreign?: Foreign
}

/** What a template of another tool has beyond its vars and its tree. */
export interface Foreign {
  tool: 'cookiecutter' | 'copier'
  /** The files that it is made of, besides its spec and its tree. */
  files: string[]
  /** Its hooks as they are written, for showing. */
  commands: string[]
  /** The hooks that run before the questions, in a copy of the template. */
  promptHooks?: ForeignHook[]
  /** Those that are due, in order. The early ones are rendered ahead of the tree, whose values they may change. */
  hooks: { early?: Code<ForeignHook[]>; late: Code<ForeignHook[]> }
  /** Whether an update leaves out hooks that the first run had. */
  skipsHooks?: Code<boolean>
  /** What to say before the questions, and after the run. */
  greeting?: Code<string>
  message?: Code<string>
  /** The folder that it makes for the project, if it makes one. */
  projectFolder?: Code<string>
  /** Where it writes its answers. */
  answersFile?: Code<string>
  /** For a choice of templates: the one that a value of its last var stands for. */
  variant?: (key: string) => Group
  /** Parses all of it, and runs none. */
  syntaxErrors: () => TplError[]
}

export interface Var {
  name: string
  description?: string
  /** Absent when each value decides its own type. */
  type?: VarType
  required: boolean
  /** As written: it may hold `${expression}`. */
  default?: Value
  choices?: Value[]
  /** What a prompt shows for each of `choices`, if any has a label. */
  labels?: string[]
  /** An expression that gives the choices. */
  choicesFrom?: string
  pattern?: string
  /** An expression that must be true of the value. */
  validate?: string
  /** The author's message for a value that fails `pattern` or `validate`. */
  error?: string
  multiline?: boolean
  /** It is asked for though it has a default. */
  ask?: boolean
  min?: number
  max?: number
  when?: string
  secret: boolean
  scopes?: string[]
  /** Its earlier names, whose saved values an update carries over. */
  was?: string[]
  /** @internal */
  defaultNode?: YamlNode
  /** @internal What a prompt shows where there is no default. */
  placeholder?: string
  /** @internal With this, the fields above only describe it. */
  logic?: VarLogic
  /** @internal */
  at: Spot
}

/** @internal How another tool works out one of its vars. */
export interface VarLogic {
  isActive: Code<boolean>
  defaultOf: (variable: Var) => Code<Value | undefined>
  /** Types and checks a value. */
  read: (variable: Var, answer: Answer) => Code<Value>
  /** The fields that differ once earlier answers are known. */
  asked: Code<Partial<Var>>
}

/** A file, folder or link. Every notation and every spec gives these. */
export interface TreeNode {
  name: string
  type: 'file' | 'dir' | 'link'
  children?: TreeNode[]
  /** A file's text, taken literally. */
  content?: string
  /** Where a link points. */
  target?: string
  mode?: number
  owner?: string
  group?: string
  /** @internal */
  at?: Spot
  /** @internal The mode of what it is a copy of. */
  copiedMode?: number
  /** @internal For a file that takes only its run bit from the one that it is a copy of. */
  executable?: boolean
  /** @internal Its content may go into an empty file, such as an earlier run of its tree made. */
  fillsEmpty?: boolean
  /** @internal What to tell the user if the node is made. */
  warning?: string
  /** @internal Where a file's bytes come from, if not from `content`. */
  body?: Body
  /** @internal Present when name, target, owner and group are templates and not plain text. */
  rules?: Rules
  /** @internal */
  action?: NodeAction
  /** @internal */
  edit?: EditRule
  /** @internal The nodes of `$edits`, each with an `edit` for this one's file. */
  edits?: TreeNode[]
  /** @internal Says why the node needs --trust wherever it lands. */
  needsTrust?: string
}

export interface Rules {
  condition?: Snippet
  each?: { item: string; list: Snippet }
  use?: { source: string; at: Spot; values?: YamlNode; group?: Group }
  exists?: Exists
  /** Where earlier versions of the group put this node. */
  was?: string[]
  /** A name that renders empty leaves the node out, and is no error. */
  mayBeNameless?: boolean
  /** Gives the nodes that stand in this one's place. */
  expand?: Code<Expansion[]>
}

export interface Expansion {
  /** Its name is plain text. */
  node: TreeNode
  /** Tells it from the others of its node. */
  key?: string
  exists?: Exists
  /** A folder that is made only if something is in it. */
  isImplied?: boolean
  /** An update leaves it alone. */
  isOnce?: boolean
}

/** Entries that make nothing. `pass` is a folder on the way to one of the others. */
export type NodeAction = 'delete' | 'inspect' | 'pass'

export type Exists = 'error' | 'keep' | 'overwrite'

/** @internal */
export type Body =
  | { kind: 'inline'; snippet: Snippet }
  | { kind: 'template'; template: TemplateFile }
  | { kind: 'data'; node: YamlNode }
  | { kind: 'copy'; file: string }
  | { kind: 'command'; command: Command }

/** A piece of a spec that is evaluated or rendered. */
export interface Snippet {
  text: string
  at?: Spot
}

export interface Command {
  /** An argument vector, or a line for the shell. */
  run: string[] | string
  env?: Record<string, string>
  /** @internal The line is another tool's, whose values are in its text. So cmd must take a `!` as it is. */
  hasPastedValues?: boolean
}

export interface Hook {
  /** `format` runs on a scratch copy before anything is compared, and `after` once the files are in place. */
  stage: 'format' | 'after'
  run: string[] | string
  condition?: Snippet
  on?: Occasion
  at: Spot
}

export interface GroupTest {
  name: string
  values?: YamlNode
  expect: string
  at: Spot
}

/** Every node below `node`, parents first, and those of `$edits`. */
export function descendants(node: Pick<TreeNode, 'children'>, found: TreeNode[] = []): TreeNode[] {
  for (const child of node.children ?? (node as TreeNode).edits ?? []) {
    found.push(child)
    descendants(child, found)
  }
  return found
}

/** The real path of every file that a group's own spec names. */
export function sourceFilesOf(group: Group): string[] {
  const { root, templates } = group
  const inTree = descendants(root).map(({ body }) =>
    body?.kind === 'template' ? body.template : body?.kind === 'copy' && body,
  )
  const named = [...inTree, ...templates.values()].flatMap((source) => (source ? source.file : []))
  return group.foreign ? [...named, ...group.foreign.files] : named
}
