import { eta } from './eta/eta.js'
import { mako } from './mako/mako.js'
import type { Language } from './template.js'

export const LANGUAGES: Language[] = [eta, mako]

export function languageOf(file: string): Language {
  return file.endsWith('.mako') ? mako : eta
}

/** No file of a group is in Jinja, so only a run that meets it elsewhere loads it. */
export async function loadJinja(): Promise<Language> {
  return (await import('./jinja/language.js')).jinja
}
