import { hexDigits } from '../dictionary'
import { canIdOf, isExtended } from '../pdo'

export interface CanFrame {
  id: number
  /** A 29-bit identifier. */
  isExtended: boolean
  /** A request for the frame of this identifier. Its `data` is zeros, of the length asked for. */
  isRemote: boolean
  data: Uint8Array
}

export const MAX_NODE_ID = 127

/** CiA 301's predefined identifiers. All but NMT and SYNC have the node id added. */
export const FUNCTION = {
  nmt: 0x000,
  sync: 0x080,
  emergency: 0x080,
  time: 0x100,
  sdoReply: 0x580,
  sdoRequest: 0x600,
  errorControl: 0x700,
} as const

export function frameOf(id: number, data: ArrayLike<number>): CanFrame {
  return { id, isExtended: false, isRemote: false, data: Uint8Array.from(data) }
}

export function pdoFrame(cobId: number, data: Uint8Array): CanFrame {
  return { id: canIdOf(cobId), isExtended: isExtended(cobId), isRemote: false, data }
}

export function isOn(cobId: number, frame: CanFrame): boolean {
  return frame.id === canIdOf(cobId) && frame.isExtended === isExtended(cobId)
}

/** The node that a frame of this function comes from or goes to. Undefined for any other frame. */
export function nodeOf({ id, isExtended }: CanFrame, service: keyof typeof FUNCTION): number | undefined {
  const nodeId = id - FUNCTION[service]
  return !isExtended && nodeId >= 1 && nodeId <= MAX_NODE_ID ? nodeId : undefined
}

export function formatId({ id, isExtended }: Pick<CanFrame, 'id' | 'isExtended'>): string {
  return hexDigits(id, isExtended ? 8 : 3)
}
