import fs from 'node:fs'
import path from 'node:path'
import { foldersUpFrom, inspect, namesIn, removeTree } from '../../shared/disk.js'
import { TplError } from '../../shared/errors.js'
import { shortName } from '../../shared/hash.js'
import { isAbandoned, keepFresh, newToken } from '../../shared/lock.js'
import { attempt, explain, isSystemError } from '../../shared/system-errors.js'
import { folderOf, listRuns, type Run, type RunState, renameRun, runsFolder } from './runs.js'
import { type Journal, type JournalEntry, removeRun, SNAPSHOT_FILE, writeJournal } from './stored.js'

/** The tokens of this process's own open runs. Their heartbeat stands still while it renders. */
const ownTokens = new Set<string>()

/** Whether the process that left a run unfinished is gone. */
export function isDead(run: Run): boolean {
  return !ownTokens.has(run.token) && isAbandoned(run.token, folderOf(run))
}

/**
 * The journal of a run that is under way. Making its folder is the run's first step on the disk, and `finish` is the
 * last. So a run that is killed anywhere between the two is found as unfinished.
 */
export class OpenJournal {
  /** Why the journal's folder could not be made. */
  private failure?: unknown
  private copies = 0
  private readonly stopHeartbeat: () => void

  private constructor(
    public run: Run,
    readonly content: Journal,
  ) {
    ownTokens.add(run.token)
    this.stopHeartbeat = keepFresh(() => this.folder)
  }

  /** The journal for a run on `root`: the one that `withIntent` has opened for it, or else a new one. */
  static start(
    root: string,
    { batch, intent }: { batch?: string; intent?: OpenJournal },
    due?: Pick<Journal, 'hooks' | 'job'>,
  ): OpenJournal {
    if (intent?.content.root === root && ownTokens.has(intent.run.token)) {
      Object.assign(intent.content, due)
      return intent
    }
    const missing = foldersUpFrom(root).filter((folder) => !inspect(folder))
    const run: Run = { time: Date.now(), rootId: shortName(root), token: newToken(), batch, state: 'unfinished' }
    const journal = new OpenJournal(run, { root, madeFolders: missing.reverse(), entries: [], ...due })
    try {
      fs.mkdirSync(journal.folder, { recursive: true, mode: 0o700 })
      if (missing.length > 0) writeJournal(run, journal.content)
    } catch (error) {
      journal.failure = error
    }
    return journal
  }

  /** Takes over a run in order to take it back. Of two processes that try at once, one gets nothing. */
  static reopen(run: Run, content: Journal): OpenJournal | undefined {
    const changes = { token: newToken(), state: 'undoing' } as const
    attempt(() => fs.utimesSync(folderOf(run), new Date(), new Date()))
    try {
      return new OpenJournal(renameRun(run, changes), content)
    } catch (error) {
      if (inspect(folderOf(run))) throw error
      return undefined
    }
  }

  get folder(): string {
    return folderOf(this.run)
  }

  nameForCopy(): string {
    return String(this.copies++)
  }

  /**
   * Stores the entries that `describe` gives, in place of those so far. If that fails, a run that only creates goes on
   * with a warning, and any other is refused.
   */
  async write(describe: () => Promise<JournalEntry[]>, onlyCreates: boolean, warnings: string[]): Promise<void> {
    try {
      if (this.failure) throw this.failure
      if (this.content.entries.length === 0) this.becomeLatest()
      const entries = await describe()
      writeJournal(this.run, { ...this.content, entries })
      this.content.entries = entries
    } catch (error) {
      if (!isSystemError(error)) throw error
      const { message } = explain(error) as Error
      if (onlyCreates) return void warnings.push(`\`tpl undo\` cannot take this run back: ${message}`)
      throw new TplError('io', `cannot save what this run would replace: ${message}`, {
        hint: `make ${runsFolder()} writable, or set TPL_HOME to a folder that is`,
        cause: error,
      })
    }
  }

  /** Goes back to earlier entries, as the changes after them were rolled back. */
  retract(entries: JournalEntry[]): void {
    this.content.entries = entries
    if (entries.length > 0) attempt(() => writeJournal(this.run, this.content))
  }

  mark(state: RunState | undefined): void {
    try {
      if (!this.failure && state !== this.run.state) this.run = renameRun(this.run, { state })
    } catch (error) {
      throw new TplError('io', `cannot note how far this run has come: ${(explain(error) as Error).message}`, {
        hint: `the next command that writes to ${this.content.root} takes the run back`,
        cause: error,
      })
    }
  }

  /** A run that changed nothing is not kept. */
  finish(state?: 'undone'): void {
    if (!this.close()) return
    if (this.content.entries.length === 0) return void attempt(() => removeRun(this.run))
    attempt(() => removeUnusedCopies(this.folder, this.content))
    this.mark(state)
  }

  /** Leaves the run as a kill would, for the next command to take back. */
  abandon(): void {
    if (this.content.entries.length === 0) this.finish()
    else this.giveBack(this.run)
  }

  /** Returns a run that could not be taken back to the state that it had. */
  giveBack({ state }: Run): void {
    if (!this.close()) return
    attempt(() => this.mark(state))
    // Its process may live on, so the heartbeat has to tell that nobody works on it.
    attempt(() => fs.utimesSync(this.folder, 0, 0))
  }

  /** Returns false if it was closed already. */
  private close(): boolean {
    this.stopHeartbeat()
    return ownTokens.delete(this.run.token)
  }

  /** Runs are undone in the order of their first changes, and others may have gone ahead while this one waited. */
  private becomeLatest(): void {
    // A run that stood still for long may have been taken for dead.
    fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 })
    const latest = listRuns().findLast(({ token }) => token !== this.run.token)
    if (latest && latest.time >= this.run.time) this.run = renameRun(this.run, { time: latest.time + 1 })
  }
}

/** A run with hooks copies every file that they might change. Copies have a number for a name. */
export function removeUnusedCopies(folder: string, { entries }: Journal): void {
  const used = new Set(entries.map(({ before }) => before?.saved))
  for (const name of namesIn(folder)) {
    if ((/^\d+$/.test(name) || name === SNAPSHOT_FILE) && !used.has(name)) removeTree(path.join(folder, name))
  }
}
