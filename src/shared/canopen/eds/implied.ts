import { dataTypeOf } from '../data-types'
import { isDummy, isWritable, keyOf } from '../dictionary'
import { communicationIndex, type Direction, mappedObjectOf, mappingIndex, PDO_BITS, pdoAt } from '../pdo'
import type { DescribedEntry } from './description'
import type { Source } from './entry'
import { fieldOf } from './ini'
import { dummyEntry, impliedPdoEntries, mappingEntry } from './pdo-objects'
import { numberIn } from './values'

const MAX_PDOS = 512
/** As many objects as a PDO has bytes, and as a Twido takes. */
const MAX_IMPLIED_OBJECTS = 8
const COUNT_KEYS: Record<Direction, string> = { rpdo: 'NrOfRXPDO', tpdo: 'NrOfTXPDO' }

/** With CompactPDO, the PDOs that a file counts but does not describe take the lowest free numbers. */
export function impliedPdos(
  { ini, warn }: Source,
  indexes: ReadonlySet<number>,
  granularity: number | undefined,
): DescribedEntry[] {
  const info = ini.get('deviceinfo')
  const field = fieldOf(info, 'CompactPDO')
  const mask = numberIn(field, warn)
  if (!field || !mask) return []
  const smallest = granularity && granularity > 0 && granularity <= 64 ? granularity : 8
  return (['rpdo', 'tpdo'] as const).flatMap((direction) => {
    const free = Array.from({ length: MAX_PDOS }, (_, at) => ({ direction, number: at + 1 })).filter(
      (pdo) => !indexes.has(communicationIndex(pdo)) && !indexes.has(mappingIndex(pdo)),
    )
    const stated = numberIn(fieldOf(info, COUNT_KEYS[direction]), warn) ?? 0
    const missing = Math.max(0, stated - (MAX_PDOS - free.length))
    return free.slice(0, missing).flatMap((pdo) => impliedPdoEntries(pdo, mask, smallest, field.line))
  })
}

/** Couplers list only the mapping entries that are in use. The limit of the count tells how many there are. */
export function impliedMappingEntries(
  { warn }: Source,
  entries: readonly DescribedEntry[],
): DescribedEntry[] {
  const parameters = entries.filter(({ index }) => pdoAt(index)?.isMapping)
  const described = new Set(parameters.map(keyOf))
  const readOnly = new Set(parameters.filter((entry) => !isWritable(entry)).map(({ index }) => index))
  const implied = parameters.flatMap(({ index, subIndex, high, line }) => {
    const pdo = pdoAt(index)
    const limit = high && 'constant' in high ? Number(high.constant) : 0
    if (!pdo || subIndex > 0 || readOnly.has(index) || limit > PDO_BITS) return []
    const all = Array.from({ length: Math.min(limit, MAX_IMPLIED_OBJECTS) }, (_, at) =>
      mappingEntry(pdo, at + 1, line),
    )
    return all.filter((entry) => !described.has(keyOf(entry)))
  })
  if (implied.length > 0)
    warn(
      implied[0].line,
      'The HighLimit of a mapping allows more objects than the file has sub-indexes for. They were added.',
    )
  return implied
}

/** Those that [DummyUsage] allows, and those that the device's own mappings use without saying so. */
export function impliedDummies({ ini, warn }: Source, entries: readonly DescribedEntry[]): DescribedEntry[] {
  const allowed = [...(ini.get('dummyusage')?.fields.values() ?? [])]
    .filter((field) => /^dummy[\da-f]{4}$/i.test(field.key) && numberIn(field, warn))
    .map(({ key, line }) => dummyEntry(Number.parseInt(key.slice(-4), 16), line))
  const used = entries
    .filter(({ index, subIndex }) => pdoAt(index)?.isMapping && subIndex > 0)
    .flatMap(({ defaultValue, parameterValue, line }) =>
      [defaultValue, parameterValue].flatMap((value) =>
        value && 'constant' in value ? dummyEntry(mappedObjectOf(Number(value.constant)).index, line) : [],
      ),
    )
  const dummies = [...used, ...allowed].filter((entry) => isDummy(entry) && dataTypeOf(entry.index).bits)
  return [...new Map(dummies.map((entry) => [keyOf(entry), entry])).values()]
}
