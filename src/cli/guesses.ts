import type { FindOptions } from '../registry/options.js'
import { COMMANDS } from './table.js'

/** What other tools call our commands. As commands of ours, these words would hide groups of those names. */
const GUESSES = {
  'tpl list': ['ls'],
  'tpl remove <name>': ['rm', 'del', 'delete', 'uninstall'],
  'tpl gen <group>': ['generate', 'g', 'new', 'run'],
  'tpl add <source>': ['install'],
}

/** The hints for a first word that is no group. */
export function commandGuesses(): Pick<FindOptions, 'alsoSuggest' | 'meanings'> {
  const meanings = Object.entries(GUESSES).flatMap(([command, words]) =>
    words.map((word): [string, string] => [word, `did you mean \`${command}\`?`]),
  )
  return { alsoSuggest: COMMANDS.map(({ name }) => name.split(' ')[0] as string), meanings: new Map(meanings) }
}
