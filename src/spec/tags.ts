export function hasTags(text: string): boolean {
  return text.includes('${') || text.includes('<%')
}

/** Writes plain text so that Eta renders it as it is. */
export function escapeEta(text: string): string {
  return text.replaceAll('<%', '<%= "<%" %>')
}

/** The same for names and inline content, where `${` is a tag too. */
export function escapeTags(text: string): string {
  return escapeEta(text).replaceAll('${', () => '$${')
}

export function unescapeTags(text: string): string {
  return text.replace(/\$\$\{|<%= "<%" %>/g, (escaped) => (escaped === '$${' ? '${' : '<%'))
}
