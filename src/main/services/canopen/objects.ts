import type { ObjectReading } from '@shared/canopen/bring-up'
import {
  dataTypeOf,
  decodeValue,
  formatValue,
  parseValue,
  sizeOf,
  VISIBLE_STRING,
} from '@shared/canopen/data-types'
import {
  type Dictionary,
  type Entry,
  formatObject,
  isReadable,
  isWritable,
  titleOf,
} from '@shared/canopen/dictionary'
import { hexBytes, isSameBytes } from '@shared/canopen/protocol/bytes'
import { ignoresLimits, SIGNATURES } from '@shared/canopen/protocol/device'
import { show, unsignedTypeFor } from '@shared/canopen/protocol/pdo-values'
import { FerruleError, UsageError } from '@shared/problem'
import { SdoRefusal, type SdoTarget } from '../../can/sdo-failures'
import type { Changes } from './changes'
import type { Transport } from './transport'

export interface ObjectRequest extends SdoTarget {
  /** CiA 301's code. Left out, it is the description's, or else follows from the length of the reply. */
  dataType?: number
}

/** INTEGER8, 16 and 32, by size. */
const SIGNED_TYPES: Record<number, number | undefined> = { 1: 0x02, 2: 0x03, 4: 0x04 }
/** The device's name, and its hardware and software versions. */
const STANDARD_TEXTS = [0x1008, 0x1009, 0x100a]
/** Storing can keep a device busy for seconds. */
export const STORE_PATIENCE_MS = 10_000

export async function readObject(
  transport: Transport,
  request: ObjectRequest,
  dictionary?: Dictionary,
): Promise<ObjectReading> {
  const known = typeOf(request, dictionary)
  const size = known === undefined ? undefined : requireInReach(transport, request, known)
  const bytes = await transport.upload(request, size)
  // A node that gives fewer bytes than its file says is taken at its word.
  const dataType = known !== undefined && bytes.length >= (size ?? 0) ? known : guessType(bytes)
  return readingOf(request, bytes.subarray(0, sizeOf(dataType)), dataType, dictionary)
}

export async function writeObject(
  { transport, changes }: { transport: Transport; changes: Changes },
  request: ObjectRequest & { text: string; why: string },
  dictionary?: Dictionary,
): Promise<ObjectReading> {
  const { nodeId, index, subIndex, text, why } = request
  const entry = dictionary?.find(index, subIndex)
  if (entry && !isWritable(entry))
    throw new FerruleError(
      'read-only',
      `${formatObject(entry)} ${titleOf(entry)} is read-only.`,
      'Write to what sets it instead.',
    )
  transport.requireArmed()
  const dataType = typeOf(request, dictionary) ?? (await learnType(transport, request, text))
  const size = requireInReach(transport, request, dataType)
  const value = parseValue(dataType, text)
  if (entry && !ignoresLimits(index)) requireWithinLimits(entry, decodeValue(dataType, value))
  const isCommand = index in SIGNATURES
  const { error, found } = await changes.write({
    nodeId,
    index,
    subIndex,
    value,
    size,
    why,
    show: (bytes) => show(bytes, dataType, index).value,
    // A text may come back padded.
    isSame: (bytes) =>
      isSameBytes(bytes, value) || formatValue(dataType, bytes) === formatValue(dataType, value),
    isUnreadable: isCommand || (entry && !isReadable(entry)),
    patienceMs: isCommand ? STORE_PATIENCE_MS : undefined,
  })
  if (error) throw error
  return readingOf(request, found ?? value, dataType, dictionary)
}

function typeOf(
  { dataType, index, subIndex }: ObjectRequest,
  dictionary: Dictionary | undefined,
): number | undefined {
  const standard = STANDARD_TEXTS.includes(index) && subIndex === 0 ? VISIBLE_STRING : undefined
  return dataType ?? dictionary?.find(index, subIndex)?.dataType ?? standard
}

/** Gives the type's size. */
function requireInReach({ reach }: Transport, target: SdoTarget, dataType: number): number | undefined {
  const size = sizeOf(dataType)
  if (reach.transport === 'adapter' || (size !== undefined && size !== 3 && size <= reach.maxObjectBytes))
    return size
  throw new FerruleError(
    'out-of-reach',
    `${formatObject(target)} is of type ${dataTypeOf(dataType).name}, and the controller reaches only objects of 8, 16 and 32 bits.`,
    'Use a CAN adapter.',
  )
}

function guessType(bytes: Uint8Array): number {
  const isText = bytes.length > 4 && /^[ -~]{4,}\0*$/.test(new TextDecoder('latin1').decode(bytes))
  return isText ? VISIBLE_STRING : unsignedTypeFor(bytes.length)
}

async function learnType(transport: Transport, target: SdoTarget, text: string): Promise<number> {
  try {
    const bytes = await transport.upload(target)
    return (text.trim().startsWith('-') ? SIGNED_TYPES[bytes.length] : undefined) ?? guessType(bytes)
  } catch (error) {
    if (!(error instanceof SdoRefusal)) throw error
    throw new FerruleError(
      error.code,
      `${error.title} So its type is not known.`,
      'Give its type (--type), or add the node’s EDS file to the project.',
    )
  }
}

function requireWithinLimits(entry: Entry, value: ReturnType<typeof decodeValue>): void {
  if (typeof value !== 'number' && typeof value !== 'bigint') return
  const { low = value, high = value } = entry
  if (value >= low && value <= high) return
  const bound = value < low ? `at least ${low}` : `at most ${high}`
  throw new UsageError(
    `${formatObject(entry)} ${titleOf(entry)} cannot be ${value}.`,
    `Its file says that it is ${bound}.`,
  )
}

function readingOf(
  { nodeId, index, subIndex }: SdoTarget,
  bytes: Uint8Array,
  dataType: number,
  dictionary: Dictionary | undefined,
): ObjectReading {
  const entry = dictionary?.find(index, subIndex)
  const name = entry ? titleOf(entry) : null
  return {
    nodeId,
    index,
    subIndex,
    name,
    dataType,
    ...show(bytes, dataType, index, dictionary),
    bytes: hexBytes(bytes),
  }
}
