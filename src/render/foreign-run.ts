import path from 'node:path'
import type { Code, ForeignHook, Site } from '../spec/code.js'
import type { Foreign } from '../spec/model.js'
import { joinName } from './plan/paths.js'
import type { ForeignRun } from './plan/plan.js'

/** What a template of another tool does before and after its tree. `top` is where that tree starts. */

export type Run = <T>(code: Code<T>) => T

export function enterForeign({ hooks, promptHooks }: Foreign, run: Run, top: string, found: ForeignRun): void {
  // Prompt hooks that have run are no longer on the group, so these are still due, as in a dry run.
  if (run(({ site }) => site.withHooks && site.occasion === 'generate')) found.hooks.push(...(promptHooks ?? []))
  found.hooks.push(...dueHooks(hooks.early, run, top))
}

/** Returns its message, if it has one. */
export function leaveForeign(foreign: Foreign, run: Run, top: string, found: ForeignRun): string[] {
  const hooks = dueHooks(foreign.hooks.late, run, top)
  const message = foreign.message && run(foreign.message).trimEnd()
  const skipsHooks = foreign.skipsHooks && run(foreign.skipsHooks)
  if (!run(({ site }) => site.isUsed)) {
    const [projectFolder, answersFile] = [foreign.projectFolder, foreign.answersFile].map((code) => code && run(code))
    Object.assign(found, { projectFolder, answersFile })
  }
  found.skipsHooks ||= skipsHooks
  found.hooks.push(...hooks)
  return message ? [message] : []
}

export function siteOfUsed(outer: Site, folder: string, given: Site['given']): Site {
  return {
    ...outer,
    dir: path.resolve(outer.dir, folder),
    namedDir: path.join(outer.namedDir, folder),
    given,
    isUsed: true,
    isInProject: false,
    updatesFrom: undefined,
    recall: (key) => outer.recall(`${folder} ${key}`),
    keep: (key, value) => outer.keep(`${folder} ${key}`, value),
  }
}

function dueHooks(code: Code<ForeignHook[]> | undefined, run: Run, top: string): ForeignHook[] {
  const hooks = code && run(({ site }) => site.withHooks) ? run(code) : []
  return hooks.map((hook) => ({ ...hook, folder: joinName(top, hook.folder), project: joinName(top, hook.project) }))
}
