import type { Budget } from './budget.js'
import { asData, asText, type Data, isComposite } from './data.js'
import { handOver } from './hand-over.js'

type Binary = (left: Data, right: Data, budget: Budget) => Data

export const UNARY = new Map<string, (operand: Data) => Data>([
  ['!', (operand) => !operand],
  ['-', (operand) => asData(-asNumber(operand))],
  ['typeof', (operand) => typeof operand],
])

/** None of these converts between numbers and text, but for `+`. */
export const BINARY = new Map<string, Binary>([
  ['===', isSame],
  ['!==', (left, right, budget) => !isSame(left, right, budget)],
  ['==', isAlike],
  ['!=', (left, right, budget) => !isAlike(left, right, budget)],
  ['<', ordering((left, right) => left < right)],
  ['<=', ordering((left, right) => left <= right)],
  ['>', ordering((left, right) => left > right)],
  ['>=', ordering((left, right) => left >= right)],
  ['+', add],
  ['-', arithmetic((left, right) => left - right)],
  ['*', arithmetic((left, right) => left * right)],
  ['/', arithmetic((left, right) => left / right)],
  ['%', arithmetic((left, right) => left % right)],
])

/** Two vars may share one list here, while the sandbox has a copy for each. */
export function isSame(left: Data, right: Data, budget: Budget): boolean {
  if (typeof left === 'string') budget.spend(left.length)
  return isComposite(left) && isComposite(right) ? handOver() : left === right
}

export function concatenate(left: string, right: string, budget: Budget): string {
  budget.spend(left.length + right.length)
  return left + right
}

function isAlike(left: Data, right: Data, budget: Budget): boolean {
  if ((left ?? null) === null || (right ?? null) === null) return (left ?? null) === (right ?? null)
  return typeof left === typeof right ? isSame(left, right, budget) : handOver()
}

function add(left: Data, right: Data, budget: Budget): Data {
  if (typeof left === 'string' || typeof right === 'string') return concatenate(asText(left), asText(right), budget)
  return asData(asNumber(left) + asNumber(right))
}

function ordering(compare: <T extends string | number>(left: T, right: T) => boolean): Binary {
  return (left, right, budget) => {
    if (typeof left !== 'string' || typeof right !== 'string') return compare(asNumber(left), asNumber(right))
    budget.spend(left.length)
    return compare(left, right)
  }
}

function arithmetic(compute: (left: number, right: number) => number): Binary {
  return (left, right) => asData(compute(asNumber(left), asNumber(right)))
}

function asNumber(value: Data): number {
  return typeof value === 'number' ? value : handOver()
}
