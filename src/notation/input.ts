import { isUtf8 } from 'node:buffer'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { inspectTarget, isInside, namesIn, realPathOf } from '../shared/disk.js'
import { type Source, TplError } from '../shared/errors.js'
import { suggest } from '../shared/suggest.js'
import { unlessRefused } from '../shared/system-errors.js'
import { decodeText, readLimited } from '../shared/text.js'
import { withLineBreaks } from './argument.js'
import type { DownloadOptions, Login } from './download.js'
import type { ReadOptions } from './options.js'
import { decodeDrawing, decodeWith, type Warn } from './tidy/code-pages.js'

/** If it came from a server, `file` is its address after any redirects. */
type Downloaded = Source & { login?: Login }

/** What sets a tree apart from a file's name. */
const TREE_SYNTAX = /\n|\\n|[>|]| <<? | \$ |^\s*[[{<]|(?:^|\s)[df]\(/

export function isUrl(input: string): boolean {
  return /^https?:\/\//i.test(input)
}

/** The text behind a file, a URL, `-` for standard input, or the argument itself. */
export async function loadInput(input: string, isOneline: boolean, onWarning: Warn): Promise<Source> {
  if (input === '-') return decodeTree(readLimited(0, '<stdin>'), '<stdin>', onWarning)
  if (isUrl(input)) return fetchTree(input, {}, onWarning)
  const file = /^file:/i.test(input) ? pathOfUrl(input) : input
  if (unlessRefused(() => inspectTarget(file))) return decodeTree(readLimited(file), file, onWarning)
  const isWindowsPath = /^(?:[A-Z]:|\.{1,2}|\\)\\/i.test(input) && !input.includes('\n')
  if (file === input && !isWindowsPath && (TREE_SYNTAX.test(input) || (isOneline && input.includes(' ')))) {
    return { file: '<argument>', text: input.includes('\n') ? input : withLineBreaks(input) }
  }
  const neighbours = unlessRefused(() => namesIn(path.dirname(file))) ?? []
  const hint = suggest(
    path.basename(file),
    neighbours,
    'check the path; a tree goes in one quoted argument, like "app > main.py" or "a.py\\nb.py"',
  )
  throw new TplError('not-found', `there is no file ${file}`, { hint })
}

/** A file that a tree refers to. Without trust it must lie below the tree's own folder, or on its own server. */
export async function loadRelative(
  href: string,
  { file: from, login }: Downloaded,
  { file, trust, onWarning }: ReadOptions,
): Promise<Source> {
  const refuse = (what = `"${href}" is outside the tree's own folder`): TplError =>
    new TplError('needs-trust', what, { hint: 'move it there, or pass --trust' })
  if (isUrl(from) || isUrl(href)) {
    const url = URL.parse(href, isUrl(from) ? from : undefined)
    if (!url || !isUrl(url.href)) throw refuse()
    const admit = (next: URL): void => {
      if (trust || next.origin === URL.parse(from)?.origin) return
      throw next.href === url.href ? refuse() : refuse(`"${href}" is redirected to another server, ${next.host}`)
    }
    return fetchTree(url.href, { login, admit }, onWarning)
  }
  const target = /^file:/i.test(href) ? pathOfUrl(href) : path.resolve(path.dirname(from), href)
  if (!trust && (file === undefined || !isInside(realPathOf(path.dirname(file)), realPathOf(target)))) throw refuse()
  if (inspectTarget(target)?.isFile()) return decodeTree(readLimited(target), target, onWarning)
  throw new TplError('not-found', `there is no file "${href}"`, {
    hint: 'an href is relative to the file that holds it',
  })
}

async function fetchTree(address: string, options: DownloadOptions, onWarning: Warn): Promise<Downloaded> {
  const { bytes, url, charset, login } = await (await import('./download.js')).download(address, options)
  return { ...decodeTree(bytes, url, onWarning, charset), login }
}

/** Besides Unicode, reads what Windows `tree > file` writes, and any charset that a server or the XML itself declares. */
export function decodeTree(bytes: Buffer, file: string, onWarning: Warn, charset?: string): Source {
  const raw = isUtf8(bytes) || bytes.includes(0) ? '' : bytes.toString('latin1')
  const isMarked = /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)/.test(bytes.toString('latin1', 0, 3))
  const declared = isMarked ? undefined : (charset ?? /^<\?xml[^>]*encoding=["']([\w-]+)["']/i.exec(raw)?.[1])
  if (declared && !/^(?:utf-?8|(?:us-)?ascii)$/i.test(declared)) return { file, text: decodeAs(declared, bytes, file) }
  return { file, text: (raw && decodeDrawing(bytes, file, onWarning)) || decodeText(bytes, file).text }
}

function decodeAs(charset: string, bytes: Buffer, file: string): string {
  try {
    return decodeWith(new TextDecoder(charset.replace(/^latin-1$/i, 'latin1'), { fatal: true }), bytes)
  } catch (cause) {
    throw new TplError('encoding', `the file cannot be read as "${charset}", which is declared for it`, {
      file,
      cause,
      hint: 'save it as UTF-8',
    })
  }
}

function pathOfUrl(url: string): string {
  try {
    return fileURLToPath(url)
  } catch (cause) {
    throw new TplError('usage', `${url} is not a file URL of this machine`, {
      hint: 'write file:///path, or the path itself',
      cause,
    })
  }
}
