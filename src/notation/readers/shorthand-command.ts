import { IS_WINDOWS } from '../../shared/disk.js'
import type { Command } from '../../spec/model.js'
import type { Marks } from '../marks.js'

/** Each value reaches the shell through an environment variable, quoted to suit the place where it stands. */
export function toCommand(text: string, marks: Marks | undefined): Command {
  const env: Record<string, string> = {}
  const run = marks?.expand(text, (value, offset) => {
    const name = `TPL_VALUE_${Object.keys(env).length + 1}`
    env[name] = value
    if (IS_WINDOWS) return `!${name}!`
    const quote = openQuote(text.slice(0, offset))
    return quote === '"' ? `\${${name}}` : `${quote}"\${${name}}"${quote}`
  })
  return { run: run ?? text, env }
}

function openQuote(text: string): string {
  let quote = ''
  for (let index = 0; index < text.length; index++) {
    const character = text.charAt(index)
    if (character === '\\' && quote !== "'") index++
    else if (character === quote) quote = ''
    else if (!quote && (character === '"' || character === "'")) quote = character
  }
  return quote
}
