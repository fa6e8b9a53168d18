import type { Stats } from 'node:fs'
import path from 'node:path'
import { inspect, inspectTarget, namesIn, realPathOf } from '../shared/disk.js'
import { type Source, TplError, throwAll } from '../shared/errors.js'
import { quoteForShell } from '../shared/shell.js'
import { suggest } from '../shared/suggest.js'
import { readTemplates } from './content.js'
import type { TemplateFile } from './group-files.js'
import { GroupFiles } from './group-files.js'
import type { Group, GroupTest, Hook, TreeNode } from './model.js'
import type { SpecReading } from './reading.js'
import { validate } from './schema-check.js'
import { readNode } from './tree.js'
import { readVars } from './vars.js'
import { field, fromValue, isTrue, itemsOf, textOf, textsOf, toValue, type YamlNode } from './yaml/node.js'
import { parseYaml } from './yaml/parse.js'

export const SPEC_NAME = 'spec.yml'
export const COPIER_NAMES = ['copier.yml', 'copier.yaml']
/** The files that make a folder another tool's template. The first that is there counts. */
const FOREIGN_NAMES = ['cookiecutter.json', ...COPIER_NAMES]

export interface SpecFile {
  file: string
  isLink: boolean
  stats: Stats
}

/** The spec in a group's folder; nothing if it has none. */
export function specIn(folder: string): SpecFile | undefined {
  for (const name of [SPEC_NAME, 'spec.yaml', ...FOREIGN_NAMES]) {
    const file = path.join(folder, name)
    const own = inspect(file)
    const isLink = own?.isSymbolicLink() === true
    const stats = isLink ? inspectTarget(file) : own
    if (stats?.isFile()) return { file, isLink, stats }
  }
  return undefined
}

export function isForeignSpec(file: string): boolean {
  return FOREIGN_NAMES.includes(path.basename(file))
}

export function noSpecIn(location: string, subject = location): TplError {
  const [inside] = namesIn(location).filter((name) => specIn(path.join(location, name)))
  const otherwise = inside
    ? `name a group in it, such as ${path.posix.join(location, inside).replace(/^(?![./])/, './')}, or take them all with \`tpl registry add\``
    : `to make a group of its files, run \`tpl capture ${quoteForShell(location)} -d <group>\`; \`tpl init <dir>\` starts a new one`
  const hint = suggest(SPEC_NAME, namesIn(location), otherwise)
  return new TplError('not-found', `${subject} has no ${SPEC_NAME}`, { hint })
}

export function isArchive(source: string): boolean {
  return /\.(?:zip|tar|t[gbx]z2?|gz|bz2|xz|zst|7z|rar)$/i.test(source)
}

export function notUnpacked(source: string): TplError {
  return new TplError('not-found', `${source} is an archive, which tpl does not open`, {
    hint: 'unpack it and name the folder, or name its git repository; `tpl capture` makes a group of plain files',
  })
}

/** Builds a group from a spec's text, or throws all of its errors. `folder` is the real path of its files. */
export async function parseGroup(source: Source, folder: string): Promise<Group> {
  const problems: TplError[] = []
  const document = await parseYaml(source, 'invalid-spec', problems)
  if (!validate(toValue(document))) problems.push(...(await import('./schema.js')).schemaProblems(document, source))
  const reading: SpecReading = { source, files: new GroupFiles(folder), templates: new Map(), problems, nodeCount: 0 }
  if (source.text.includes('$exclude')) reading.matcherOf = (await import('../shared/globs.js')).matcherOf
  const vars = readVars(field(document, 'vars'), source, problems)
  readTemplates(field(document, 'templates'), reading)
  const tree = field(document, 'tree') ?? fromValue(null)
  const root = readNode({ key: '.', offset: tree.offset, value: tree }, 0, reading)
  throwAll(problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)))

  const message = field(document, 'message')
  return {
    name: textOf(field(document, 'name')) ?? path.basename(folder),
    description: textOf(field(document, 'description')),
    version: textOf(field(document, 'version')),
    vars,
    root,
    templates: reading.templates as Map<string, TemplateFile>,
    hooks: (['format', 'after'] as const).flatMap((stage) =>
      itemsOf(field(field(document, 'hooks'), stage)).map((hook) => readHook(hook, stage, source)),
    ),
    tests: itemsOf(field(document, 'tests')).map((test) => readTest(test, source)),
    track: isTrue(field(document, 'track')),
    asks: isTrue(field(document, 'ask')),
    isForProject: field(document, 'root') !== undefined,
    message: message && { text: textOf(message) ?? '', at: { source, offset: message.offset } },
    spec: source,
    files: reading.files,
  }
}

/** A group with nothing but a tree, for trees that come from other notations. */
export function groupOfNodes(name: string, children: TreeNode[], folder = '.'): Group {
  return {
    name,
    vars: [],
    root: { name: '.', type: 'dir', children },
    templates: new Map(),
    hooks: [],
    tests: [],
    track: false,
    spec: { file: name, text: '' },
    files: new GroupFiles(realPathOf(folder)),
  }
}

function readHook(hook: YamlNode, stage: Hook['stage'], source: Source): Hook {
  const run = field(hook, 'run') ?? hook
  const condition = field(hook, 'if')
  return {
    stage,
    run: textsOf(run) ?? textOf(run) ?? '',
    condition: condition && { text: textOf(condition) ?? '', at: { source, offset: condition.offset } },
    on: textOf(field(hook, 'on')) as Hook['on'],
    at: { source, offset: run.offset },
  }
}

function readTest(test: YamlNode, source: Source): GroupTest {
  return {
    name: textOf(field(test, 'name')) ?? '',
    values: field(test, 'vars'),
    expect: textOf(field(test, 'expect')) ?? '',
    at: { source, offset: test.offset },
  }
}
