const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*`
const BRACES = String.raw`(?<!\$)\{\{ ?(${NAME}) ?\}\}`
const DOLLAR = String.raw`(?<!\$)\$\{(${NAME})\}`
const ETA = String.raw`<%= ?(?:it\.)?(${NAME}) ?%>`

/** Replaces each placeholder that is a plain name. In dirtt only `{{name}}` is one, as file bodies are full of `${…}`. */
export function replacePlaceholders(text: string, bracesOnly: boolean, replace: (name: string) => string): string {
  const pattern = new RegExp(bracesOnly ? BRACES : `${BRACES}|${DOLLAR}|${ETA}`, 'gu')
  return text.replace(pattern, (_, ...names: (string | undefined)[]) =>
    replace(names.find((name) => name !== undefined) ?? ''),
  )
}
