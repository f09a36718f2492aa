import { LAST_MASTER_POSITION } from '../../hardware/masters'
import { isTable, type Parameter, SIGNATURES, typeOf, wider } from '../signatures'
import type {
  BusCommand,
  Call,
  Comparison,
  Expression,
  NumberType,
  Operand,
  Operation,
  Operator,
  Relation,
} from '../syntax'
import type { Cursor } from './cursor'
import { readLiteral, readOperand, wholeLiteral } from './operand'

/** From the loosest to the tightest. A Twido takes one operator at a time; an M221 takes several. */
const OPERATORS = [/OR\b/y, /XOR\b/y, /AND\b/y, /[+-]/y, /[*/]|REM\b/y]
const WHOLE_ONLY = ['REM', 'AND', 'OR', 'XOR']
const MAX_NESTING = 16
const PID_LOOPS = 14
const A_VALUE = 'a word, a number or a function'
const PARAMETER_NAMES: Record<Parameter, string> = {
  word: 'a word',
  double: 'a double word',
  float: 'a float',
  whole: 'a word or a double word',
  number: 'a number',
  table: 'a table of double words or floats',
  element: 'a value of the table’s type',
  text: 'the %MW or %KW where the text starts',
}

/** After the opening bracket. */
export function readComparison(cursor: Cursor): Comparison {
  const column = cursor.column
  const left = readScalar(cursor, 0)
  const [relation] = cursor.need(/<>|>=|<=|[<>=]/y, 'one of > >= < <= = <>')
  const rightColumn = cursor.column
  const right = readScalar(cursor, 0)
  checkTogether(cursor, left, right, rightColumn)
  const text = cursor.textFrom(column)
  cursor.need(/\]/y, '"]"')
  return { kind: 'comparison', relation: relation as Relation, left, right, text }
}

/** After the opening bracket. */
export function readOperation(cursor: Cursor): Operation {
  const operation = cursor.peek(/[A-Z]/y) ? readCommand(cursor) : readAssignment(cursor)
  cursor.need(/\]/y, '"]"')
  return operation
}

