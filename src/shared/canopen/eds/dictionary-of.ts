import { dataTypeOf, decodeValue, encodeValue } from '../data-types'
import { createDictionary, type Dictionary, type Entry } from '../dictionary'
import type { DescribedEntry, DescribedValue, Description } from './description'
import { expandModules } from './modules'
import { evaluate } from './values'

export interface DictionaryOptions {
  /** A modular device's modules. Left out, they are those that the file lists as connected. */
  modules?: readonly number[]
  /** `configured` lets ParameterValue win, as it does in a DCF. `factory` is the device out of its box. */
  values?: 'factory' | 'configured'
}

/** The device at one node id. */
export function dictionaryOf(
  description: Description,
  nodeId: number,
  options: DictionaryOptions = {},
): Dictionary {
  const { kind, entries, implied, moduleKinds, connectedModules } = description
  const { modules = connectedModules, values = kind === 'dcf' ? 'configured' : 'factory' } = options
  const initialOf = ({ parameterValue, defaultValue }: DescribedEntry): DescribedValue | undefined =>
    values === 'configured' ? (parameterValue ?? defaultValue) : defaultValue
  // A DCF spells out what its modules bring, and its own sections then stand.
  const brought = expandModules(moduleKinds, modules)
  const all = kind === 'dcf' ? [...implied, ...brought, ...entries] : [...implied, ...entries, ...brought]
  return createDictionary(
    nodeId,
    all.map((entry) => entryAt(entry, nodeId, initialOf(entry))),
  )
}

function entryAt(described: DescribedEntry, nodeId: number, initial: DescribedValue | undefined): Entry {
  const { index, subIndex, name, objectName, dataType, access, isMappable } = described
  const bytesOf = (value: DescribedValue | undefined): Uint8Array | undefined =>
    value && encodeValue(dataType, value instanceof Uint8Array ? value : evaluate(value, nodeId))
  const [low, high] = [described.low, described.high].map((limit) => {
    const bytes = bytesOf(limit)
    const value = bytes && dataTypeOf(dataType).bits ? decodeValue(dataType, bytes) : undefined
    return typeof value === 'number' || typeof value === 'bigint' ? value : undefined
  })
  // Editors fill both limits with 0 where there are none, and crossed limits allow nothing.
  const isVoid = low !== undefined && high !== undefined && (low > high || (!low && !high))
  return {
    index,
    subIndex,
    name,
    objectName,
    dataType,
    access,
    isMappable,
    low: isVoid ? undefined : low,
    high: isVoid ? undefined : high,
    initial: bytesOf(initial),
  }
}
