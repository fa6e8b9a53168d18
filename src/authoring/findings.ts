/** One spelling of a value, and how often it became a tag. */
export interface Replaced {
  var: string
  text: string
  /** The tag's code. */
  code: string
  count: number
  files: number
}

/** A longer name of which a value is only part, and which may be about something else. */
export interface Doubtful {
  var: string
  text: string
  within: string
  /** Its first place. A file's own name has no line. */
  file: string
  line?: number
  count: number
}

const NAME_PART = /[\p{L}\p{N}_@/:.-]/u
const LONGEST_SIDE = 60

/** What `tpl capture` has replaced. */
export class Findings {
  private readonly byText = new Map<string, Omit<Replaced, 'files'> & { files: Set<string> }>()
  private readonly byName = new Map<string, Doubtful>()

  get replaced(): Replaced[] {
    return [...this.byText.values()].map((one) => ({ ...one, files: one.files.size }))
  }

  /** Names of packages and addresses come first, as they are the likeliest to be someone else's. */
  get doubtful(): Doubtful[] {
    const isPackage = ({ within }: Doubtful): number => Number(/[@/-]/.test(within))
    return [...this.byName.values()].sort((one, other) => isPackage(other) - isPackage(one))
  }

  add(
    place: { name: string; code: string; file: string; isName: boolean },
    source: string,
    offset: number,
    text: string,
  ): void {
    const { name, code, file, isName } = place
    const known = this.byText.get(text) ?? { var: name, text, code, count: 0, files: new Set() }
    this.byText.set(text, known)
    known.count++
    known.files.add(file)
    const within = doubtfulName(source, offset, text)
    if (within === undefined) return
    const earlier = this.byName.get(within)
    if (earlier) earlier.count++
    else
      this.byName.set(within, {
        var: name,
        text,
        within,
        file,
        line: isName ? undefined : source.slice(0, offset).split('\n').length,
        count: 1,
      })
  }
}

/** A package or address may be anyone's, and one plain word turns up in other names by chance. */
function doubtfulName(source: string, offset: number, text: string): string | undefined {
  let [start, end] = [offset, offset + text.length]
  while (offset - start < LONGEST_SIDE && NAME_PART.test(source.charAt(start - 1))) start--
  while (end - offset - text.length < LONGEST_SIDE && NAME_PART.test(source.charAt(end))) end++
  const [before, after] = [source.slice(start, offset), source.slice(offset + text.length, end).replace(/[:.]+$/, '')]
  if (/^@[\w.-]+\/|:\/\//.test(before)) return before + text + after
  const [lead = '', tail = ''] = [
    /[\p{L}\p{N}][\p{L}\p{N}_-]*$/u.exec(before)?.[0],
    /^[\p{L}\p{N}_-]*[\p{L}\p{N}]/u.exec(after)?.[0],
  ]
  const isOneWord = /^(?:\p{Lu}?\p{Ll}+|\p{Lu}+)$/u.test(text)
  return isOneWord && (lead || tail) ? lead + text + tail : undefined
}
