import { COB_ID, canIdOf, isEnabled, isExtended, type Pdo, type PdoPlace, predefinedCobId } from '../pdo'
import { MAX_NODES } from './settings'

const RESERVED: [first: number, last: number, use: string][] = [
  [0x000, 0x07f, 'network management'],
  [0x080, 0x0ff, 'SYNC and emergencies'],
  [0x100, 0x180, 'time stamps and future use'],
  [0x581, 0x5ff, 'SDO replies'],
  [0x601, 0x67f, 'SDO requests'],
  [0x6e0, 0x6ff, 'future use'],
  [0x701, 0x7ff, 'heartbeats, node guarding and LSS'],
]
/** No service of CiA 301 has these. */
const UNASSIGNED = { first: 0x681, last: 0x6df }
const MAX_STANDARD_ID = 0x7ff
const LAST_NODE_ID = 126

/** What CiA 301 keeps this identifier for. */
export function reservedUseOf(canId: number): string | undefined {
  return RESERVED.find(([first, last]) => canId >= first && canId <= last)?.[2]
}

/** Why a PDO cannot have this identifier, whatever else is on the bus. */
export function canIdProblem(canId: number): string | undefined {
  if (canId > MAX_STANDARD_ID) return 'Give an identifier of 11 bits, from 181 to 6DF.'
  const use = reservedUseOf(canId)
  return use && `That identifier is kept for ${use}.`
}

export function isUsable(cobId: number): boolean {
  return !isExtended(cobId) && reservedUseOf(canIdOf(cobId)) === undefined
}

/** Bits 30 and 31 stay as they were. */
export function withCanId(cobId: number, canId: number): number {
  return ((cobId & (COB_ID.disabled | COB_ID.noRemoteRequest)) | canId) >>> 0
}

/** The PDO's predefined identifier if it is free, then one that no slave of a Twido can claim. */
export function freeCanId(place: PdoPlace, nodeId: number, others: readonly Pdo[]): number {
  const taken = new Set(others.filter(({ cobId }) => isEnabled(cobId)).map(({ cobId }) => canIdOf(cobId)))
  const run = (first: number, last: number): number[] =>
    Array.from({ length: last - first + 1 }, (_, at) => first + at)
  const candidates = [
    ...(place.number <= 4 ? [predefinedCobId(place, nodeId)] : []),
    ...run(UNASSIGNED.first, UNASSIGNED.last),
    ...run(MAX_NODES + 1, LAST_NODE_ID).map((id) => predefinedCobId({ ...place, number: 4 }, id)),
  ]
  return candidates.find((candidate) => !taken.has(candidate)) ?? candidates[0]
}
