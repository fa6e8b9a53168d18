import type { Entry, TemplateFolder } from '../folder.js'

/** The folder that becomes the project. */
export function projectEntryIn(folder: TemplateFolder, opener?: string): Entry | undefined {
  const isTemplated = (name: string): boolean => (opener ? name.includes(opener) : /[^\w.-]/.test(name))
  return folder
    .list(folder.top)
    .find(({ name, type }) => type === 'dir' && name.includes('cookiecutter') && isTemplated(name))
}
