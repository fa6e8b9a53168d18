import type { Spot } from '../shared/errors.js'
import type { TreeNode } from '../spec/model.js'

/** What a reader knows of an entry. `type` is missing where the text does not settle it. */
export type Facts = Partial<Omit<TreeNode, 'name' | 'children' | 'at'>> & {
  at: Spot
  /** It is a folder by a slash. */
  slashed?: boolean
}

export interface Branch {
  name: string
  facts: Facts
  parent?: Branch
  depth: number
  /** A look at the end of the whole content would copy it for each `<<`. */
  lastAppended?: string
  children?: Map<string, Branch>
  /** It has a line of its own, and is not just part of a longer path. */
  isListed: boolean
}

export function pathOf({ name, parent }: Branch): string {
  return parent?.parent ? `${pathOf(parent)}/${name}` : name
}
