import { count } from '@shared/format'
import { bitsOf, wordsOf } from './cells'
import { exceptionName } from './failures'
import { EXCEPTION_FLAG } from './frames'
import {
  DIAGNOSTICS,
  IDENTIFICATION,
  identificationObjects,
  isException,
  READ_WRITE,
  returnsData,
} from './replies'

/** Function 8's counters, by sub-function. */
export const DEVICE_COUNTERS = new Map([
  [11, 'Bus messages'],
  [12, 'CRC errors'],
  [13, 'Exceptions sent'],
  [14, 'Messages to it'],
  [15, 'Left unanswered'],
  [16, 'Negative acknowledgements'],
  [17, 'Busy replies'],
  [18, 'Character overruns'],
])

const CELL_NAMES = new Map([
  [1, 'bit'],
  [2, 'input bit'],
  [3, 'word'],
  [4, 'input word'],
  [15, 'bit'],
  [16, 'word'],
])
const SHOWN_VALUES = 12

export function describeRequest(pdu: Buffer): string {
  const [code] = pdu
  if (code === IDENTIFICATION) return 'Read identification (FC 43)'
  if (pdu.length < 5) return `Function ${code}`
  const [first, second] = wordsOf(pdu, 1)
  if (code === DIAGNOSTICS) return `${diagnosticName(first)} (FC 8)`
  if (code === 5) return `Write bit ${first} = ${Number(second !== 0)} (FC 5)`
  if (code === 6) return `Write word ${first} = ${signed(second)} (FC 6)`
  if (code === READ_WRITE) return `Write, then read ${count(second, 'word')} from ${first} (FC 23)`
  const cells = CELL_NAMES.get(code)
  if (!cells) return `Function ${code}`
  return `${code <= 4 ? 'Read' : 'Write'} ${count(second, cells)} from ${first} (FC ${code})`
}

export function describeReply(pdu: Buffer): string {
  const [code] = pdu
  if (isException(pdu))
    return `${exceptionName(pdu[pdu.length - 1]).replace(/^e/, 'E')} (FC ${code & ~EXCEPTION_FLAG})`
  if (code === IDENTIFICATION) return printable([...identificationObjects(pdu).objects.values()].join(', '))
  if (code <= 2) {
    const bytes = [...pdu.subarray(2).keys()].map((byte) => bitsOf(pdu, 2 + byte, 8).join(''))
    return `Bits ${shortened(bytes, ' ')}`
  }
  if (returnsData(pdu)) return shortened(wordsOf(pdu, 2).map(signed), ', ')
  if (code === DIAGNOSTICS && pdu.length >= 5)
    return `${diagnosticName(pdu.readUInt16BE(1))}: ${pdu.readUInt16BE(3)}`
  return `Acknowledged: ${describeRequest(pdu)}`
}

/** A device's own text, fit for a terminal or a table. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').trim()
}

function diagnosticName(subFunction: number): string {
  if (subFunction === 0) return 'Echo test'
  return subFunction === 10
    ? 'Clear counters'
    : (DEVICE_COUNTERS.get(subFunction) ?? `Diagnostic ${subFunction}`)
}

function signed(word: number): number {
  return (word << 16) >> 16
}

function shortened(values: (string | number)[], separator: string): string {
  return values.slice(0, SHOWN_VALUES).join(separator) + (values.length > SHOWN_VALUES ? ' …' : '')
}
