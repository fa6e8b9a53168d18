type Answers = Map<string | object, unknown>

/** A shorter text is quicker to read again, and would push the file's text out of `byText`. */
const SHORTEST_TEXT = 500
const MOST_TEXTS = 4

const byObject = new WeakMap<object, Answers>()
/** The most recently used text is last. */
const byText = new Map<string, Answers>()

/** Many edits ask the same questions of one file. This works each answer out once; callers must not change it. */
export function remember<T>(subject: object | string, question: string | object, work: () => T): T {
  if (typeof subject === 'string' && subject.length < SHORTEST_TEXT) return work()
  const answers = answersFor(subject)
  if (!answers.has(question)) answers.set(question, work())
  return answers.get(question) as T
}

function answersFor(subject: object | string): Answers {
  const answers = (typeof subject === 'string' ? byText.get(subject) : byObject.get(subject)) ?? new Map()
  if (typeof subject !== 'string') byObject.set(subject, answers)
  else {
    byText.delete(subject)
    byText.set(subject, answers)
    if (byText.size > MOST_TEXTS) byText.delete(byText.keys().next().value as string)
  }
  return answers
}
