import { type Line, linesOf } from '../../formats/lines.js'

/** How much deeper than the line that opens a block its keys stand, and its dashes. */
type Steps = Partial<Record<'key' | 'dash', string>>

interface Level {
  from: number
  to: string
  isDash?: boolean
}

const OPENS_BLOCK = /^(?!#|\/\/).*[:[{]$/
const OPENS_TEXT = /[:-] +[|>][+\d-]*(?: +#.*)?$/
const DASHES = /^(?:- +|-$)+/

/** Indents JSON, YAML or TOML arrays by the steps that `model` uses. The caller checks that the data is still the same. */
export function reindent(text: string, model: string): string {
  const [own, wanted] = [stepsOf(text), stepsOf(model)]
  if ((['key', 'dash'] as const).every((kind) => (wanted[kind] ?? own[kind]) === (own[kind] ?? wanted[kind])))
    return text
  const levels: Level[] = [{ from: 0, to: '' }]
  let previous = ''
  return text
    .split('\n')
    .map((whole) => {
      const [line] = linesOf(whole) as [Line]
      const isDash = DASHES.test(line.text)
      let level = levels.at(-1) as Level
      const isVerbatim = line.indent > level.from && OPENS_TEXT.test(previous)
      if (line.text === '') return whole
      if (isVerbatim) return level.to + whole.slice(level.from)
      const step = OPENS_BLOCK.test(previous) ? wanted[isDash ? 'dash' : 'key'] : undefined
      const isLeft = ({ from, isDash: holdsDashes }: Level): boolean =>
        from > line.indent || (from === line.indent && Boolean(holdsDashes) && !isDash)
      if (/^(?:#|\/\/)/.test(line.text)) {
        level = levels.findLast((one) => !isLeft(one)) ?? level
        return level.to + (line.indent > level.from && step ? step + whole.slice(line.indent) : whole.slice(level.from))
      }
      levels.length = levels.findLastIndex((one) => !isLeft(one)) + 1
      level = levels.at(-1) as Level
      if (line.indent > level.from || (isDash && step !== undefined && !level.isDash)) {
        level = { from: line.indent, to: level.to + (step ?? whole.slice(level.from, line.indent)), isDash }
        levels.push(level)
      }
      const dashes = dashesOf(line)
      if (dashes > 0) levels.push({ from: level.from + dashes, to: level.to + ' '.repeat(dashes) })
      previous = line.text
      return level.to + whole.slice(line.indent)
    })
    .join('\n')
}

function stepsOf(text: string): Steps {
  const lines = linesOf(text).filter((line) => line.text !== '')
  const steps: Steps = {}
  for (const [index, line] of lines.entries()) {
    const above = lines[index - 1]
    if (!above || !OPENS_BLOCK.test(above.text)) continue
    const depth = line.indent - above.indent - dashesOf(above)
    const kind = DASHES.test(line.text) ? 'dash' : 'key'
    if (depth > 0 || (depth === 0 && kind === 'dash')) steps[kind] ??= text.slice(line.start - depth, line.start)
  }
  return steps
}

function dashesOf({ text }: Line): number {
  return DASHES.exec(text)?.[0].length ?? 0
}
