/** The direct route runs only what it is sure of. All else goes to the sandbox, which has the one set of errors. */
class HandOver {}

const MAX_NESTING = 40

export function handOver(): never {
  throw new HandOver()
}

export function isHandOver(thrown: unknown): boolean {
  return thrown instanceof HandOver
}

/** Keeps code and data well within the stacks of both routes. */
export function deeper(depth: number): number {
  return depth < MAX_NESTING ? depth + 1 : handOver()
}
