import { isCommand } from '../readers/noise.js'

/** What a block's language and first line say about the file that it may be. */

/** Each row has the tags and the extensions that go together. */
const FAMILIES = [
  'js jsx mjs cjs javascript ts tsx mts cts typescript vue svelte astro',
  'html htm xml svg vue svelte astro jinja jinja2 django ejs hbs handlebars erb twig php jsp cshtml razor csproj xaml',
  'py pyi python python3',
  'css scss sass less',
  'json jsonc json5',
  'yml yaml',
  'md mdx markdown',
  'toml ini cfg conf properties',
  'c h cpp cc cxx hpp c++ ino',
  'sh bash zsh fish shell',
  'ps1 powershell bat cmd batch',
  'rs rust',
  'go golang',
  'rb ruby',
  'cs csharp c#',
  'kt kts kotlin',
  'tf hcl terraform',
  'ex exs elixir',
  'dockerfile docker',
  'makefile make mk',
  ...'java swift dart php sql lua scala'.split(' '),
].map((row) => row.split(' '))

const SESSIONS = /^(?:console|terminal|shell-?session)$/
const SCRIPTS = /^(?:sh|bash|zsh|fish|ps1|bat|cmd)$/

export function isLanguage(word: string): boolean {
  return /^(?:text|txt|plaintext|console)$/.test(word) || FAMILIES.some((family) => family.includes(word))
}

/** Whether a block in this language is such a file. Nothing if that cannot be told. */
export function suitsFile(language: string, path: string): boolean | undefined {
  const extension = extensionOf(path)
  if (language === extension) return true
  const families = FAMILIES.filter((family) => family.includes(extension))
  if (families.length === 0 || !FAMILIES.some((family) => family.includes(language))) return undefined
  return families.some((family) => family.includes(language))
}

/** Whether a block is for typing into a terminal. Commands may be a script's content, unless they call that script. */
export function isCommands(body: string, language: string, path?: string): boolean {
  if (SESSIONS.test(language) || body.startsWith('>>> ')) return true
  if (body.startsWith('#!') || !(isShell(language) || /^(?:|(?:plain)?text)$/.test(language))) return false
  const lines = body.split('\n', 20).filter((line) => line.trim() !== '' && !line.startsWith('#'))
  if (path === undefined || !SCRIPTS.test(extensionOf(path))) return isCommand(lines[0] ?? '')
  const script = path.slice(path.lastIndexOf('/') + 1)
  return lines.some((line) => line.includes(script) && !/^\s*(?:echo|printf|Write-\w+) /i.test(line))
}

/** Not a language of commands, or of what a program may print. */
export function isProgram(language: string): boolean {
  return isLanguage(language) && !isShell(language) && !/^(?:(?:plain)?te?xt|json|ya?ml|html|xml|sql)$/.test(language)
}

export function isShell(language: string): boolean {
  return SESSIONS.test(language) || /^(?:(?:ba|z|fi)?sh|shell|powershell|cmd)$/.test(language)
}

/** The tag for a file's fence. */
export function languageFor(path: string): string {
  const extension = extensionOf(path)
  return isLanguage(extension) ? extension : 'text'
}

/** The whole name if it has no dot, as for `Makefile`. */
function extensionOf(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('.'), path.lastIndexOf('/')) + 1).toLowerCase()
}
