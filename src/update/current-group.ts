import { onOneVersion } from '../registry/find.js'
import { rawOf } from './moves/pairing.js'
import { type Outlook, outlookOf } from './outlook.js'
import type { Project } from './project.js'
import type { Generation } from './record/generation.js'
import { type Counterparts, requireKin } from './source/kinship.js'
import { type Located, locateGroup, type Request } from './source/locate.js'

/** Runs a task on a generation's group as it is now, once that has proved to be the recorded group. */
export function withCurrentGroup<T>(
  generation: Generation,
  project: Project,
  request: Omit<Request, 'root'>,
  task: (located: Located) => Promise<T>,
): Promise<T> {
  return onOneVersion(
    () => locateGroup(generation, { ...request, root: project.root }),
    async (found) => {
      const answers = generation.answers && (await import('./foreign/secret-answers.js'))
      const located = {
        ...found,
        group: answers?.withRecordedSecrets(found.group, generation, project.root) ?? found.group,
      }
      const byName = [...(located.isByName ? [located] : []), ...located.usedByName]
      const claim = JSON.stringify([generation.hashes, byName.map(({ group }) => group.files.root)])
      if (byName.length > 0 && !request.lookUps.provenKin.has(claim)) {
        // A stranger has other vars, and must be found out before anyone is asked for them.
        const outlook = await outlookOf(generation, project, located, { changed: new Map(), missing: new Set() })
        if (outlook.hash !== generation.hashes[0]) refuseStrangers(generation, outlook)
        if (generation.hashes.length === 1) request.lookUps.provenKin.add(claim)
      }
      return task(located)
    },
  )
}

function refuseStrangers(generation: Generation, { located, pairs, edits }: Outlook): void {
  const files = (isMeant: (id: string) => boolean): Counterparts[] => [
    ...pairs
      .filter(
        ({ old, next, hold }) =>
          hold !== 'unknown' && (old ?? next)?.type !== 'dir' && isMeant((old ?? next)?.id ?? ''),
      )
      .map(({ old, next }) => ({ old: old && rawOf(old), next: next && rawOf(next) })),
    ...edits
      .filter(({ old, next }) => isMeant((old ?? next)?.id ?? ''))
      .map(({ old, next }) => ({ old: old && { text: old.content }, next: next && { text: next.content } })),
  ]
  const [all, used] = [files(() => true), files((id) => id.includes('/use/'))]
  if (located.isByName) requireKin(located, generation.group, all, located)
  for (const one of located.usedByName) requireKin(one, one.ref, used, located)
}
