import { bytesOf } from '../data-types'
import type { ObjectAddress } from '../dictionary'
import { numberOf } from './bytes'
import { ALL_NODES, type NmtCommand } from './nmt'

/** The master has no way to stop a node. */
export type MasterNmt = Exclude<NmtCommand, 'stop'>

export type CanCommand =
  | { kind: 'nmt'; command: MasterNmt; nodeId: number }
  | ({ kind: 'read'; nodeId: number; size: number } & ObjectAddress)
  | ({ kind: 'write'; nodeId: number; data: Uint8Array } & ObjectAddress)

/** The master handles objects of 8, 16 and 32 bits, and no others. */
export const CAN_CMD_SIZES = [4, 2, 1]
export const CAN_CMD_WORDS = 6
/** Where an SDO's two data words are. The guide does not say which is the low one: Data 1 is taken, as in %MD. */
export const DATA_WORD = 4

const READ = 3
const WRITE = 4
const NMT: Record<MasterNmt, { wholeBus: [number, number]; oneNode: number }> = {
  'reset-communication': { wholeBus: [1, 0], oneNode: 5 },
  reset: { wholeBus: [1, 1], oneNode: 6 },
  'pre-operational': { wholeBus: [2, 0], oneNode: 7 },
  start: { wholeBus: [2, 1], oneNode: 8 },
}

/** Always six words, of which NMT uses two. */
export function encodeCanCommand(command: CanCommand): number[] {
  if (command.kind === 'nmt') {
    const { wholeBus, oneNode } = NMT[command.command]
    return [...(command.nodeId === ALL_NODES ? wholeBus : [oneNode, command.nodeId]), 0, 0, 0, 0]
  }
  const { nodeId, index, subIndex } = command
  if (command.kind === 'read') return [READ, nodeId, index, (subIndex << 8) | command.size, 0, 0]
  return [WRITE, nodeId, index, (subIndex << 8) | command.data.length, ...dataWordsOf(command.data)]
}

/** Undefined for words that the guide's table does not list. */
export function decodeCanCommand(signed: ArrayLike<number>): CanCommand | undefined {
  const words = Array.from(signed, (word) => word & 0xffff)
  const [action, nodeId, index, place] = words
  if (action === READ || action === WRITE) {
    const [subIndex, size] = [place >> 8, place & 0xff]
    if (words.length < CAN_CMD_WORDS || !CAN_CMD_SIZES.includes(size)) return undefined
    return action === READ
      ? { kind: 'read', nodeId, index, subIndex, size }
      : { kind: 'write', nodeId, index, subIndex, data: dataIn(words, size) }
  }
  for (const command of Object.keys(NMT) as MasterNmt[]) {
    const { wholeBus, oneNode } = NMT[command]
    if (action === wholeBus[0] && nodeId === wholeBus[1]) return { kind: 'nmt', command, nodeId: ALL_NODES }
    if (action === oneNode && nodeId !== ALL_NODES) return { kind: 'nmt', command, nodeId }
  }
  return undefined
}

export function dataWordsOf(data: Uint8Array): [number, number] {
  const value = numberOf(data)
  return [value & 0xffff, value >>> 16]
}

export function dataIn(words: readonly number[], size: number): Uint8Array {
  return bytesOf(words[DATA_WORD] + 0x1_0000 * words[DATA_WORD + 1], size)
}
