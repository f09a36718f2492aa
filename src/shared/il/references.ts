import { SIGNATURES } from './signatures'
import type { Comparison, Expression, Instruction, Operand, Program } from './syntax'
import { parseVariable, type Variable, wordsIn } from './variable'

/** One use of an object by one line. */
export interface Reference {
  variable: Variable
  line: number
  writes: boolean
  /** More than 1 for a table or a bit string. */
  length: number
  isIndexed: boolean
}

/** The longest text that the ASCII functions read. */
const TEXT_WORDS = 7

export function referencesOf(instruction: Instruction): Reference[] {
  const found: Reference[] = []
  const add = ({ variable, index, length = 1 }: Operand, writes: boolean): void => {
    found.push({ variable, line: instruction.line, writes, length, isIndexed: index !== undefined })
    if (index) visit(index)
  }
  const visit = (expression: Expression | Comparison, writes = false): void => {
    if (expression.kind === 'operand') add(expression, writes)
    else if (expression.kind === 'call') {
      const [first, second] = expression.args
      const isText = SIGNATURES.get(expression.name)?.takes[0] === 'text'
      // These read on from their first argument without saying how far.
      const lookUp = expression.name === 'LKUP' && second.kind === 'literal' ? second.value : undefined
      const length = isText ? TEXT_WORDS : lookUp
      visit(first.kind === 'operand' && length ? { ...first, length } : first)
      if (second) visit(second, writes)
    } else if (expression.kind !== 'literal')
      for (const side of [expression.left, expression.right]) visit(side)
  }

  if (instruction.kind === 'contact') visit(instruction.source)
  else if (instruction.kind === 'coil') add(instruction.target, true)
  else if (instruction.kind === 'faulty')
    for (const operand of operandsIn(instruction.text)) add(operand, false)
  else if (instruction.kind === 'operation') {
    const { operation } = instruction
    if (operation.kind === 'procedure') visit(operation.call, true)
    if (operation.kind === 'bus') add(operation.words, true)
    if (operation.kind === 'assign') {
      add(operation.target, true)
      visit(operation.value)
    }
  }
  return found
}

/** The first and last %MW that a use covers, if it is of memory words. */
export function wordsOf({
  variable,
  length,
}: Pick<Reference, 'variable' | 'length'>): [number, number] | undefined {
  const { family, number, type } = variable
  return /^M[WDF]$/.test(family) ? [number, number + length * wordsIn(type) - 1] : undefined
}

/** A program allocates every word up to the highest that it names. */
export function allocatedWords({ instructions, settings }: Program): number {
  return instructions
    .flatMap(referencesOf)
    .reduce((count, reference) => Math.max(count, (wordsOf(reference)?.[1] ?? -1) + 1), settings.words)
}

/** All that can be told of a line that was not understood. */
function operandsIn(text: string): Operand[] {
  return [...text.matchAll(/(%[A-Z]+\d+(?:\.\w+)*(?::X\d+)?)(?::(\d+))?/g)].flatMap(([, name, length]) => {
    const variable = parseVariable(name)
    return variable ? [{ kind: 'operand', variable, length: length ? Number(length) : undefined }] : []
  })
}
