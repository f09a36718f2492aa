import type { Access, ObjectAddress } from '../dictionary'

export const MAX_EDS_BYTES = 16 * 1024 * 1024
export const MAX_EDS_ENTRIES = 200_000

export interface EdsWarning {
  line: number
  message: string
}

export type Warn = (line: number, message: string) => void

/** A whole number that may count from the node id, as `$NODEID+0x180` does. */
export interface Formula {
  constant: bigint
  /** How many times the node id is added. */
  nodeIds: number
}

/** Reals and strings are the same on every node, and are kept as their bytes. */
export type DescribedValue = Formula | Uint8Array

export interface DescribedEntry extends ObjectAddress {
  name: string
  objectName?: string
  dataType: number
  access: Access
  isMappable: boolean
  low?: DescribedValue
  high?: DescribedValue
  defaultValue?: DescribedValue
  parameterValue?: DescribedValue
  line: number
}

/** An array to which each module of a kind adds sub-indexes. */
export interface Extension {
  /** The pattern of every sub-index that is added. */
  entry: DescribedEntry
  /** Sub-indexes for each module, or 0 where modules share them by `bits`. */
  count: number
  bits: number
  /** The sub-index after which it goes on in the next index. */
  lastSubIndex: number
}

export interface ModuleKind {
  number: number
  name: string
  fixed: DescribedEntry[]
  extensions: Extension[]
}

/** Undefined where the file does not say. */
export interface DeviceInfo {
  vendorName?: string
  vendorNumber?: number
  productName?: string
  productNumber?: number
  revisionNumber?: number
  /** The smallest piece that it maps, in bits. 0 says that the mapping is fixed. */
  granularity?: number
  bitRatesKbit: number[]
}

/** An EDS or a DCF, at no particular node id. */
export interface Description {
  fileName: string
  kind: 'eds' | 'dcf'
  device: DeviceInfo
  /** What a DCF was written for. */
  commissioning: { nodeId?: number; nodeName?: string }
  /** The indexes that have a section of their own. */
  indexes: ReadonlySet<number>
  entries: DescribedEntry[]
  /** What has no section: dummies, the PDOs of `CompactPDO`, and unused mapping entries. */
  implied: DescribedEntry[]
  moduleKinds: ModuleKind[]
  connectedModules: number[]
  warnings: EdsWarning[]
}
