import { DIALECTS, MAX_TABLE_LENGTH } from '../dialects'
import type { Literal, Operand } from '../syntax'
import { following, isBlockFamily, NUMBERED, parseVariable, type Variable } from '../variable'
import type { Cursor } from './cursor'

const NAME = /%[A-Z_]+\d*(?:\.[A-Z0-9_]+)*/y
const BIT_SUFFIX = /:\s*X(\d+)/y
const LENGTH_SUFFIX = /:\s*(\d+)/y
/** Blocks and objects of the two controllers that need hardware or a protocol which is not simulated. */
const NOT_SIMULATED =
  /^%(PWM|PLS|FC|VFC|HSC|MSG|DRV|PTO|FREQGEN|SCH|PARAM|VAR|RET|DATALOG|[A-Z]+_[A-Z_]+)\d*(?![A-Z])/
const STRING_FAMILIES = ['I', 'Q', 'M', 'S', 'X']
const TABLE_FAMILIES = ['MW', 'MD', 'MF', 'KW', 'KD', 'KF', 'SW']
const INDEXED_FAMILIES = ['MW', 'MD', 'MF', 'KW', 'KD', 'KF']

export function wholeLiteral(value: number): Literal {
  return { kind: 'literal', value, isFloat: false, isPattern: false }
}

export function readLiteral(cursor: Cursor): Literal | undefined {
  const column = cursor.column
  const pattern = cursor.take(/(?:16)?#([0-9A-F]+)\b|2#([01]+)\b/y)
  if (pattern) {
    const value = pattern[1] ? Number.parseInt(pattern[1], 16) : Number.parseInt(pattern[2], 2)
    if (value > 0xffff_ffff) cursor.expected('at most 32 bits', column)
    return { ...wholeLiteral(value), isPattern: true }
  }
  const truth = cursor.take(/(TRUE|FALSE)\b/y)
  if (truth) return wholeLiteral(Number(truth[1] === 'TRUE'))
  const number = cursor.take(/([+-]?)\s*(\d+(\.\d*)?(E[+-]?\d+)?)/y)
  if (!number) return undefined
  return { ...wholeLiteral(Number(number[1] + number[2])), isFloat: Boolean(number[3] ?? number[4]) }
}

/** A name, refused here if it belongs to a block that is not simulated. */
export function readName(cursor: Cursor, expected: string): string {
  const column = cursor.column
  const [name] = cursor.need(NAME, expected)
  const [unsupported] = NOT_SIMULATED.exec(name) ?? []
  return unsupported ? cursor.lacks(unsupported, column) : name
}

/** An object, with its index, its bit or its length. */
export function readOperand(cursor: Cursor, expected: string): Operand {
  const column = cursor.column
  let name = readName(cursor, expected)
  const index = cursor.peek(/\[\s*(%MW\d+|\d+)\s*\]/y) ? readIndex(cursor) : undefined
  const bit = cursor.take(BIT_SUFFIX)
  const length = bit ? undefined : cursor.take(LENGTH_SUFFIX)
  // A module's bit string is also written without a channel, as %I0:16.
  if (length && /^%[IQ]\d+$/.test(name)) name += '.0'
  const variable = parseVariable(bit ? `${name}:X${bit[1]}` : name) ?? cursor.expected(expected, column)
  checkNumber(cursor, variable, column)

  const canBeIndexed =
    INDEXED_FAMILIES.includes(variable.family) || (variable.family === 'M' && cursor.dialect === 'm221')
  if (index && !canBeIndexed) cursor.refuse(`%${variable.family} cannot be indexed`, column)
  if (length) checkLength(cursor, variable, Number(length[1]), column)
  return { kind: 'operand', variable, index, length: length ? Number(length[1]) : undefined }
}

export function checkNumber(
  cursor: Cursor,
  { family, number }: Pick<Variable, 'family' | 'number'>,
  column: number,
): void {
  const { title, counts } = DIALECTS[cursor.dialect]
  const count = NUMBERED[family] || isBlockFamily(family) ? counts[family] : undefined
  if (count !== undefined && number >= count)
    cursor.refuse(`a ${title}’s last %${family} is %${family}${count - 1}`, column)
}

function readIndex(cursor: Cursor): Operand | Literal {
  cursor.take(/\[/y)
  const column = cursor.column
  const name = cursor.take(NAME)?.[0]
  const variable = name === undefined ? undefined : (parseVariable(name) ?? cursor.expected('a %MW', column))
  if (variable) checkNumber(cursor, variable, column)
  const index: Operand | Literal = variable
    ? { kind: 'operand', variable }
    : wholeLiteral(Number(cursor.need(/\d+/y, 'an index')[0]))
  cursor.take(/\]/y)
  return index
}

function checkLength(cursor: Cursor, first: Variable, length: number, column: number): void {
  const isString = first.type === 'bit'
  if (!(isString ? STRING_FAMILIES : TABLE_FAMILIES).includes(first.family))
    cursor.refuse(`%${first.family} cannot form a table or a bit string`, column)
  const longest = isString ? DIALECTS[cursor.dialect].bitString : MAX_TABLE_LENGTH
  if (length < 1 || length > longest) cursor.refuse(`expected a length from 1 to ${longest}`, column)
  if (isString && first.module === undefined && first.number % 8 !== 0)
    cursor.refuse('expected a bit string that starts at a multiple of 8', column)
  if (isString && first.module !== undefined && first.number + length > longest)
    cursor.refuse(`a bit string reaches only the first ${longest} channels`, column)
  const last = following(first, length - 1) ?? cursor.refuse('the table runs past the end of memory', column)
  checkNumber(cursor, last, column)
}
