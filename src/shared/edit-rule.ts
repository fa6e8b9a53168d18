import type { Spot } from './errors.js'

/** How a node changes a file that is not its own. spec/ reads these, and edit/ carries them out. */
export type EditRule =
  /** `follows` is what an earlier node puts at the same place, so that the two keep their order. */
  | { kind: 'inject'; where: 'start' | 'end' | 'before' | 'after'; marker?: string; follows?: string }
  | { kind: 'merge'; format: 'json' | 'yaml' }
  | { kind: 'append' }

/** A rule with its rendered content. `id` names the node behind it. */
export type Edit = EditRule & { content: string; id?: string; at?: Spot }
