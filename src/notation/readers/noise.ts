import { hasExtension } from '../kinds.js'

/** Lines around a tree that are no part of it. */

const PROMPT =
  /^(?:[$%❯➜λ] |> ?(?:tree|ls|find|cd)\b|PS [^>]*>|[A-Z]:\\[^>]*>|(?:\(\S+\) )?\[?[\w.-]+@[\w.-]+[: ].*[$#%](?: |$)|~\S* ?[$❯%] |tree (?:-[^>]|\.|\/[FA]))/
const FOOTER =
  /^(?:.* used in )?\d+ (?:director(?:y|ies)|folders?)(?:, \d+ files?)?$|^\d+ \p{L}+, \d+ \p{L}+$|^No subfolders exist/u
const WINDOWS_ROOT = /^[A-Z]:(?:\.|\\.*)?$/i

export function isPromptOrFooter(text: string): boolean {
  const head = text.slice(0, 300).trimEnd()
  return PROMPT.test(head) || FOOTER.test(head)
}

/** The line that Windows `tree` starts with, after its two lines about the volume. */
export function isWindowsRoot(text: string): boolean {
  return WINDOWS_ROOT.test(text.trimEnd()) && !isPromptOrFooter(text)
}

/** Whether a name, its comment already cut off, reads as a sentence. */
export function isProse(name: string, line: string): boolean {
  if (name.endsWith('/') || line.startsWith('"')) return false
  const count = name.split(' ', 7).length
  const ending = line.trimEnd().slice(-1)
  if ('。：！'.includes(ending) && !/^[!-~]+$/.test(name)) return true
  return (
    (count >= 5 && !hasExtension(name)) ||
    count >= 7 ||
    (count >= 2 && ':.!?'.includes(ending) && name.length >= line.trimEnd().length - 1)
  )
}
