import { numberOf } from './address'
import type { BusPlan } from './settings'

/** All from Schneider's manuals for its AS-i V2 masters: the Twido's guide gives only the 10 ms. */
export const USUAL_MILLIAMPS = 65
export const MAX_DROP_VOLTS = 3
export const SEGMENT_METRES = 100
const OHMS_PER_METRE = { 0.75: 0.052, 1.5: 0.027, 2.5: 0.016 }
const SLOT_MS = 0.156
const SHORTEST_CYCLE_MS = 3
/** The TSX SAY 1000's most from the yellow cable, for want of the TWDNOI10M3's own figure. */
const MASTER_MILLIAMPS = 60

export interface Budget {
  /** One round of the addresses. */
  cycleMs: number
  /** A and B of one number take turns, and so wait two rounds. */
  longestMs: number
  amps: number
  /** How many slaves are counted at `USUAL_MILLIAMPS`. */
  assumed: number
  maxMetres: number
  /** On one segment, with its slaves spread evenly from a supply at one end. */
  dropVolts: number
}

export function budgetOf({ slaves, cableMetres, crossSectionMm2, repeaters }: BusPlan): Budget {
  const numbers = new Set(slaves.map(({ address }) => numberOf(address))).size
  const cycleMs = Math.max(SHORTEST_CYCLE_MS, (numbers + 1) * SLOT_MS)
  const slaveAmps = slaves.reduce((sum, { milliamps = USUAL_MILLIAMPS }) => sum + milliamps, 0) / 1000
  const segments = repeaters + 1
  const segmentOhms = (OHMS_PER_METRE[crossSectionMm2] * cableMetres) / segments
  return {
    cycleMs,
    longestMs: numbers < slaves.length ? 2 * cycleMs : cycleMs,
    amps: slaveAmps + MASTER_MILLIAMPS / 1000,
    assumed: slaves.filter(({ milliamps }) => milliamps === undefined).length,
    maxMetres: segments * SEGMENT_METRES,
    dropVolts: ((slaveAmps / segments) * segmentOhms) / 2,
  }
}
