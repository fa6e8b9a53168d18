/** Takes the HTML out of a tree that was copied from a page's source. */

const SIGN = /<\/?br\s*\/?>|&(?:nbsp|e[mn]sp|#\d+|#x[\da-f]+|lt);|<\/(?:pre|code|span|li|a|b|i|p|div|strong|em|font)>/i
const PAIRED = 'a b i u p em strong code pre span font div sub sup small tt kbd samp details summary ul ol li h[1-6]'
const TAG = new RegExp(String.raw`<(\/?)(br|img|hr|${PAIRED.replaceAll(' ', '|')})(?:\s[^<>]{0,500})?\/?>`, 'gi')
const ENTITIES: Record<string, string> = {
  nbsp: ' ',
  ensp: '  ',
  emsp: '    ',
  lt: '<',
  gt: '>',
  amp: '&',
  quot: '"',
  apos: "'",
  mdash: '—',
  ndash: '–',
  hellip: '…',
  larr: '←',
  rarr: '→',
  boxv: '│',
  boxh: '─',
  boxvr: '├',
  boxur: '└',
}
/** Shorthand's contents and commands, JSON's strings and quoted names keep their markup. */
const VERBATIM = /^[^├└│|<&]*\s(?:<<?|\$)\s|^[\s│├└─|/+:-]*"|^\s*[[{]|^\S+ > |^\s*<\/?(?:dirtt|dir|file|link|xi:)/

export function withoutHtml(text: string): string {
  if (!SIGN.test(text)) return text
  // A tag that is never closed is a placeholder, as in `<code>.json`.
  const closed = new Set(Array.from(text.matchAll(/<\/(\w+)>/g), ([, name = '']) => name.toLowerCase()))
  let depth = 0
  const replace = (tag: string, slash: string, written: string): string => {
    const name = written.toLowerCase()
    if (name === 'br') return '\r'
    if (name === 'ul' || name === 'ol') depth += closed.has(name) ? (slash ? -1 : 1) : 0
    if (name === 'li' && depth > 0) return slash ? '' : `\r${'  '.repeat(Math.min(depth, 200))}- `
    if (!closed.has(name) && name !== 'img' && name !== 'hr') return tag
    if (/^(?:summary|h\d)$/.test(name)) return slash ? '\r' : '\r# '
    return name === 'p' || name === 'div' ? '\r' : ''
  }
  const clean = (line: string): string => {
    const pieces = line.replace(/\r$/, '').replace(TAG, replace).split('\r')
    return pieces
      .filter((piece) => pieces.length === 1 || piece.trim() !== '')
      .map((piece) => piece.replace(/&(#x?)?(\w{1,8});/g, character))
      .join('\n')
  }
  return text.replace(/[^\n]+/g, (line) => (VERBATIM.test(line.slice(0, 1000)) ? line : clean(line)))
}

function character(entity: string, base: string | undefined, name: string): string {
  if (!base) return Object.hasOwn(ENTITIES, name) ? (ENTITIES[name] as string) : entity
  const code = Number.parseInt(name, base === '#' ? 10 : 16)
  return (code >= 32 || code === 9) && code <= 0x10ffff ? String.fromCodePoint(code) : entity
}