function readCommand(cursor: Cursor): Operation {
  const column = cursor.column
  if (cursor.take(/PID(?![A-Z_])/y)) {
    const numberColumn = cursor.column
    const loop = Number(cursor.need(/\d+/y, 'the PID’s number')[0])
    return loop < PID_LOOPS ? { kind: 'pid', loop } : cursor.expected('a PID from 0 to 13', numberColumn)
  }
  const busName = cursor.take(/(ASI|CAN)_CMD(?![A-Z_])/y)
  if (busName) return readBusCommand(cursor, busName[1] === 'ASI' ? 'AS-Interface' : 'CANopen')
  const step = cursor.take(/(INC|DEC)\b/y)
  if (step) {
    const isWrapped = cursor.take(/\(/y)
    const targetColumn = cursor.column
    const target = readTarget(cursor)
    if (target.length !== undefined || target.variable.type === 'bit') cursor.expected('a word', targetColumn)
    if (isWrapped) cursor.need(/\)/y, '")"')
    const operator = step[1] === 'INC' ? '+' : '-'
    return {
      kind: 'assign',
      target,
      value: { kind: 'binary', operator, left: target, right: wholeLiteral(1) },
    }
  }
  const [name] = cursor.peek(/[A-Z][A-Z0-9_]*/y) ?? ['']
  if (/^EXCH\d$/.test(name)) cursor.lacks(name, column)
  const isProcedure = SIGNATURES.get(name)?.gives === 'nothing'
  if (!isProcedure && (SIGNATURES.has(name) || !cursor.peek(/\w+\s*\(/y)))
    cursor.expected('an address to assign to, INC, DEC or PID')
  return { kind: 'procedure', call: readCall(cursor, 0) }
}

function readBusCommand(cursor: Cursor, bus: BusCommand['bus']): BusCommand {
  const positionColumn = cursor.column
  const position = Number(cursor.need(/\d+/y, 'the master’s position')[0])
  if (position < 1 || position > LAST_MASTER_POSITION)
    cursor.expected(`a position from 1 to ${LAST_MASTER_POSITION}`, positionColumn)
  const lengths = bus === 'CANopen' ? [2, 6] : [2]
  const expected = `a table of ${lengths.join(' or ')} words, as %MW0:2`
  const wordsColumn = cursor.column
  const words = readOperand(cursor, expected)
  if (words.variable.family !== 'MW' || words.index || !lengths.includes(words.length ?? 0))
    cursor.expected(expected, wordsColumn)
  return { kind: 'bus', bus, position, words }
}

function readTarget(cursor: Cursor): Operand {
  const column = cursor.column
  const target = readOperand(cursor, 'an address to assign to')
  return target.variable.writable ? target : cursor.refuse(`${target.variable.name} can only be read`, column)
}

function readAssignment(cursor: Cursor): Operation {
  const target = readTarget(cursor)
  cursor.need(/:\s*=/y, '":="')
  const column = cursor.column
  const isBit = target.variable.type === 'bit' && target.length === undefined
  const value = isBit ? (readLiteral(cursor) ?? readOperand(cursor, 'a bit')) : readExpression(cursor, 0)
  if (isBit !== isLoneBit(value) && value.kind !== 'literal')
    cursor.expected(isBit ? 'a bit' : A_VALUE, column)

  const gives = value.kind === 'call' ? SIGNATURES.get(value.name)?.gives : undefined
  if (gives === 'nothing') cursor.expected('a function that gives a value', column)
  if (typeof gives === 'number' && (target.length !== gives || target.variable.family !== 'MW'))
    cursor.refuse(`expected a table of ${gives} words to take this text, as %MW10:${gives}`, column)
  if (
    isTable(value) &&
    (!isTable(target) || target.length !== value.length || typeOf(target) !== typeOf(value))
  )
    cursor.refuse('expected two tables of the same type and length', column)
  // The guide's two exceptions: TRUNC into a double word, and OCCUR_ARR into a float.
  const mayConvert =
    value.kind === 'call' && `${value.name} ${typeOf(target)}`.match(/TRUNC double|OCCUR_ARR float/)
  if (!mayConvert) checkTogether(cursor, target, value, column)
  return { kind: 'assign', target, value }
}

function isLoneBit(expression: Expression): boolean {
  return (
    expression.kind === 'operand' && expression.variable.type === 'bit' && expression.length === undefined
  )
}

function readScalar(cursor: Cursor, nesting: number, level = 0): Expression {
  const column = cursor.column
  return requireScalar(cursor, readExpression(cursor, nesting, level), column)
}

function requireScalar(cursor: Cursor, expression: Expression, column: number): Expression {
  const gives = expression.kind === 'call' ? SIGNATURES.get(expression.name)?.gives : undefined
  const isScalar =
    !isTable(expression) && !isLoneBit(expression) && typeof gives !== 'number' && gives !== 'nothing'
  return isScalar ? expression : cursor.expected(A_VALUE, column)
}

function readExpression(cursor: Cursor, nesting: number, level = 0): Expression {
  if (level === OPERATORS.length) return readTerm(cursor, nesting)
  const column = cursor.column
  let left = readExpression(cursor, nesting, level + 1)
  for (let match = cursor.take(OPERATORS[level]); match; match = cursor.take(OPERATORS[level])) {
    const rightColumn = cursor.column
    const right = readScalar(cursor, nesting, level + 1)
    checkTogether(cursor, requireScalar(cursor, left, column), right, rightColumn)
    left = { kind: 'binary', operator: match[0] as Operator, left, right }
    if (WHOLE_ONLY.includes(match[0]) && typeOf(left) === 'float')
      cursor.refuse(`expected whole numbers around ${match[0]}`, column)
  }
  return left
}

function readTerm(cursor: Cursor, nesting: number): Expression {
  if (nesting > MAX_NESTING) cursor.refuse(`an expression nests at most ${MAX_NESTING} deep`)
  const literal = readLiteral(cursor)
  if (literal) return literal
  if (cursor.take(/-/y)) {
    const right = readScalar(cursor, nesting + 1, OPERATORS.length)
    return { kind: 'binary', operator: '-', left: wholeLiteral(0), right }
  }
  if (cursor.take(/\(/y)) {
    const inner = readScalar(cursor, nesting + 1)
    cursor.need(/\)/y, '")"')
    return inner
  }
  return cursor.peek(/[A-Z]\w*\s*\(/y) ? readCall(cursor, nesting + 1) : readOperand(cursor, A_VALUE)
}

function readCall(cursor: Cursor, nesting: number): Call {
  const column = cursor.column
  const [name] = cursor.need(/\w+/y, 'a function')
  const { takes } = SIGNATURES.get(name) ?? cursor.lacks(name, column)
  cursor.need(/\(/y, '"("')
  const args: Expression[] = []
  for (const parameter of takes) {
    if (args.length > 0) cursor.need(/,/y, `"," and ${PARAMETER_NAMES[parameter]}`)
    const argumentColumn = cursor.column
    const argument = parameter === 'table' ? readExpression(cursor, nesting) : readScalar(cursor, nesting)
    if (!suits(argument, parameter, args[0])) cursor.expected(PARAMETER_NAMES[parameter], argumentColumn)
    args.push(argument)
  }
  const [first, second] = args
  if (
    isTable(first) &&
    second &&
    isTable(second) &&
    (first.length !== second.length || typeOf(first) !== typeOf(second))
  )
    cursor.refuse('expected two tables of the same type and length', column)
  if (name === 'LKUP' && (first.kind !== 'operand' || first.variable.family !== 'MF'))
    cursor.refuse('expected the %MF where the table starts', column)
  cursor.need(/\)/y, '")"')
  return { kind: 'call', name, args }
}

function suits(argument: Expression, parameter: Parameter, first: Expression | undefined): boolean {
  const type = typeOf(argument)
  switch (parameter) {
    case 'table':
      return isTable(argument) && type !== 'word'
    case 'text':
      return argument.kind === 'operand' && ['MW', 'KW'].includes(argument.variable.family)
    case 'element':
      return type === undefined || (first !== undefined && type === typeOf(first))
    case 'whole':
      return type !== 'float'
    case 'number':
      return true
    default:
      return type === undefined || type === parameter
  }
}

function checkTogether(cursor: Cursor, first: Expression, second: Expression, column: number): void {
  const types = [typeOf(first), typeOf(second)]
  const type = wider(types[0], types[1])
  if (type === 'float' && types.some((each) => each !== undefined && each !== 'float'))
    cursor.refuse('floats and whole numbers cannot be mixed: expected INT_TO_REAL or REAL_TO_INT', column)
  for (const side of [first, second]) {
    if (side.kind === 'literal' && type && !fits(side.value, side.isPattern, type))
      cursor.refuse(
        `expected a number that ${PARAMETER_NAMES[type]} can hold, but found ${side.value}`,
        column,
      )
  }
}

function fits(value: number, isPattern: boolean, type: NumberType): boolean {
  if (type === 'float') return Number.isFinite(Math.fround(value))
  const half = type === 'word' ? 2 ** 15 : 2 ** 31
  return value >= -half && value < (isPattern ? 2 * half : half)
}
