export type Access = 'ro' | 'wo' | 'rw' | 'rwr' | 'rww' | 'const'

export interface ObjectAddress {
  index: number
  subIndex: number
}

/** One value of an object dictionary, with `$NODEID` worked out. */
export interface Entry extends ObjectAddress {
  name: string
  /** Of the array or record that it belongs to. */
  objectName?: string
  /** CiA 301's code, such as 6 for UNSIGNED16. */
  dataType: number
  access: Access
  isMappable: boolean
  low?: number | bigint
  high?: number | bigint
  /** What the device holds at power-up, as the bus carries it. Undefined where the file gives nothing. */
  initial?: Uint8Array
}

/** One device at one node id. */
export interface Dictionary {
  nodeId: number
  /** By index, then sub-index. */
  entries: readonly Entry[]
  find(index: number, subIndex: number): Entry | undefined
}

/** One number for an index and a sub-index, which sorts as the dictionary does. */
export function keyOf({ index, subIndex }: ObjectAddress): number {
  return index * 256 + subIndex
}

/** Of two entries at one address, the later stands. */
export function createDictionary(nodeId: number, entries: readonly Entry[]): Dictionary {
  const byKey = new Map(entries.map((entry) => [keyOf(entry), entry]))
  return {
    nodeId,
    entries: [...byKey.values()].sort((a, b) => keyOf(a) - keyOf(b)),
    find: (index, subIndex) => byKey.get(keyOf({ index, subIndex })),
  }
}

export function isReadable({ access }: Pick<Entry, 'access'>): boolean {
  return access !== 'wo'
}

export function isWritable({ access }: Pick<Entry, 'access'>): boolean {
  return access !== 'ro' && access !== 'const'
}

/** A data type's own index, mapped into an RPDO to skip bits that are meant for another node. */
export function isDummy({ index }: Pick<ObjectAddress, 'index'>): boolean {
  return index < 0x20
}

export function hexDigits(value: number | bigint, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, '0')
}

/** Such as 6041:00. */
export function formatObject({ index, subIndex }: ObjectAddress): string {
  return `${hexDigits(index, 4)}:${hexDigits(subIndex, 2)}`
}

/** With the name of its array or record, where its own does not say enough. */
export function titleOf({ name, objectName }: Pick<Entry, 'name' | 'objectName'>): string {
  const isPlain = !objectName || name.toLowerCase().includes(objectName.toLowerCase())
  return isPlain ? name : `${objectName}: ${name}`
}
