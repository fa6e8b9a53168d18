import { rememberedTrust, rememberTrust } from '../registry/trust.js'
import type { Group } from '../spec/model.js'
import { type Flags, usage } from './invocation.js'
import { inform } from './print/report.js'

/** What the user has said, now or before, about the groups of one command. */
export class Trust {
  private readonly untrusted: Group[] = []
  private readonly told = new Set<string>()

  constructor(private readonly flags: Flags) {
    if (flags.remember && !flags.trust)
      throw usage('--remember needs --trust', 'pass both, once you have looked at the group')
  }

  readonly covers = async (group: Group): Promise<boolean> => {
    const { trust, remember, diff, 'dry-run': isDry } = this.flags
    if (remember && (isDry || diff)) inform(this.flags, 'a dry run remembers no trust')
    else if (remember) await this.remember(group)
    const isTrusted = trust === true || (await rememberedTrust(group)) !== undefined
    if (!isTrusted) this.untrusted.push(group)
    return isTrusted
  }

  /** For the answer "always". */
  readonly rememberAll = async (): Promise<void> => {
    for (const group of this.untrusted.splice(0)) await this.remember(group)
  }

  private async remember(group: Group): Promise<void> {
    const file = await rememberTrust(group)
    if (!this.told.has(file))
      inform(
        this.flags,
        `${group.name} is trusted from now on, until its files change; to take that back, delete ${file}`,
      )
    this.told.add(file)
  }
}
