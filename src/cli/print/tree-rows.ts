import { paint, type Style } from './terminal.js'

export interface Row {
  /** The tree's own lines, four columns for each level. */
  margin: string
  label: string
  note?: string
  style?: Style
}

const WIDEST_NAMES = 60
/** A longer note gets a line of its own rather than take room from the names. */
const LONGEST_BESIDE = 12
const GAP = '  '

/** Lines up the notes beside the names. Where that is too wide, the levels move closer and long names lose their middle. */
export function layOut(title: string, rows: Row[], columns: number): string {
  const widest = (some: Row[], widthOf: (row: Row) => number): number =>
    some.reduce((most, row) => Math.max(most, widthOf(row)), 0)
  const nameWidth = ({ margin, label }: Row): number => margin.length + label.length
  const noteWidth = widest(rows, ({ note = '' }) =>
    note && note.length <= LONGEST_BESIDE ? GAP.length + note.length : 0,
  )
  const isTight = widest(rows, nameWidth) + noteWidth > columns
  const level = widest(rows, ({ margin }) => margin.length / 2) <= columns / 4 ? '$1 ' : '$1'
  const narrowed = isTight
    ? rows.map((row) => ({
        ...row,
        margin: `${row.margin
          .replace(/(.).../g, level)
          .trimEnd()
          .slice(-columns / 2)} `,
      }))
    : rows
  const width = Math.min(WIDEST_NAMES, columns - noteWidth, widest(narrowed, nameWidth))
  const lines = narrowed.map(({ margin, label, note, style = 'dim' }) => {
    const name = margin + shortened(label, columns - margin.length - (note ? noteWidth : 0))
    if (!note) return name
    const padded = name.padEnd(width) + GAP
    if (padded.length + note.length <= columns) return padded + paint(style, note)
    const below = `${margin.replace('├', '│').replace(/[└─]/g, ' ')}${GAP}`
    return `${name}\n${below}${paint(style, shortened(note, columns - below.length))}`
  })
  return [paint('bold', shortened(title, columns)), ...lines].join('\n')
}

function shortened(text: string, room: number): string {
  if (text.length <= Math.max(room, 5)) return text
  const [letters, half] = [[...text], (Math.max(room, 5) - 1) / 2]
  return `${letters.slice(0, Math.floor(half)).join('')}…${letters.slice(-Math.ceil(half)).join('')}`
}
