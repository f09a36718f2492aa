import type { EmergencyRecord } from '../bring-up'
import { hexBytes } from './bytes'
import { COMMON_CODES, PROFILE_CODES } from './emergency-codes'
import { type CanFrame, FUNCTION, frameOf, nodeOf } from './frame'

export interface Emergency {
  nodeId: number
  /** 0 says that an error has cleared. */
  code: number
  /** Object 1001h, as it then stood. */
  register: number
  /** Up to five bytes of the maker's own. */
  detail: Uint8Array
}

export const ERROR_REGISTER = 0x1001
export const ERROR_HISTORY = 0x1003
export const LIFE_GUARD_ERROR = 0x8130
export const PDO_LENGTH_ERROR = 0x8210

/** From bit 0. */
const REGISTER_BITS = [
  'generic',
  'current',
  'voltage',
  'temperature',
  'communication',
  'device profile',
  'reserved',
  'manufacturer',
]
const GROUP_MASKS = [0xffff, 0xfff0, 0xff00, 0xf000]

export function emergencyFrame({ nodeId, code, register, detail }: Emergency): CanFrame {
  const data = new Uint8Array(8)
  data.set([code & 0xff, code >> 8, register, ...detail])
  return frameOf(FUNCTION.emergency + nodeId, data)
}

export function decodeEmergency(frame: CanFrame): Emergency | undefined {
  const nodeId = nodeOf(frame, 'emergency')
  const { data, isRemote } = frame
  if (nodeId === undefined || isRemote || data.length < 2) return undefined
  return { nodeId, code: data[0] | (data[1] << 8), register: data[2] ?? 0, detail: data.slice(3) }
}

/** A code with no name of its own takes its group's. `profile` is the low word of the device type. */
export function emergencyName(code: number, profile = 0): string {
  const groups = GROUP_MASKS.map((mask) => code & mask).filter((group) => group !== 0 || code <= 0xff)
  const names = groups.map((group) => PROFILE_CODES[profile]?.[group] ?? COMMON_CODES[group])
  return names.find(Boolean) ?? 'A code of the maker’s own'
}

export function errorsIn(register: number): string[] {
  return REGISTER_BITS.filter((_, bit) => (register >> bit) & 1)
}

export function recordOf(
  { nodeId, code, register, detail }: Emergency,
  atMs: number | null,
  profile?: number,
): EmergencyRecord {
  return {
    nodeId,
    atMs,
    code,
    name: emergencyName(code, profile),
    errors: errorsIn(register),
    detail: hexBytes(detail),
  }
}
