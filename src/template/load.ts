import fs from 'node:fs'
import path from 'node:path'
import { isInside } from '../shared/disk.js'
import { TplError } from '../shared/errors.js'
import { withMemoryLimit } from '../shared/memory.js'
import { suggest } from '../shared/suggest.js'
import { explain } from '../shared/system-errors.js'
import { type Decoded, decodeText, type Encoding } from '../shared/text.js'
import { isLfsPointer, lfsPointer } from '../spec/git-stand-ins.js'
import type { TemplateFile } from '../spec/group-files.js'
import { asTemplate } from '../spec/group-files.js'
import type { Group } from '../spec/model.js'
import { languageOf } from './languages.js'
import type { Template } from './template.js'

export interface LoadedTemplate {
  template: Template
  encoding: Encoding
}

export function loadTemplate(file: string): LoadedTemplate {
  const { text, encoding } = readTemplate(file)
  if (text.startsWith('version https:') && isLfsPointer(file, text.length)) throw lfsPointer(file)
  return { template: withMemoryLimit(() => languageOf(file).parse({ file, text }), file), encoding }
}

function readTemplate(file: string): Decoded {
  try {
    // Reading straight to text is twice as fast, and any other encoding shows in the result.
    const text = fs.readFileSync(file, { encoding: 'utf8' })
    const isPlain = !text.includes('\ufffd') && !text.includes('\0') && !text.startsWith('\ufeff')
    return isPlain ? { text, encoding: 'utf8' } : decodeText(fs.readFileSync(file), file)
  } catch (error) {
    throw explain(error, 'read', file)
  }
}

/** `include(name)` means a declared template, else a file beside the including one or beside the spec. */
export function findInclude(name: string, group: Group, from: string | undefined): TemplateFile {
  const { files, templates } = group
  const declared = templates.get(name.replace(/^&/, ''))
  if (declared) return declared
  const beside = from && isInside(files.root, from) ? path.relative(files.root, path.dirname(from)) : ''
  for (const base of path.isAbsolute(name) ? [name] : [path.join(beside, name), name]) {
    for (const candidate of [`${base}.eta`, base]) {
      const found = files.find(candidate)
      if (found?.stats.isFile()) return asTemplate(found)
    }
  }
  const hint = suggest(name, templates.keys(), 'name a declared template, or a file of the group')
  throw new TplError('template', `there is no template "${name}" to include`, { hint })
}
