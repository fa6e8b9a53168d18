import { NOTATIONS } from '../notation/tree.js'

/** The one list of flags and commands. Parsing, help and completions all read it. */

export interface Flag {
  about: string
  short?: string
  /** What its value is called, if it takes one. */
  value?: string
  choices?: readonly string[]
  repeats?: boolean
  /** Another name for this flag. */
  means?: string
}

/** One or two words. */
export type CommandName =
  | 'gen'
  | 'add'
  | 'list'
  | 'show'
  | 'remove'
  | 'registry add'
  | 'registry list'
  | 'registry remove'
  | 'registry sync'
  | 'create'
  | 'convert'
  | 'tree'
  | 'init'
  | 'capture'
  | 'check'
  | 'schema'
  | 'status'
  | 'update'
  | 'undo'
  | 'completions'

export interface Command {
  name: CommandName
  alias?: string
  /** `<required>`, `[optional]`, `[...any number]`. */
  args: string
  about: string
  example: string
  flags: FlagName[]
  /** What its first argument is, for completions. */
  completes?: 'group' | 'registry' | readonly string[]
}

export const SHELLS = ['bash', 'zsh', 'fish'] as const

export const FLAGS = {
  dir: { short: 'd', value: 'dir', about: 'The output folder (default: .)' },
  'output-dir': { short: 'o', value: 'dir', means: 'dir', about: 'The same as --dir' },
  'dry-run': { short: 'n', about: 'Show what would happen, and write nothing' },
  diff: { about: 'Show the changed contents, and write nothing' },
  force: { short: 'f', about: 'Overwrite files that differ, and allow deletes' },
  'skip-existing': { about: 'Keep files that differ' },
  trust: { about: 'Run commands, and allow paths and links that leave the output folder' },
  'no-hooks': { about: "Leave the group's hooks out" },
  remember: { about: 'With --trust: trust this exact content of the group from now on' },
  values: { value: 'file', repeats: true, about: 'Take values from a YAML or JSON file' },
  'no-input': { about: 'Never prompt' },
  ask: { about: 'Ask for the vars that have defaults too' },
  track: { about: 'Write a record for status and update' },
  config: { short: 'c', value: 'spec', about: 'The spec file, if it is not spec.yml' },
  name: { value: 'name', about: 'The name of the group' },
  update: { short: 'u', about: 'Replace the group; with a registered name, refresh it from its source' },
  link: { about: 'Read the group from its folder each time, and copy nothing' },
  registry: { value: 'name', about: 'The registry to use (default: personal)' },
  from: { value: 'notation', choices: NOTATIONS, about: 'The notation of the input (default: detected)' },
  to: { value: 'notation', choices: NOTATIONS, about: 'The notation to print' },
  'strip-root': { about: 'Leave out a single root folder' },
  'all-trees': { about: 'Take every tree of a Markdown document, not just the first' },
  fill: { about: "Take each file's content from the document's fenced block that names it" },
  leaves: { value: 'kind', choices: ['file', 'dir'], about: 'What a name is when nothing settles it' },
  'no-files': { about: 'Folders only' },
  exclude: { value: 'glob', repeats: true, about: 'Leave out what matches' },
  depth: { value: 'n', about: 'Leave out what is deeper than n levels' },
  contents: { value: 'file', about: 'Fill files, from lines of "base name = source file"' },
  label: { value: 'name', about: 'Take only this #[label] block of a shorthand tree' },
  render: { about: 'Render placeholders and Eta tags even without vars' },
  all: { short: 'a', about: 'Include what git ignores' },
  'update-snapshots': { about: 'Write the output of each test to its snapshot folder' },
  strict: { about: 'Also exit 1 for edited files or an origin out of reach (status), or for warnings (check)' },
  restore: { about: 'Bring back files that were deleted' },
  only: { value: 'id', about: 'Only this generation, as status names it' },
  source: { value: 'group', about: 'Where the group is now, if not where the record says' },
  ref: { value: 'ref', about: 'Move to this version, range, branch, tag or commit; HEAD is the default branch' },
  offline: { about: 'Use the cached copy of a git source, and fetch nothing' },
  recursive: { short: 'r', about: 'Take every tracked project in and below the folder; -d may also be repeated' },
  json: { about: 'Print one JSON object' },
  quiet: { short: 'q', about: 'Print only errors and what was asked for' },
  verbose: { short: 'v', about: 'Print every entry, and what was guessed or dropped' },
  help: { short: 'h', about: 'Show help' },
  version: { short: 'V', about: 'Show the version' },
} as const satisfies Record<string, Flag>

export type FlagName = keyof typeof FLAGS

