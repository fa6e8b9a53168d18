import type { Spot } from './errors.js'

export const INJECT_PLACES = ['start', 'end', 'before', 'after', 'replace', 'into'] as const
export const INJECT_FLAGS = ['regex', 'last', 'indent', 'sorted'] as const
export const MERGE_FORMATS = ['json', 'yaml', 'toml', 'env', 'lines'] as const

export type InjectRule = { [Flag in (typeof INJECT_FLAGS)[number]]?: boolean } & {
  kind: 'inject'
  where: (typeof INJECT_PLACES)[number]
  marker?: string
  unless?: string
  /** What an earlier node puts at the same place, so that the two keep their order. */
  follows?: string
}

export interface MergeRule {
  kind: 'merge'
  format: (typeof MERGE_FORMATS)[number]
  /** Values that the file has stay as they are. */
  onlyAdds?: boolean
  /** The content is a mapping of the spec: the JSON of a `Written`, and not text in the file's format. */
  isTree?: boolean
}

/** How a node changes a file that is not its own. spec/ reads these, and edit/ carries them out. */
export type EditRule = InjectRule | MergeRule | { kind: 'append' }

/** A rule with its rendered content. */
export type Edit = EditRule & {
  content: string
  /** Names the node behind it. */
  id?: string
  at?: Spot
  /** A secret went into it, so errors must not quote it or its file. */
  isSecret?: boolean
  /** All the injections that its run makes into the file, in order. */
  peers?: Injection[]
}

export type Injection = Edit & InjectRule
export type Merge = Edit & MergeRule

/** Lets each edit know of the injections into its file. */
export function withPeers<T extends Edit>(edits: T[], fileOf: (edit: T) => string = () => ''): T[] {
  const byFile = new Map<string, Injection[]>()
  return edits.map((edit) => {
    const peers = byFile.get(fileOf(edit)) ?? []
    byFile.set(fileOf(edit), peers)
    if (edit.kind === 'inject') peers.push({ ...edit, peers: undefined })
    return { ...edit, peers }
  })
}

/** A key that is the same for the injections that have one place. */
export function placeOf({ where, marker, regex, last }: InjectRule): string {
  return `${where} ${!regex} ${!last}${marker === undefined ? '' : ` ${marker}`}`
}

/** Whether two injections have one marker, and go to one side of it. */
export function haveOnePlace(one: InjectRule, other: InjectRule): boolean {
  return (
    one.where === other.where && one.marker === other.marker && !one.regex === !other.regex && !one.last === !other.last
  )
}
