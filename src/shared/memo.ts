/** Does each piece of work once, by its key. A failure is remembered too. */
export class Memo<T> {
  private readonly results = new Map<string, Promise<T>>()

  of(key: string, work: () => Promise<T>): Promise<T> {
    const result = this.results.get(key) ?? work()
    this.results.set(key, result)
    return result
  }
}
