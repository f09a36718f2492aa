import type { ObjectAddress } from './dictionary'

/** As the slave sees it: it receives an RPDO, and transmits a TPDO. */
export type Direction = 'rpdo' | 'tpdo'

export interface MappedObject extends ObjectAddress {
  bits: number
}

export interface Pdo {
  direction: Direction
  /** From 1. */
  number: number
  /** All 32 bits, flags included. */
  cobId: number
  transmissionType: number
  /** Undefined where the device has no such sub-index. */
  inhibit100us?: number
  eventTimerMs?: number
  mapping: MappedObject[]
}

export interface SdoWrite extends ObjectAddress {
  size: 1 | 2 | 4
  value: number
  /** What it does, for a sheet and the journal. */
  why: string
}
