import { TplError } from '../shared/errors.js'
import { readLimited } from '../shared/text.js'
import { escapeTags } from '../spec/tags.js'
import { fitTo } from './format-tree.js'
import { decodeTree } from './input.js'
import { isSpec } from './locate.js'
import { Marks } from './marks.js'
import type { ReadOptions } from './options.js'
import { readTree } from './parse-tree.js'
import { replacePlaceholders } from './placeholders.js'
import type { Notation } from './tree.js'
import { printSpec, specTree } from './writers/spec.js'

const OUTPUT_TAG = /\$\$\{|<%=[^\n]{1,500}?%>|(?<!\$)\$\{\w+\([^{}\n]{0,200}\)\}/g
const HELPER_ARGUMENT = /\(\s*(?:it\.)?([\p{L}_][\p{L}\p{N}_]*)\s*[,)]/gu

/** A spec for the tree in a file, with its placeholders as vars. Nothing if the file is a spec already. */
export async function specOfTreeFile(
  file: string,
  from: string | undefined,
  onWarning: ReadOptions['onWarning'],
): Promise<{ spec: string; notation: Notation } | undefined> {
  const source = decodeTree(readLimited(file), file, onWarning)
  const options = { file, from: from as Notation | undefined }
  if ((from === undefined && /\.ya?ml$/i.test(file)) || isSpec(source, options)) {
    return undefined
  }

  // The marks stay in the tree, and become tags only once the text around them is escaped.
  const tags = new Marks()
  const vars = new Map<string, object>()
  const declare = (name: string, description?: string): string => {
    vars.set(name, { description, type: 'string' })
    return tags.mark(`\${${name}}`)
  }
  const { children, notation } = await readTree(source, {
    ...options,
    onWarning,
    ask: async (question) => declare(`answer${vars.size + 1}`, question),
    async render(piece, isDirtt) {
      const marked = replacePlaceholders(piece.text, isDirtt, declare).replace(OUTPUT_TAG, (tag) => {
        if (tag === '$${') return tags.mark(tag)
        if (isDirtt && tag.startsWith('$')) return tag
        for (const [, name] of tag.matchAll(HELPER_ARGUMENT)) declare(name as string)
        return tags.mark(tag.startsWith('$') ? `<%= ${tag.slice(2, -1)} %>` : tag)
      })
      if (!marked.includes('<%')) return { ...piece, text: marked }
      throw new TplError('invalid-tree', 'a tree with Eta statements cannot become a group', {
        at: { source: piece, offset: piece.text.search(/<%(?!=)/) },
        hint: 'run it with `tpl create`, or write a spec with $if and $each',
      })
    },
  })
  const template = (text: string): string => {
    const escaped = escapeTags(text)
    // After a `$`, `${name}` would read as an escape.
    return tags.expand(escaped, (tag, offset) =>
      escaped[offset - 1] === '$' ? tag.replace(/^\$\{(.*)\}$/, '<%= $1 %>') : tag,
    )
  }
  const tree = specTree(
    fitTo('spec', children, (warning) => onWarning?.(tags.expand(warning))),
    template,
  )
  return { spec: printSpec({ vars: vars.size > 0 ? vars : undefined, tree }), notation }
}
