import { type Edit, haveOnePlace } from '../../shared/edit-rule.js'
import { locate, TplError } from '../../shared/errors.js'
import { MAX_DEPTH, MAX_NODES, MAX_PLAN_BYTES, overLimit } from '../../shared/limits.js'
import { normalized } from '../../shared/unicode.js'
import { whyWindowsForbids } from '../../shared/windows-names.js'
import { leavesOutput, parentOf } from './paths.js'
import type { PlanEntry } from './plan.js'

const LONGEST_NAME_BYTES = 255

/** Gathers a plan's entries: one for each path, parents first. */
export class PlanBuilder {
  readonly warnings: string[] = []
  private readonly byPath = new Map<string, PlanEntry>()
  private readonly byFoldedPath = new Map<string, string>()
  private readonly twins: string[] = []
  private bytes = 0

  get entries(): PlanEntry[] {
    for (const file of this.twins) this.byPath.set(file, { ...(this.byPath.get(file) as PlanEntry), hasTwin: true })
    return [...this.byPath.values()]
  }

  add(entry: PlanEntry): void {
    const { path: file, at } = entry
    if (file === '.' && entry.type === 'dir' && entry.action !== 'delete') return
    if (file === '.') {
      throw new TplError('unsafe-path', 'this names the output folder itself', { at, hint: 'give it a name' })
    }
    this.bytes += entry.content?.length ?? 0
    if (this.bytes > MAX_PLAN_BYTES) throw overLimit('output', { at })
    const earlier = this.byPath.get(file)
    if (earlier?.replaces && entry.replaces && earlier.type === 'file' && entry.type === 'file') {
      if (earlier.content !== entry.content)
        this.warnings.push(`the template makes "${file}" twice, and the later one counts`)
      this.byPath.set(file, entry)
      return
    }
    if (earlier) {
      this.byPath.set(file, combine(earlier, entry))
      return
    }
    const parent = parentOf(file)
    if (!leavesOutput(file) && parent !== '.' && this.byPath.get(parent)?.type !== 'dir') {
      if (file.split('/', MAX_DEPTH + 1).length > MAX_DEPTH) throw overLimit('depth', { at })
      const action = entry.action && 'pass'
      this.add({
        path: parent,
        type: 'dir',
        at,
        action,
        id: entry.id && `${entry.id}/..`,
        secret: entry.secret,
        isNamedBySecret: entry.isNamedBySecret,
      })
    }
    if (this.byPath.size >= MAX_NODES) throw overLimit('nodes', { at })
    this.checkName(entry)
    this.checkTwin(file)
    this.byPath.set(file, entry)
  }

  private checkName({ path: file, at }: PlanEntry): void {
    const name = file.slice(file.lastIndexOf('/') + 1)
    if (name.length * 3 > LONGEST_NAME_BYTES && Buffer.byteLength(name) > LONGEST_NAME_BYTES) {
      throw new TplError('invalid-tree', `the name "${name.slice(0, 40)}…" is over 255 bytes long`, {
        at,
        hint: 'shorten it',
      })
    }
    if (whyWindowsForbids(name)) this.warnings.push(`Windows forbids the name "${file}"`)
  }

  private checkTwin(file: string): void {
    const folded = normalized(file).toLowerCase()
    const twin = this.byFoldedPath.get(folded)
    if (twin === undefined) return void this.byFoldedPath.set(folded, file)
    this.twins.push(file)
    if (twin.toLowerCase() === file.toLowerCase())
      this.warnings.push(`"${twin}" and "${file}" differ only by case, so they clash on macOS and Windows`)
    else this.warnings.push(`"${twin}" and "${file}" differ only by case or Unicode form, so they clash on macOS`)
  }
}

/** Folders may be named twice, and a file may be edited by many nodes. Anything else on one path is an error. */
function combine(earlier: PlanEntry, later: PlanEntry): PlanEntry {
  const isOneKind = earlier.type === later.type && earlier.action !== 'delete' && later.action !== 'delete'
  if (isOneKind && later.action) return earlier
  if (isOneKind && earlier.action) return later
  const { mode = later.mode, owner = later.owner, group = later.group } = earlier
  if (isOneKind && later.type === 'dir' && (later.mode ?? mode) === mode)
    return { ...earlier, mode, owner, group, was: earlier.was ?? later.was }
  if (isOneKind && (earlier.onlyEdits || later.onlyEdits)) {
    // The list grows in place, because a copy for each of many edits would take quadratic time.
    const edits = earlier.edits ?? []
    edits.push(...(later.edits ?? []).map((edit) => inOrderAfter(edits, edit)))
    return { ...(later.onlyEdits ? earlier : later), edits, secret: earlier.secret || later.secret }
  }
  const first = earlier.at && earlier.at.offset !== later.at?.offset && locate(earlier.at).line
  throw new TplError('duplicate-path', `two nodes make "${later.path}"`, {
    at: later.at,
    hint: first ? `the other is on line ${first}: rename or remove one` : 'give each a name of its own',
  })
}

/** Each put right after the marker, injections would come out in reverse. */
function inOrderAfter(earlier: Edit[], edit: Edit): Edit {
  if (edit.kind !== 'inject' || (edit.where !== 'after' && edit.where !== 'start')) return edit
  const previous = earlier.findLast((one) => one.kind === 'inject' && haveOnePlace(one, edit))
  return previous?.content ? { ...edit, follows: previous.content } : edit
}
