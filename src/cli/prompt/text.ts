import { Writable } from 'node:stream'
import * as clack from '@clack/prompts'
import { printable, printLine, STDERR } from '../print/terminal.js'
import { answered, output } from './answered.js'

export interface TextQuestion {
  message: string
  /** The default. Accepting it gives an empty answer. */
  suggestion?: string
  example?: string
  /** An earlier answer, to be mended. */
  draft?: string
  isSecret?: boolean
  /** Says what is wrong with an answer. */
  validate?: (text: string) => string | undefined
}

const [CR, LF, SPACE] = [13, 10, 32]

export async function askForLine(question: TextQuestion): Promise<string> {
  let isJoined = false
  const validate = (text = ''): string | undefined => {
    if (!isJoined) return question.validate?.(text)
    isJoined = false
    return 'several lines were pasted, but this takes one: mend it, or press Enter to take them joined by spaces'
  }
  const onPaste = (): void => {
    isJoined = true
  }
  const options = { ...optionsOf(question), validate }
  return unlessDefault(
    question,
    await withPastes(SPACE, onPaste, () => (question.isSecret ? clack.password(options) : clack.text(options))),
  )
}

export async function askForLines(question: TextQuestion): Promise<string> {
  const message = `${question.message} (Enter twice ends it)`
  const options = { ...optionsOf(question), message, validate: (text = '') => question.validate?.(text) }
  if (question.isSecret) {
    printLine(STDERR, `${message}; what you type is not shown`)
    Object.assign(options, {
      output: new Writable({ write: (_chunk, _encoding, done) => done() }),
      validate: undefined,
    })
  }
  return unlessDefault(question, await withPastes(LF, undefined, () => clack.multiline(options)))
}

/** As the `defaultValue`, an accepted default stays on the screen. */
function optionsOf({ message, suggestion, example, draft, isSecret }: TextQuestion): clack.TextOptions {
  if (isSecret) return { message, output }
  const shown = suggestion && printable(suggestion)
  return { message, output, placeholder: shown || example, defaultValue: shown, initialValue: draft }
}

function unlessDefault({ suggestion, isSecret }: TextQuestion, answer = ''): string {
  return !isSecret && suggestion && answer === printable(suggestion) ? '' : answer
}

/**
 * A paste arrives as one piece, in which a line end would send the answer and lose the rest. So each one that has text
 * after it is overwritten with `byte`, before the prompt reads the piece. Half of a CRLF becomes a NUL, and is dropped.
 */
async function withPastes(
  byte: number,
  onPaste: (() => void) | undefined,
  prompt: () => Promise<string | symbol>,
): Promise<string> {
  const isLineEnd = (one: number): boolean => one === CR || one === LF
  const onData = (piece: Buffer): void => {
    const lastText = piece.findLastIndex((one) => !isLineEnd(one))
    for (const [index, one] of piece.entries()) {
      if (!isLineEnd(one)) continue
      if (index < lastText) onPaste?.()
      piece[index] = one === CR && piece[index + 1] === LF ? 0 : index < lastText ? byte : CR
    }
  }
  process.stdin.prependListener('data', onData)
  try {
    return (await answered(prompt()))?.replaceAll('\0', '') ?? ''
  } finally {
    process.stdin.off('data', onData)
  }
}
