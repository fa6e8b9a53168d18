import { TplError } from '../shared/errors.js'
import { MAX_INPUT_BYTES, networkTimeoutSeconds, overLimit } from '../shared/limits.js'
import { explain } from '../shared/system-errors.js'
import { hideCredentials } from '../shared/urls.js'

/** A user name and password, which go to one server only. */
export interface Login {
  origin: string
  authorization: string
}

export interface DownloadOptions {
  login?: Login
  /** Hears of each address before it is asked, and throws to refuse it. */
  admit?: (url: URL) => void
}

interface Download {
  bytes: Buffer
  /** Where the redirects ended, without credentials. */
  url: string
  charset?: string
  login?: Login
}

const DOWNLOAD_SECONDS = 30
const MOST_REDIRECTS = 20

export async function download(address: string, options: DownloadOptions): Promise<Download> {
  const shown = hideCredentials(address)
  const seconds = networkTimeoutSeconds(DOWNLOAD_SECONDS)
  const fail = (reason: string, hint: string): TplError =>
    new TplError('network', `cannot fetch ${shown}: ${reason}`, { hint: hint + proxyNote() })
  try {
    const login = loginIn(new URL(address)) ?? options.login
    const { response, url } = await follow(
      new URL(shown),
      { ...options, login },
      AbortSignal.timeout(Math.ceil(seconds * 1000)),
    )
    const type = response.headers.get('content-type') ?? ''
    if (!response.ok || type.startsWith('text/html')) {
      await response.body?.cancel()
      throw response.ok
        ? fail('it is a web page', 'use the address of the raw file')
        : fail(`HTTP ${response.status}`, `check the ${[401, 403].includes(response.status) ? 'login' : 'address'}`)
    }
    const pieces: Uint8Array[] = []
    let size = 0
    for await (const piece of response.body ?? []) {
      size += piece.length
      if (size > MAX_INPUT_BYTES) throw overLimit('size', { file: shown })
      pieces.push(piece)
    }
    return { bytes: Buffer.concat(pieces), url, login, charset: /;\s*charset="?([\w.:-]+)/i.exec(type)?.[1] }
  } catch (error) {
    if (error instanceof TplError) throw error
    const { name, message, cause } = error as Error
    if (name === 'TimeoutError')
      throw fail(`timed out after ${seconds} s`, 'try again, or allow more seconds with TPL_TIMEOUT')
    if (shown !== address && (name === 'URIError' || !URL.canParse(address)))
      throw fail('its login is not valid in an address', 'write /, # and % in a password as %2F, %23 and %25')
    if (cause instanceof RangeError) throw explain(cause)
    throw fail(
      hideCredentials((cause as Error | undefined)?.message || message),
      'check the address and the connection',
    )
  }
}

async function follow(
  start: URL,
  { login, admit }: DownloadOptions,
  signal: AbortSignal,
): Promise<{ response: Response; url: string }> {
  for (let url = start, hops = 0; ; hops++) {
    admit?.(url)
    // A login for a plain address also holds where the same host moves it to a secure one.
    const isOwn = login && (url.origin === login.origin || url.origin === login.origin.replace(/^http:/, 'https:'))
    const response = await fetch(url, {
      headers: isOwn ? { authorization: login.authorization } : {},
      redirect: 'manual',
      signal,
    })
    const location = response.status >= 300 && response.status < 400 && response.headers.get('location')
    if (!location) return { response, url: url.href }
    await response.body?.cancel()
    url = new URL(hideCredentials(new URL(location, url).href))
    if (hops === MOST_REDIRECTS || !/^https?:$/.test(url.protocol)) throw new Error('its redirects lead nowhere')
  }
}

function loginIn({ origin, username, password }: URL): Login | undefined {
  const pair = Buffer.from(decodeURIComponent(`${username}:${password}`))
  return username ? { origin, authorization: `Basic ${pair.toString('base64')}` } : undefined
}

function proxyNote(): string {
  const name = Object.keys(process.env).find((one) => /^(?:https?|all)_proxy$/i.test(one) && process.env[one])
  return name
    ? `; the proxy in ${name} is not used for a tree's address, so behind one use \`curl -fsSL <url> | tpl create\``
    : ''
}
