import { findAlone } from '../../registry/find.js'
import { isUnreachable } from '../../registry/git/run.js'
import { isGitSource, originAt, parseGitSource } from '../../registry/git/source.js'
import type { FindOptions } from '../../registry/options.js'
import { projectFolder } from '../../registry/registries.js'
import { isPath } from '../../registry/source-text.js'
import { withUses } from '../../registry/used.js'
import { TplError } from '../../shared/errors.js'
import { givenInCode } from '../../spec/given.js'
import type { Group } from '../../spec/model.js'
import { groupsIn } from '../../spec/uses.js'
import { chosenVariant } from '../../spec/variants.js'
import type { Generation, GroupRef } from '../record/generation.js'
import { findOnMachine, placeOf } from './by-name.js'
import { describeGroup, describeUses, withVersion } from './describe.js'
import { directionOf, labelsOf, wouldGoBack } from './direction.js'
import type { Found, LookUps } from './found.js'
import { findAtOrigin, fromCache } from './from-origin.js'

export interface Request {
  root: string
  lookUps: LookUps
  /** The user's `--source` and `--ref`. Only these can take a project back, or to another group. */
  source?: string
  ref?: string
}

export interface Located extends Found {
  uses: GroupRef[]
  /** The used groups that only their names speak for. */
  usedByName: Found[]
}

/** A generation's group as it is now, with the groups that it uses. It is never older than the record, unless asked. */
export async function locateGroup(generation: Generation, request: Request): Promise<Located> {
  const { root, lookUps, source } = request
  const main =
    source === undefined ? await locate(generation.group, request) : await fromSource(source, generation.group, request)
  const used: Found[] = []
  const findUsed = async (name: string): Promise<Group | undefined> => {
    // `--source` is the way to another group, so then only an origin is followed.
    const recorded = generation.uses.find((one) => one.source === name && (source === undefined || one.origin))
    const found = recorded && (await locate(recorded, { root, lookUps }))
    if (!found) return undefined
    used.push(found)
    return { ...found.group, origin: { kind: 'name', ...found.group.origin, source: name } }
  }
  const saved = Object.fromEntries([...generation.vars].map(([name, { value = null }]) => [name, value]))
  const group = await withUses(chosenVariant(main.group, givenInCode(saved)), {
    ...optionsFor(request),
    findUsed,
    // The record lists every used group that was not a neighbour.
    prefersNeighbours: !generation.isFormat1,
  })
  const registered = await describeUses(group, main.ref, root)
  const uses = new Map([...registered, ...used.map(({ ref }) => ref)].map((ref) => [ref.source, ref]))
  for (const ref of source === undefined ? registered : []) {
    const newcomer = groupsIn(group).find(({ origin }) => origin?.source === ref.source)
    if (newcomer && !used.some((one) => one.ref.source === ref.source)) {
      used.push({ group: newcomer, ref, isByName: true, warnings: [] })
    }
  }
  const warnings = [main, ...used].flatMap((one) => one.warnings)
  if ((await directionOf(main.ref, generation.group)) === 'older') {
    const [now, before] = labelsOf(main.ref, generation.group)
    warnings.push(`${main.ref.name} goes back from ${before} to ${now}`)
  }
  const cached = [main, ...used].find((one) => one.cached)?.cached
  return { ...main, group, uses: [...uses.values()], usedByName: used.filter((one) => one.isByName), cached, warnings }
}

async function fromSource(source: string, recorded: GroupRef, { root, lookUps, ref }: Request): Promise<Found> {
  const git = isGitSource(source) ? parseGitSource(source) : undefined
  // The address may hold credentials, which the origin of a group never does.
  if (git && ref !== undefined) await lookUps.mirrorOf(git)
  const group = await lookUps.groupAt(source, () =>
    findAlone(source, { ...lookUps.find, takesStarters: recorded.origin?.isStarter }),
  )
  const described = await describeGroup(group, root)
  const local = { group, ref: described, place: group.origin?.git ? described.source : placeOf(group), warnings: [] }
  if (group.origin?.git && ref === undefined) return local
  return viaOrigin(
    local,
    { name: described.name, source: described.source, registry: described.registry },
    lookUps,
    ref,
  )
}

async function locate(recorded: GroupRef, request: Request): Promise<Found> {
  const { root, lookUps, ref } = request
  // Format 1 has no origin, but its source may say as much.
  const origin =
    recorded.origin ?? (isGitSource(recorded.source) ? originAt(parseGitSource(recorded.source), '') : undefined)
  if (origin) {
    return findAtOrigin(recorded, origin, lookUps, ref).catch(async (error: unknown) => {
      const copy = isUnreachable(error) && ref === undefined ? await registeredCopy(recorded, request) : undefined
      if (!copy) throw error
      return fromCache(copy, lookUps.find.offline ? undefined : (error as TplError))
    })
  }
  const { group, isAsRecorded } = (await findOnMachine(recorded, root, optionsFor(request))) ?? {}
  if (!group) {
    throw new TplError('not-found', `cannot find the group "${recorded.source}", which this project came from`, {
      hint: `register it as ${recorded.name} with \`tpl add\` or \`tpl registry add\`, or name it with --source`,
    })
  }
  const described = await describeGroup(group, root)
  const isAtPath = isAsRecorded && isPath(recorded.source) && group.name === recorded.name
  const isOwn = isAsRecorded && recorded.registry === 'project' && projectFolder(root) !== undefined
  const local = { group, ref: described, place: isAtPath ? undefined : placeOf(group), warnings: [] }
  const found = await viaOrigin(local, recorded, lookUps, ref)
  if (ref === undefined && (await directionOf(found.ref, recorded)) === 'older') {
    throw wouldGoBack(found.ref, recorded, placeOf(group))
  }
  // Finding the group another way on this machine is no reason to change what teammates read.
  const kept = { ...recorded, registry: isAsRecorded ? described.registry : recorded.registry }
  const git = isAsRecorded || ref !== undefined ? found.ref.origin : undefined
  return { ...found, ref: withVersion(kept, found.group, git), isByName: !isAtPath && !isOwn }
}

/** A registry may be stale, so a group that came from git is read from there. */
async function viaOrigin(local: Found, recorded: GroupRef, lookUps: LookUps, ref: string | undefined): Promise<Found> {
  const { origin, name } = local.ref
  if (!origin && ref === undefined) return local
  if (!origin) {
    const hint = 'name its repository with --source, or leave --ref out'
    throw new TplError('usage', `${name} does not come from git, so it has no "${ref}"`, { hint })
  }
  return findAtOrigin(recorded, origin, lookUps, ref).catch((error: unknown) => {
    if (!isUnreachable(error) || ref !== undefined) throw error
    return fromCache(local, lookUps.find.offline ? undefined : error)
  })
}

/** Someone who cannot reach the origin may have a copy of it in a shared folder. */
async function registeredCopy(recorded: GroupRef, request: Request): Promise<Found | undefined> {
  const { group } = (await findOnMachine(recorded, request.root, optionsFor(request))) ?? {}
  const { origin } = group ? await describeGroup(group, request.root) : {}
  const { url, folder, ref, range } = recorded.origin ?? {}
  if (!group || !origin || origin.url !== url || origin.folder !== folder || origin.ref !== ref || range)
    return undefined
  const found = { group, ref: withVersion(recorded, group, origin), place: placeOf(group), warnings: [] }
  return (await directionOf(found.ref, recorded)) === 'not older' ? found : undefined
}

function optionsFor({ root, lookUps }: Request): FindOptions {
  return projectFolder(root) ? { ...lookUps.find, cwd: root } : lookUps.find
}
