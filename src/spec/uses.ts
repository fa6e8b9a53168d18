import { TplError } from '../shared/errors.js'
import { MAX_DEPTH, overLimit } from '../shared/limits.js'
import { descendants, type Group } from './model.js'

/** Loads the group that `$use: source` means in the group `user`. */
export type FindGroup = (source: string, user: Group) => Promise<Group>

/** Loads every group that `group` uses, however indirectly, and returns them all with `group` first. */
export async function linkUses(group: Group, find: FindGroup): Promise<Group[]> {
  const linked = new Map<string, Group>()
  await link([group], find, linked)
  return [...linked.values()]
}

async function link(chain: Group[], find: FindGroup, linked: Map<string, Group>): Promise<void> {
  const user = chain.at(-1) as Group
  linked.set(identityOf(user), user)
  if (!user.spec.text.includes('$use')) return
  for (const node of [user.root, ...descendants(user.root)]) {
    const use = node.rules?.use
    if (!use) continue
    if (chain.length > MAX_DEPTH) throw overLimit('depth', { at: use.at })
    const used = await find(use.source, user).catch((error: unknown) => {
      if (!(error instanceof TplError) || error.file) throw error
      throw new TplError(error.code, error.message, { at: use.at, hint: error.hint })
    })
    const identity = identityOf(used)
    if (chain.some((group) => identityOf(group) === identity)) {
      const names = [...chain, used].map((group) => group.name).join(' -> ')
      throw new TplError('invalid-spec', `groups use each other in a cycle: ${names}`, {
        at: use.at,
        hint: 'move what they share into a group of its own',
      })
    }
    if (!linked.has(identity)) await link([...chain, used], find, linked)
    use.group = linked.get(identity)
  }
}

function identityOf(group: Group): string {
  return `${group.files.root}\0${group.spec.text}`
}

/** A loaded group, and then each one that it uses, however indirectly. */
export function groupsIn(group: Group): Group[] {
  const groups = new Set([group])
  for (const { root, spec } of groups) {
    const nodes = spec.text.includes('$use') ? [root, ...descendants(root)] : []
    for (const { rules } of nodes) if (rules?.use?.group) groups.add(rules.use.group)
  }
  return [...groups]
}
