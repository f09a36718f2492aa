import { bytesOf, dataTypeOf, encodeValue, parseOctets, rangeOf } from '../data-types'
import type { DescribedValue, Formula, Warn } from './description'
import { type Field, quoted } from './ini'

const MAX_NUMBER_CHARACTERS = 100
const MAX_NODE_ID = 127n

/** What follows a number on its line is a comment, however it is marked. */
export function withoutComment(text: string): string {
  return text.split(/[;#]|\/\//, 1)[0].trim()
}

/** A sum of decimal, octal and hexadecimal numbers and `$NODEID`, in any order and letter case. */
export function parseFormula(text: string): Formula | undefined {
  if (text.length > MAX_NUMBER_CHARACTERS) return undefined
  const sum: Formula = { constant: 0n, nodeIds: 0 }
  for (const term of text.toLowerCase().split(/(?=[+-])/)) {
    const sign = term[0] === '-' ? -1 : 1
    const body = term.replace(/^[+-]|[()]/g, '').trim()
    if (/^\$?node[-_]?id$/.test(body)) {
      sum.nodeIds += sign
      continue
    }
    const literal = parseLiteral(body)
    if (literal === undefined) return undefined
    sum.constant += BigInt(sign) * literal
  }
  return sum
}

export function evaluate({ constant, nodeIds }: Formula, nodeId: number): bigint {
  return constant + BigInt(nodeIds * nodeId)
}

/** A count, a code or a flag. Empty gives undefined, and so does nonsense, with a warning. */
export function numberIn(field: Field | undefined, warn: Warn): number | undefined {
  const text = withoutComment(field?.value ?? '')
  if (!field || text === '') return undefined
  const formula = parseFormula(text)
  if (formula?.nodeIds === 0) {
    noteOctal(field, text, formula, warn)
    return Number(formula.constant)
  }
  warn(field.line, `${field.key} should be a number, not ${quoted(text)}. It was left out.`)
  return undefined
}

/** A default, a limit or a parameter value, read by its data type. */
export function valueIn(field: Field | undefined, dataType: number, warn: Warn): DescribedValue | undefined {
  if (!field || field.value === '') return undefined
  const { kind, name } = dataTypeOf(dataType)
  if (kind === 'text' || kind === 'unicode') return encodeValue(dataType, field.value)
  if (kind === 'octets') return parseOctets(field.value) ?? encodeValue(dataType, field.value)
  const text = withoutComment(field.value)
  if (text === '') return undefined
  const value = kind === 'real' ? parseReal(text, dataType) : parseWhole(text, dataType)
  if (value === undefined)
    warn(field.line, `${field.key} ${quoted(text)} is not a value of type ${name}. It was left out.`)
  else if (!(value instanceof Uint8Array)) noteOctal(field, text, value, warn)
  return value
}

function parseLiteral(text: string): bigint | undefined {
  const bare = text.replace(/u?l{0,2}$/, '')
  if (/^0[0-7]+$/.test(bare)) return BigInt(`0o${bare}`)
  if (/^(0x[\da-f]+|0b[01]+|\d+)$/.test(bare)) return BigInt(bare)
  if (/^\d[\da-f ]*h$/.test(bare)) return BigInt(`0x${bare.replace(/[ h]/g, '')}`)
  if (/^\d+\.0*$/.test(bare)) return BigInt(bare.split('.')[0])
  if (/^(true|yes)$/.test(text)) return 1n
  return /^(false|no)$/.test(text) ? 0n : undefined
}

function parseWhole(text: string, dataType: number): Formula | undefined {
  const formula = parseFormula(text)
  const range = rangeOf(dataType)
  const { bits = 0 } = dataTypeOf(dataType)
  if (!formula || !range) return undefined
  const { constant, nodeIds } = formula
  if (nodeIds !== 0) return constant >= range.min - MAX_NODE_ID && constant <= range.max ? formula : undefined
  // Files give a negative number as its bits, often as all 32 of them, and "all ones" as -1.
  const readings =
    range.min < 0n
      ? [bits, 32, 64]
          .filter((width) => constant >> BigInt(width) === 0n)
          .map((width) => BigInt.asIntN(width, constant))
      : [constant === -1n ? range.max : constant]
  const fitting = [constant, ...readings].find((value) => value >= range.min && value <= range.max)
  return fitting === undefined ? undefined : { constant: fitting, nodeIds }
}

/** Hexadecimal gives the bits of a real. */
function parseReal(text: string, dataType: number): Uint8Array | undefined {
  const { bits = 32 } = dataTypeOf(dataType)
  if (/^0x[\da-f]{1,16}$/i.test(text)) return bytesOf(BigInt(text), bits / 8)
  const value = Number(text.replace(',', '.').replace(/(?<=\d)f$/i, ''))
  return Number.isNaN(value) ? undefined : encodeValue(dataType, value)
}

/** The standard says octal, but the author may only have been padding. */
function noteOctal({ key, line }: Field, text: string, { constant }: Formula, warn: Warn): void {
  if (/^0\d+$/.test(text) && BigInt(text) !== constant)
    warn(line, `${key} ${text} starts with 0, so it was read as octal: ${constant}.`)
}
