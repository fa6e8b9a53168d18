import { eta } from './eta/eta.js'
import { mako } from './mako/mako.js'
import type { Language } from './template.js'

export const LANGUAGES: Language[] = [eta, mako]

export function languageOf(file: string): Language {
  return file.endsWith('.mako') ? mako : eta
}
