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
