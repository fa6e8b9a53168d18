import type { Source, TplError } from '../shared/errors.js'
import type { GroupFiles, TemplateFile } from './group-files.js'

/** The state of reading one spec. */
export interface SpecReading {
  source: Source
  files: GroupFiles
  /** A declared template whose file is missing maps to nothing. */
  templates: Map<string, TemplateFile | undefined>
  problems: TplError[]
  nodeCount: number
  /** Loaded for a spec that has `$exclude`. */
  matcherOf?: (globs: string[]) => (path: string) => boolean
}
