import type { Effects, Plan } from '../../render/plan/plan.js'
import type { LookUps } from '../source/found.js'

/** What it takes to make a generation from another tool's answers file. */
export interface Takeover {
  lookUps: LookUps
  /** The user's `--source`, where the recorded commit is looked for too. */
  source?: string
  /** Runs a plan's hooks in a copy. Absent for a run that has none. */
  runHooks?: (plan: Plan) => Promise<Effects>
  onNote?: (note: string) => void
}