export const COMMON_FLAGS: FlagName[] = ['json', 'quiet', 'verbose', 'help']
const PLACE: FlagName[] = ['dir', 'output-dir']
const WRITING: FlagName[] = [
  ...PLACE,
  'dry-run',
  'diff',
  'force',
  'skip-existing',
  'trust',
  'no-hooks',
  'values',
  'no-input',
]
const TRACKED: FlagName[] = ['only', 'source', 'ref', 'offline', 'recursive']
const FILTERS: FlagName[] = ['no-files', 'exclude', 'depth']
const READING: FlagName[] = [
  'from',
  'strip-root',
  'all-trees',
  'fill',
  'leaves',
  'label',
  'render',
  'contents',
  ...FILTERS,
]

export const GENERATE: Command = {
  name: 'gen',
  args: '[group] [...vars]',
  about: 'Generate from a group; the word "gen" may be left out',
  example: 'tpl my-example "a=10" -d out',
  flags: [...WRITING, 'remember', 'ask', 'track', 'offline'],
  completes: 'group',
}

export const COMMANDS: Command[] = [
  GENERATE,
  {
    name: 'add',
    alias: 'register',
    args: '[source]',
    about: 'Validate a group and copy it into a registry',
    example: 'tpl add ./mygroup --name api',
    flags: ['config', 'name', 'update', 'link', 'registry', 'from', 'no-input'],
  },
  {
    name: 'list',
    args: '',
    about: 'List the groups of every registry',
    example: 'tpl list --json',
    flags: ['registry'],
  },
  {
    name: 'show',
    args: '<group>',
    about: "Show a group's vars and tree, and how to call it",
    example: 'tpl show ts-package',
    flags: ['no-input'],
    completes: 'group',
  },
  {
    name: 'remove',
    args: '<name>',
    about: 'Remove a group from a registry',
    example: 'tpl remove api',
    flags: ['registry'],
    completes: 'group',
  },
  {
    name: 'registry add',
    args: '<name> <source>',
    about: 'Use a shared folder or a git repository as a registry',
    example: 'tpl registry add team gh:acme/templates',
    flags: ['no-input'],
  },
  {
    name: 'registry list',
    args: '',
    about: 'List the registries in look-up order',
    example: 'tpl registry list',
    flags: [],
  },
  {
    name: 'registry remove',
    args: '<name>',
    about: 'Stop using a team registry',
    example: 'tpl registry remove team',
    flags: [],
    completes: 'registry',
  },
  {
    name: 'registry sync',
    args: '[name]',
    about: 'Fetch the git registries',
    example: 'tpl registry sync team',
    flags: ['no-input'],
    completes: 'registry',
  },
  {
    name: 'create',
    args: '[input] [...vars]',
    about: 'Build a tree from a file, URL, text or standard input, in any notation',
    example: 'tpl create "app > main.py tests > test_main.py" -d out',
    flags: [...WRITING, ...READING],
  },
  {
    name: 'convert',
    args: '[input] [...vars]',
    about: 'Print a tree in another notation',
    example: 'tpl convert README.md --to paths',
    flags: ['to', 'values', 'no-input', ...READING],
  },
  {
    name: 'tree',
    args: '[dir]',
    about: 'Print a real folder in any notation',
    example: 'tpl tree src --depth 2',
    flags: ['to', 'all', ...FILTERS],
  },
  {
    name: 'init',
    args: '[dir]',
    about: 'Start a new group',
    example: 'tpl init mygroup',
    flags: [...WRITING, 'name'],
  },
  {
    name: 'capture',
    args: '<folder> [...vars]',
    about: 'Turn existing code into a group',
    example: 'tpl capture src/UserCard name=UserCard -d component',
    flags: [...WRITING, 'name'],
  },
  {
    name: 'check',
    args: '[group]',
    about: 'Test a group, or every group in a registry folder',
    example: 'tpl check ./mygroup --update-snapshots',
    flags: ['update-snapshots', 'strict', 'no-input'],
    completes: 'group',
  },
  {
    name: 'schema',
    args: '',
    about: 'Print the JSON schema of spec.yml',
    example: 'tpl schema > spec.schema.json',
    flags: [],
  },
  {
    name: 'status',
    args: '',
    about: 'Tell whether a tracked project is behind its groups, or edited',
    example: 'tpl status --strict',
    flags: [...PLACE, 'diff', 'strict', ...TRACKED, 'no-input'],
  },
  {
    name: 'update',
    args: '[...vars]',
    about: 'Merge the current groups into a tracked project',
    example: 'tpl update port=8080 --diff',
    flags: [...WRITING, 'remember', 'restore', ...TRACKED],
  },
  {
    name: 'undo',
    args: '',
    about: 'Take back the last run that wrote to a folder',
    example: 'tpl undo -d out',
    flags: [...PLACE, 'dry-run', 'diff', 'no-input'],
  },
  {
    name: 'completions',
    args: '<shell>',
    about: 'Print the completion script for bash, zsh or fish',
    example: 'source <(tpl completions bash)',
    flags: [],
    completes: SHELLS,
  },
]
