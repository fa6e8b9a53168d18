import path from 'node:path'
import { inspect, namesIn } from './disk.js'

export const CRUFT_FILE = '.cruft.json'
const COPIER_FILE = /^\.?copier-answers(?:\..+)?\.ya?ml$/
/** Where templates that move the file put it. */
const FOLDERS = ['.copier', '.config']

export function isAnswersFile(name: string): boolean {
  return name === CRUFT_FILE || COPIER_FILE.test(name)
}

/** The files in which copier and cruft say what a project came from. `names` are those in its folder. */
export function answersFilesIn(project: string, names = namesIn(project)): string[] {
  const inner = FOLDERS.filter((folder) => names.includes(folder) && inspect(path.join(project, folder))?.isDirectory())
  return [
    ...names.filter(isAnswersFile),
    ...inner.flatMap((folder) =>
      namesIn(path.join(project, folder)).flatMap((name) => (COPIER_FILE.test(name) ? `${folder}/${name}` : [])),
    ),
  ]
}

/** What the generation that is taken from such a file is called: `cruft`, `copier` or `copier-<name>`. */
export function idOfAnswers(file: string): string {
  const name = /answers\.(.+)\.ya?ml$/.exec(file)?.[1]?.replace(/[^\w-]+/g, '-')
  return file === CRUFT_FILE ? 'cruft' : name ? `copier-${name}` : 'copier'
}
