/**
 * A YAML scalar's source in a form that can be written at any indentation: one line, or a block's header and its
 * lines from the margin. Nothing if its meaning hangs on where it stands.
 */
export function yamlSpelling(source: string, value: string): string | undefined {
  const [first = '', ...lines] = source.replace(/\s+$/, '').split(/\r?\n/)
  if (!/^[|>]/.test(first)) return lines.length === 0 ? first : undefined
  const header = /^[|>]-?(?=\s|$)/.exec(first)?.[0]
  const margin = /^ */.exec(lines.find((line) => line.trim() !== '') ?? '')?.[0] ?? ''
  // White space at the very end was cut off above.
  if (!header || lines.length === 0 || /[ \t]\n?$/.test(value)) return undefined
  return [header, ...lines.map((line) => line.slice(margin.length))].join('\n')
}

export function shortTag(tag: string): string {
  return tag.startsWith('!')
    ? tag
    : tag.replace(/^tag:yaml\.org,2002:(.*)|(.+)/, (_, name, other) => (name ? `!!${name}` : `!<${other}>`))
}
