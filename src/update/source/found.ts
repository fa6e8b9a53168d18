import { Mirror } from '../../registry/git/mirror.js'
import { type GitSource, isGitSource } from '../../registry/git/source.js'
import type { FindOptions } from '../../registry/options.js'
import { Memo } from '../../shared/memo.js'
import type { Group } from '../../spec/model.js'
import type { GroupRef } from '../record/generation.js'

/** A generation's group as it is now. */
export interface Found {
  group: Group
  /** How the record will name it. */
  ref: GroupRef
  /** Where it was read, for the user; nothing if that is just the recorded path. */
  place?: string
  /** Only its name speaks for it being the recorded group. */
  isByName?: boolean
  /** Its origin was not asked, or did not answer. */
  cached?: 'offline' | 'unreachable'
  /** For a template of another tool: how git names the recorded commit. */
  updatesFrom?: string
  /** A version beyond the pin. */
  newest?: string
  warnings: string[]
}

/** The look-ups of one command, however many projects it covers. Each repository is fetched once. */
export class LookUps {
  /** The groups found by name that have proved to be a recorded one, which then holds for all its projects. */
  readonly provenKin = new Set<string>()
  private readonly mirrors = new Memo<Mirror>()
  private readonly sources = new Memo<Group>()

  constructor(readonly find: FindOptions = {}) {}

  /** A group on this machine is read anew each time, as a teammate may have replaced it. */
  groupAt(source: string, load: () => Promise<Group>): Promise<Group> {
    return isGitSource(source) ? this.sources.of(source, load) : load()
  }

  mirrorOf(source: GitSource): Promise<Mirror> {
    return this.mirrors.of(source.publicUrl, () => Mirror.open(source, this.find))
  }
}
