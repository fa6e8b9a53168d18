import path from 'node:path'
import { withinLimits } from '../shared/deadline.js'
import { inspectTarget } from '../shared/disk.js'
import { COPIER_NAMES } from '../spec/load.js'
import type { Group } from '../spec/model.js'
import { preloadYaml } from '../template/python.js'
import { loadCookiecutter } from './cookiecutter/group.js'
import { projectEntryIn } from './cookiecutter/project.js'
import { TemplateFolder } from './folder.js'

/** Reads a template of another tool. `folder` is the real path of its files, and `checkout` that of their commit. */
export async function loadForeign(spec: string, folder: string, checkout?: string): Promise<Group> {
  const files = new TemplateFolder(folder, checkout)
  const name = path.basename(spec)
  const copier = COPIER_NAMES.find((one) => inspectTarget(path.join(folder, one)))
  // Some copier templates keep a cookiecutter.json only to tell its users of the move.
  if (name === 'cookiecutter.json' && (!copier || projectEntryIn(files))) {
    return withinLimits(spec, () => loadCookiecutter(files, spec))
  }
  const [{ loadCopier }] = await Promise.all([import('./copier/group.js'), preloadYaml()])
  const config = name === 'cookiecutter.json' ? path.join(path.dirname(spec), copier as string) : spec
  return withinLimits(config, () => loadCopier(files, config))
}
