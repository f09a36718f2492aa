import { isTable, SIGNATURES, typeOf, wider } from '../signatures'
import type { Call, Comparison, Expression, NumberType, Operand, Operation, Operator } from '../syntax'
import { wordsIn } from '../variable'
import { accessOf, placeOf, tableOf } from './access'
import { divideFloats, SCALAR_FUNCTIONS, saturated } from './functions'
import type { Store } from './store'
import { lookUp, TABLE_FUNCTIONS, TABLE_PROCEDURES } from './tables'
import { floatToText, readText, roundText, textToFloat, textToWord, wordToText, writeText } from './text'

type Getter = () => number

export function compileComparison(store: Store, { relation, left, right }: Comparison): () => boolean {
  const type = wider(typeOf(left), typeOf(right)) ?? 'double'
  const [a, b] = [compileValue(store, left, type), compileValue(store, right, type)]
  switch (relation) {
    case '>':
      return () => a() > b()
    case '>=':
      return () => a() >= b()
    case '<':
      return () => a() < b()
    case '<=':
      return () => a() <= b()
    case '=':
      return () => a() === b()
    case '<>':
      return () => a() !== b()
  }
}

export function compileOperation(
  store: Store,
  operation: Exclude<Operation, { kind: 'pid' | 'bus' }>,
): () => void {
  if (operation.kind === 'assign') return compileAssignment(store, operation.target, operation.value)
  const { name, args } = operation.call
  const amount = compileValue(store, args[0], 'word')
  const table = tableOf(store, args[1] as Operand)
  return () => table.set(TABLE_PROCEDURES[name](table.get(), amount()))
}

function compileAssignment(store: Store, target: Operand, value: Expression): () => void {
  if (value.kind === 'call' && typeof SIGNATURES.get(value.name)?.gives === 'number') {
    const [place, text] = [placeOf(store, target), compileText(store, value)]
    return () => writeText(store, place(), text())
  }
  if (isTable(value)) {
    const [to, from] = [placeOf(store, target), placeOf(store, value)]
    const size = value.length * wordsIn(value.variable.type)
    return () => {
      const first = from()
      store.cells.copyWithin(to(), first, first + size)
    }
  }
  const get = converted(store, value, typeOf(target) ?? 'word')
  if (isTable(target)) {
    const table = tableOf(store, target)
    return () => table.set(new Array(target.length).fill(get()))
  }
  if (target.variable.type === 'word' && !target.index) {
    // By far the commonest, and worth a call less.
    const [{ cells }, cell] = [store, store.cellOf(target.variable)]
    return () => {
      cells[cell] = get()
    }
  }
  const { set } = accessOf(store, target)
  return () => set(get())
}

/** A value as the target of an assignment takes it. */
function converted(store: Store, value: Expression, target: NumberType): Getter {
  const own = typeOf(value)
  const get = compileValue(store, value, wider(own, target) ?? target)
  if (own === 'float' && target === 'double') return () => saturated(store, get(), target)
  if (own === 'double' && target === 'word') return () => store.fitWhole(get(), target)
  const isBitString = value.kind === 'operand' && value.variable.type === 'bit'
  return isBitString && own === 'word' && target === 'double' ? () => get() & 0xffff : get
}

/** `type` is what the arithmetic is done in, and so what overflows. */
function compileValue(store: Store, expression: Expression, type: NumberType): Getter {
  switch (expression.kind) {
    case 'literal': {
      const { value } = expression
      const held = type === 'float' ? Math.fround(value) : type === 'word' ? (value << 16) >> 16 : value | 0
      return () => held
    }
    case 'operand':
      return accessOf(store, expression).get
    case 'call':
      return compileCall(store, expression, type)
    case 'binary': {
      const [a, b] = [compileValue(store, expression.left, type), compileValue(store, expression.right, type)]
      return type === 'float'
        ? floatOperator(store, expression.operator, a, b)
        : wholeOperator(store, expression.operator, a, b, type)
    }
  }
}

function floatOperator(store: Store, operator: Operator, a: Getter, b: Getter): Getter {
  if (operator === '+') return () => store.fitFloat(a() + b())
  if (operator === '-') return () => store.fitFloat(a() - b())
  if (operator === '*') return () => store.fitFloat(a() * b())
  return () => divideFloats(store, a(), b())
}

/** Dividing by zero gives NaN or an infinity, which no word holds, so that it too sets %S18. */
function wholeOperator(
  store: Store,
  operator: Operator,
  a: Getter,
  b: Getter,
  type: 'word' | 'double',
): Getter {
  switch (operator) {
    case '+':
      return () => store.fitWhole(a() + b(), type)
    case '-':
      return () => store.fitWhole(a() - b(), type)
    case '*':
      return () => store.fitWhole(a() * b(), type)
    case '/':
      return () => store.fitWhole(Math.trunc(a() / b()), type)
    case 'REM':
      return () => store.fitWhole(a() % b(), type)
    case 'AND':
      return () => a() & b()
    case 'OR':
      return () => a() | b()
    case 'XOR':
      return () => a() ^ b()
  }
}

function compileCall(store: Store, call: Call, outer: NumberType): Getter {
  const { name, args } = call
  const [first, second] = args
  const [takes] = SIGNATURES.get(name)?.takes ?? []
  const declared = takes === 'word' || takes === 'double' || takes === 'float' ? takes : undefined
  const type = declared ?? typeOf(first) ?? outer
  const ofTable = TABLE_FUNCTIONS[name]
  if (ofTable) {
    const table = tableOf(store, first as Operand)
    const other = compileValues(store, second, type)
    const get = (): number => ofTable(table.get(), other())
    if (typeOf(call) === 'word') return get
    return type === 'float' ? () => store.fitFloat(get()) : () => store.fitWhole(Math.trunc(get()), 'double')
  }

  const b = second ? compileValue(store, second, 'word') : (): number => 0
  const scalar = SCALAR_FUNCTIONS[name]
  if (scalar) {
    const a = compileValue(store, first, type)
    return () => scalar(store, type, a(), b())
  }
  const place = placeOf(store, first as Operand)
  if (name === 'LKUP') return () => lookUp(store, place(), b())
  const parse = name === 'ASCII_TO_INT' ? textToWord : textToFloat
  return () => parse(store, readText(store, place()))
}

function compileValues(store: Store, expression: Expression | undefined, type: NumberType): () => number[] {
  if (!expression) return () => []
  if (isTable(expression)) return tableOf(store, expression).get
  const get = compileValue(store, expression, type)
  return () => [get()]
}

function compileText(store: Store, { name, args: [first, second] }: Call): () => string {
  if (name === 'ROUND') {
    const [place, digits] = [placeOf(store, first as Operand), compileValue(store, second, 'word')]
    return () => roundText(readText(store, place()), digits())
  }
  const isFloat = name === 'FLOAT_TO_ASCII'
  const get = compileValue(store, first, isFloat ? 'float' : 'word')
  return () => (isFloat ? floatToText(get()) : wordToText(get()))
}
