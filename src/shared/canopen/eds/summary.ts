import { unsignedOf } from '../data-types'
import type { Dictionary } from '../dictionary'
import {
  communicationIndex,
  type MappedObject,
  mappedObjectOf,
  mappingIndex,
  PDO_BITS,
  type PdoPlace,
  pdoAt,
  predefinedCobId,
  SUB_INDEX,
} from '../pdo'
import type { Description, EdsWarning } from './description'
import { dictionaryOf } from './dictionary-of'

/** In place of a count, these mark a multiplexed PDO. */
const MULTIPLEXED = [0xfe, 0xff]

/** Null stands for no usable value in the file. */
export interface PdoSummary {
  number: number
  cobId: number | null
  transmissionType: number | null
  mapping: (MappedObject | null)[]
  countMissing?: true
  mpdo?: true
}

interface BothWays<T> {
  rpdos: T[]
  tpdos: T[]
}

export interface EdsSummary extends BothWays<PdoSummary> {
  vendorName: string | null
  vendorNumber: number | null
  productName: string | null
  productNumber: number | null
  objectCount: number
  implicitPdos?: BothWays<{ number: number; cobId: number }>
  ifParameterValueWins?: BothWays<PdoSummary>
  warnings: EdsWarning[]
}

/** What the file itself says, with nothing filled in from the standard. */
export function summarise(description: Description, nodeId: number): EdsSummary {
  const { device, indexes, implied, kind, warnings } = description
  const written = placesOf([...indexes])
  const implicit = placesOf(implied.map(({ index }) => index).filter((index) => !indexes.has(index)))
  const pdosIn = (dictionary: Dictionary): BothWays<PdoSummary> =>
    bothWays(written, (place) => summarisePdo(dictionary, place))
  const pdos = pdosIn(dictionaryOf(description, nodeId))
  const configured =
    kind === 'dcf' ? pdos : pdosIn(dictionaryOf(description, nodeId, { values: 'configured' }))
  return {
    vendorName: device.vendorName ?? null,
    vendorNumber: device.vendorNumber ?? null,
    productName: device.productName ?? null,
    productNumber: device.productNumber ?? null,
    objectCount: indexes.size,
    ...pdos,
    ...(implicit.length > 0 && {
      implicitPdos: bothWays(implicit, (place) => ({
        number: place.number,
        cobId: predefinedCobId(place, nodeId),
      })),
    }),
    ...(JSON.stringify(configured) !== JSON.stringify(pdos) && { ifParameterValueWins: configured }),
    warnings,
  }
}

function placesOf(indexes: number[]): PdoPlace[] {
  const places = indexes.flatMap((index) => pdoAt(index) ?? [])
  const distinct = new Map(places.map((place) => [communicationIndex(place), place]))
  return [...distinct.values()].sort((a, b) => a.number - b.number)
}

function bothWays<T>(places: PdoPlace[], describe: (place: PdoPlace) => T): BothWays<T> {
  return {
    rpdos: places.filter(({ direction }) => direction === 'rpdo').map(describe),
    tpdos: places.filter(({ direction }) => direction === 'tpdo').map(describe),
  }
}

function summarisePdo(dictionary: Dictionary, place: PdoPlace): PdoSummary {
  const read = (index: number, subIndex: number): number | null => {
    const initial = dictionary.find(index, subIndex)?.initial
    return initial ? Number(unsignedOf(initial)) : null
  }
  const count = read(mappingIndex(place), 0)
  const isMultiplexed = count !== null && MULTIPLEXED.includes(count)
  const mapping = Array.from({ length: isMultiplexed ? 0 : Math.min(count ?? 0, PDO_BITS) }, (_, at) => {
    const entry = read(mappingIndex(place), at + 1)
    return entry === null ? null : mappedObjectOf(entry)
  })
  return {
    number: place.number,
    cobId: read(communicationIndex(place), SUB_INDEX.cobId),
    transmissionType: read(communicationIndex(place), SUB_INDEX.transmissionType),
    mapping,
    ...(count === null && { countMissing: true }),
    ...(isMultiplexed && { mpdo: true }),
  }
}
