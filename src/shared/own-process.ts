let isOwn = false

/** Called by the command. As a library, tpl shares the process with other code, and must not tune it. */
export function claimProcess(): void {
  isOwn = true
}

export function ownsProcess(): boolean {
  return isOwn
}
