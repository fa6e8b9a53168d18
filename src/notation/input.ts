import { isUtf8 } from 'node:buffer'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { inspectTarget, isInside, namesIn, realPathOf } from '../shared/disk.js'
import { type Source, TplError } from '../shared/errors.js'
import { MAX_INPUT_BYTES, networkTimeoutSeconds, overLimit } from '../shared/limits.js'
import { suggest } from '../shared/suggest.js'
import { unlessRefused } from '../shared/system-errors.js'
import { decodeText, readLimited } from '../shared/text.js'
import { hideCredentials } from '../shared/urls.js'
import type { ReadOptions } from './options.js'

type Warn = ((warning: string) => void) | undefined

const DOWNLOAD_SECONDS = 30
/** Bytes 0x80 to 0xFF of code page 437. */
const CP437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0'
/** What sets a tree apart from a file's name. */
const TREE_SYNTAX = /\n|\\n|[>|]| <<? | \$ |^\s*[[{<]|(?:^|\s)[df]\(/

export function isUrl(input: string): boolean {
  return /^https?:\/\//i.test(input)
}

/** The text behind a file, a URL, `-` for standard input, or the argument itself. */
export async function loadInput(input: string, isOneline: boolean, onWarning: Warn): Promise<Source> {
  if (input === '-') return decodeTree(readLimited(0, '<stdin>'), '<stdin>', onWarning)
  if (isUrl(input)) return decodeTree(await download(input), hideCredentials(input), onWarning)
  const file = /^file:/i.test(input) ? pathOfUrl(input) : input
  if (unlessRefused(() => inspectTarget(file))) return decodeTree(readLimited(file), file, onWarning)
  const isWindowsPath = /^(?:[A-Z]:|\.{1,2})\\/i.test(input) && !input.includes('\n')
  if (file === input && !isWindowsPath && (TREE_SYNTAX.test(input) || (isOneline && input.includes(' ')))) {
    return { file: '<argument>', text: input.includes('\n') ? input : input.replaceAll('\\n', '\n') }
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
  from: string,
  { file, trust, onWarning }: ReadOptions,
): Promise<Source> {
  const refuse = (): TplError =>
    new TplError('needs-trust', `"${href}" is outside the tree's own folder`, {
      hint: 'move it there, or pass --trust',
    })
  if (isUrl(from) || isUrl(href)) {
    const url = URL.parse(href, isUrl(from) ? from : undefined)
    if (!url || !isUrl(url.href) || (!trust && url.origin !== URL.parse(from)?.origin)) throw refuse()
    return decodeTree(await download(url.href), hideCredentials(url.href), onWarning)
  }
  const target = /^file:/i.test(href) ? pathOfUrl(href) : path.resolve(path.dirname(from), href)
  if (!trust && (file === undefined || !isInside(realPathOf(path.dirname(file)), realPathOf(target)))) throw refuse()
  if (inspectTarget(target)?.isFile()) return decodeTree(readLimited(target), target, onWarning)
  throw new TplError('not-found', `there is no file "${href}"`, {
    hint: 'an href is relative to the file that holds it',
  })
}

/** Besides Unicode, reads what Windows `tree > file` writes, and XML that declares Latin-1. */
export function decodeTree(bytes: Buffer, file: string, onWarning: Warn): Source {
  const raw = isUtf8(bytes) || bytes.includes(0) ? '' : bytes.toString('latin1')
  if (/^<\?xml[^>]*encoding=["'](?:iso-8859-1|latin-?1|windows-1252|cp1252)["']/i.test(raw)) {
    return { file, text: new TextDecoder('windows-1252').decode(bytes) }
  }
  if (!/[\xc0\xc3]\xc4|^\xb3 /m.test(raw)) return { file, text: decodeText(bytes, file).text }
  const text = raw.replace(/[\x80-\xff]/g, (byte) => CP437.charAt(byte.charCodeAt(0) - 0x80))
  if (/[^\0-\x7f│├└─\u00a0]/.test(text)) {
    onWarning?.(`${file} was read as code page 437; if letters look wrong, save it as UTF-8`)
  }
  return { file, text }
}

async function download(address: string): Promise<Buffer> {
  const shown = hideCredentials(address)
  const seconds = networkTimeoutSeconds(DOWNLOAD_SECONDS)
  const fail = (reason: string, hint: string): TplError =>
    new TplError('network', `cannot fetch ${shown}: ${reason}`, { hint })
  try {
    const { username, password } = new URL(address)
    const login = Buffer.from(decodeURIComponent(`${username}:${password}`)).toString('base64')
    const headers: Record<string, string> = username ? { authorization: `Basic ${login}` } : {}
    const response = await fetch(shown, { headers, signal: AbortSignal.timeout(Math.ceil(seconds * 1000)) })
    const isPage = response.headers.get('content-type')?.startsWith('text/html')
    if (!response.ok || isPage) {
      await response.body?.cancel()
      throw response.ok
        ? fail('it is a web page', 'use the address of the raw file')
        : fail(`HTTP ${response.status}`, 'check the address')
    }
    const pieces: Uint8Array[] = []
    let size = 0
    for await (const piece of response.body ?? []) {
      size += piece.length
      if (size > MAX_INPUT_BYTES) throw overLimit('size', { file: shown })
      pieces.push(piece)
    }
    return Buffer.concat(pieces)
  } catch (error) {
    if (error instanceof TplError) throw error
    const { name, message, cause } = error as Error
    if (name === 'TimeoutError') {
      throw fail(`timed out after ${seconds} s`, 'try again, or allow more seconds with TPL_TIMEOUT')
    }
    throw fail(
      hideCredentials((cause as Error | undefined)?.message || message),
      'check the address and the connection',
    )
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
