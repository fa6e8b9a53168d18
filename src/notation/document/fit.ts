import { isCommands, isShell, suitsFile } from './languages.js'

/** How well a block would do as a file. A `poor` one reads as commands or output, but may be the file all the same. */
export type Fit = 'good' | 'fair' | 'poor' | 'none'

interface Shown {
  body: string
  language: string
  intro: string
}

const ABOUT_RUNNING = /\b(?:run(?:s|ning)?|output|prints?|result|request|response|execute|install|should see)\b/i
const ABOUT_USING = /\b(?:usage|for example|example (?:of|use|request)|use it)\b/i

export function fitOf(block: Shown, name: string): Fit {
  const { body, language, intro } = block
  const suits = suitsFile(language, name)
  if (isCommands(body, language, name)) return isShell(language) || body.includes(name) ? 'none' : 'poor'
  // Right below its name, a block is that file whatever language the chat took it for.
  if (intro === '') return 'good'
  if (suits === false) return 'none'
  if (isAboutUsing(intro) || (!suits && isAboutRunning(intro))) return 'poor'
  return suits ? 'good' : 'fair'
}

export function isAboutRunning(words: string): boolean {
  return ABOUT_RUNNING.test(words)
}

export function isAboutUsing(words: string): boolean {
  return ABOUT_USING.test(words)
}
