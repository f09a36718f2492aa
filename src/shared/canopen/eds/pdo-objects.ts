import { dataTypeOf, UNSIGNED8, UNSIGNED16, UNSIGNED32 } from '../data-types'
import type { ObjectAddress } from '../dictionary'
import {
  communicationIndex,
  mappingIndex,
  PDO_BITS,
  type PdoPlace,
  pdoAt,
  pdoName,
  predefinedCobId,
} from '../pdo'
import type { DescribedEntry, Formula } from './description'

/** By sub-index, as CiA 301 fixes them. */
const COMMUNICATION = [
  { name: 'Highest sub-index', dataType: UNSIGNED8 },
  { name: 'COB-ID', dataType: UNSIGNED32 },
  { name: 'Transmission type', dataType: UNSIGNED8 },
  { name: 'Inhibit time', dataType: UNSIGNED16 },
  { name: 'Reserved', dataType: UNSIGNED8 },
  { name: 'Event timer', dataType: UNSIGNED16 },
  { name: 'SYNC start value', dataType: UNSIGNED8 },
]
/** The COB-ID and the transmission type, which every PDO has. */
const MANDATORY_SUB_INDEXES = 0b11

/** The type that a PDO's parameter has on the bus, whatever a file says. */
export function standardTypeOf({ index, subIndex }: ObjectAddress): number | undefined {
  const pdo = pdoAt(index)
  if (pdo?.isMapping) return subIndex === 0 ? UNSIGNED8 : UNSIGNED32
  return pdo && COMMUNICATION[subIndex]?.dataType
}

/** Bit n of `mask`, the value of CompactPDO, says that the communication parameter has sub-index n + 1. */
export function impliedPdoEntries(
  pdo: PdoPlace,
  mask: number,
  granularity: number,
  line: number,
): DescribedEntry[] {
  const common = { access: 'rw', isMappable: false, line } as const
  const has = (subIndex: number): boolean => (((mask | MANDATORY_SUB_INDEXES) >> (subIndex - 1)) & 1) === 1
  const cobId: Formula = { constant: BigInt(predefinedCobId(pdo, 0)), nodeIds: pdo.number <= 4 ? 1 : 0 }
  const highest = COMMUNICATION.findLastIndex((_, subIndex) => subIndex > 0 && has(subIndex))
  const defaults: (Formula | undefined)[] = [{ constant: BigInt(highest), nodeIds: 0 }, cobId]
  const communication = COMMUNICATION.map(
    (standard, subIndex): DescribedEntry => ({
      ...common,
      ...standard,
      index: communicationIndex(pdo),
      subIndex,
      objectName: `${pdoName(pdo)} communication parameter`,
      access: subIndex === 0 ? 'const' : 'rw',
      defaultValue: defaults[subIndex],
    }),
  )
  const room = Math.floor(PDO_BITS / granularity)
  const mapping = Array.from({ length: room + 1 }, (_, subIndex) => mappingEntry(pdo, subIndex, line))
  return [...communication.filter(({ subIndex }) => subIndex === 0 || has(subIndex)), ...mapping]
}

export function mappingEntry(pdo: PdoPlace, subIndex: number, line: number): DescribedEntry {
  return {
    index: mappingIndex(pdo),
    subIndex,
    name: subIndex === 0 ? 'Number of mapped objects' : `Mapped object ${subIndex}`,
    objectName: `${pdoName(pdo)} mapping parameter`,
    dataType: subIndex === 0 ? UNSIGNED8 : UNSIGNED32,
    access: 'rw',
    isMappable: false,
    line,
  }
}

/** It stands in an RPDO for bits that are meant for another node. */
export function dummyEntry(dataType: number, line: number): DescribedEntry {
  const name = `Dummy ${dataTypeOf(dataType).name}`
  return { index: dataType, subIndex: 0, name, dataType, access: 'wo', isMappable: true, line }
}
