import { TWIDO } from '@shared/controllers/twido'
import { EXCEPTION_FLAG, ILLEGAL_ADDRESS } from '../modbus/frames'
import type { Memory } from './memory'

const ILLEGAL_FUNCTION = 1
const ILLEGAL_VALUE = 3
const COIL_ON = 0xff00
const HEADER_BYTES = 5

/** A reply PDU, or an exception code. */
type Outcome = Buffer | number
type Handler = (memory: Memory, request: Buffer) => Outcome

/** On a Twido, functions 1 and 2 both read %M, and 3 and 4 both read %MW. */
const HANDLERS: Partial<Record<number, Handler>> = {
  1: readBits,
  2: readBits,
  3: readWords,
  4: readWords,
  5: writeBit,
  6: (memory, request) => store(memory.words, request, [request.readUInt16BE(3)]),
  15: writeBits,
  16: writeWords,
}

export function answerRequest(memory: Memory, request: Buffer): Buffer {
  const outcome = handle(memory, request)
  return typeof outcome === 'number' ? Buffer.of(request[0] | EXCEPTION_FLAG, outcome) : outcome
}

/** The length of the request that starts with these bytes, where its function is a known one. */
export function requestBytes(start: Buffer): number | undefined {
  if (!HANDLERS[start[0]]) return undefined
  return start[0] < 15 ? HEADER_BYTES : HEADER_BYTES + 1 + (start[HEADER_BYTES] ?? 0)
}

function handle(memory: Memory, request: Buffer): Outcome {
  const handler = HANDLERS[request[0]]
  if (!handler) return ILLEGAL_FUNCTION
  return request.length === requestBytes(request) ? handler(memory, request) : ILLEGAL_VALUE
}

function fetch(table: number[], request: Buffer, maxCount: number): number[] | number {
  const start = request.readUInt16BE(1)
  const count = request.readUInt16BE(3)
  if (count < 1 || count > maxCount) return ILLEGAL_VALUE
  return start + count > table.length ? ILLEGAL_ADDRESS : table.slice(start, start + count)
}

function store(table: number[], request: Buffer, cells: number[]): Outcome {
  const start = request.readUInt16BE(1)
  if (start + cells.length > table.length) return ILLEGAL_ADDRESS
  table.splice(start, cells.length, ...cells)
  return request.subarray(0, HEADER_BYTES)
}

function readBits(memory: Memory, request: Buffer): Outcome {
  const bits = fetch(memory.bits, request, TWIDO.maxBitsPerRead)
  if (typeof bits === 'number') return bits
  const packed = Buffer.alloc(Math.ceil(bits.length / 8))
  bits.forEach((bit, index) => {
    packed[index >> 3] |= bit << (index & 7)
  })
  return Buffer.of(request[0], packed.length, ...packed)
}

function readWords(memory: Memory, request: Buffer): Outcome {
  const words = fetch(memory.words, request, TWIDO.maxWordsPerRead)
  if (typeof words === 'number') return words
  return Buffer.of(request[0], 2 * words.length, ...words.flatMap((word) => [word >> 8, word & 0xff]))
}

function writeBit(memory: Memory, request: Buffer): Outcome {
  const state = request.readUInt16BE(3)
  return state === 0 || state === COIL_ON
    ? store(memory.bits, request, [Number(state === COIL_ON)])
    : ILLEGAL_VALUE
}

function writeBits(memory: Memory, request: Buffer): Outcome {
  const count = request.readUInt16BE(3)
  const data = request.subarray(HEADER_BYTES + 1)
  if (count < 1 || count > TWIDO.maxBitsPerRead || data.length !== Math.ceil(count / 8)) return ILLEGAL_VALUE
  const bits = Array.from({ length: count }, (_, index) => (data[index >> 3] >> (index & 7)) & 1)
  return store(memory.bits, request, bits)
}

function writeWords(memory: Memory, request: Buffer): Outcome {
  const count = request.readUInt16BE(3)
  const data = request.subarray(HEADER_BYTES + 1)
  if (count < 1 || data.length !== 2 * count) return ILLEGAL_VALUE
  const words = Array.from({ length: count }, (_, index) => data.readUInt16BE(2 * index))
  return store(memory.words, request, words)
}
