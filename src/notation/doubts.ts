import { locate, type Spot } from '../shared/errors.js'
import { MARK } from './marks.js'
import type { ReadOptions } from './options.js'
import { unreadable } from './source-block.js'

export type Sense = 'sound' | 'odd' | 'senseless'

/** What may have been misread. The user hears of it once it is clear that the input is a tree at all. */
export class Doubts {
  private readonly warnings: string[] = []
  private readonly guesses: string[] = []
  private readonly senseless: Spot[] = []
  private names = 0
  private odd = 0

  add(at: Spot, message: string): void {
    this.warnings.push(`line ${locate(at).line}: ${message.replace(MARK, '…')}`)
  }

  addGuess(message: string): void {
    this.guesses.push(message)
  }

  /** Counts a name that was read. An odd one tells against the input only beside a senseless one. */
  count(at: Spot, sense: Sense): void {
    this.names++
    if (sense === 'odd') this.odd++
    if (sense === 'senseless') this.senseless.push(at)
  }

  refuseNonsense(): void {
    const count = this.senseless.length + this.odd
    if (this.senseless.length === 0 || count * 2 <= this.names) return
    throw unreadable(
      `this does not look like a tree: ${count} of its ${this.names} names read as code, markup or prose`,
      this.senseless[0],
      'paste only the tree; if these are the names, say how it is written, as with --from indent',
    )
  }

  tell({ onWarning, showsNotes }: ReadOptions): void {
    const [first, ...others] = this.guesses
    const more = others.length > 0 ? `, and made ${others.length} more such guesses (-v lists them)` : ''
    if (first && !showsNotes) onWarning?.(`${first}${more}; --leaves file|dir decides`)
    for (const warning of this.warnings) onWarning?.(warning)
  }
}
