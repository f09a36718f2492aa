import type { Problem } from '../problem'
import type { ObjectAddress } from './dictionary'
import type { Pdo, PdoDifference, PdoPlace } from './pdo'
import type { DriveState } from './protocol/drive-state'
import type { NmtState } from './protocol/error-control'
import type { NmtCommand } from './protocol/nmt'

/** How far one way onto the bus goes. */
export interface Reach {
  transport: 'agent' | 'adapter'
  highestNodeId: number
  /** The longest object that it can read or write. */
  maxObjectBytes: number
  nmtCommands: NmtCommand[]
  /** Whether frames are heard: the monitor, emergencies as they happen, abort codes, and guarding. */
  hearsFrames: boolean
  /** Its limits, as sentences for the user. */
  notes: string[]
}

export interface NodeStatus {
  id: number
  /** From the plan. Null for a node that is not in it. */
  name: string | null
  /** Null until there is any sign either way. */
  isPresent: boolean | null
  state: NmtState | null
  /** Whether it reports an error of its own. */
  hasError: boolean
  /** All of the above in words, such as "Operational" or "Missing". */
  text: string
  /** Given exactly when the node needs attention. */
  remedy?: string
  /** Whether Ferrule guards it. */
  isGuarded?: boolean
}

export interface BusStatus {
  /** The Twido's master. Null through an adapter. */
  master: { address: string; word: number; text: string; faults: string[] } | null
  /** Every planned node, and any other that is there. */
  nodes: NodeStatus[]
  /** Such as `other-master`. */
  warnings: Problem[]
}

/** Null where the node does not say. */
export interface NodeIdentity {
  id: number
  vendorId: number | null
  productCode: number | null
  revision: number | null
  serialNumber: number | null
  deviceType: number | null
  /** Object 1008h. A text, so only an adapter reads it. */
  deviceName: string | null
}

export interface IdentityRow {
  label: string
  /** In hexadecimal, or a dash. */
  found: string
  described: string
  /** `unknown` where either side gives none. */
  verdict: 'same' | 'differs' | 'unknown'
}

export interface IdentityCheck extends NodeIdentity {
  /** `unchecked` where the plan has no such node, or nothing can be compared. */
  match: 'same' | 'other-revision' | 'other-device' | 'unchecked'
  text: string
  rows: IdentityRow[]
}

export interface ScanResult {
  nodes: IdentityCheck[]
  /** Planned nodes that were not found. */
  missing: number[]
  warnings: Problem[]
}

export interface MappingCheck {
  nodeId: number
  /** What the node holds now. */
  pdos: Pdo[]
  /** PDOs whose mapping the description says is read-only. */
  fixed: PdoPlace[]
  /** From the plan. Empty where they agree, or the node is not planned. */
  differences: PdoDifference[]
}

export type WriteOutcome = 'confirmed' | 'not-held' | 'refused' | 'unknown'

export interface WriteStep extends ObjectAddress {
  why: string
  outcome: WriteOutcome
  isRollBack: boolean
}

export interface DownloadOptions {
  /** Then store it in the node, by object 1010h; default false. */
  store?: boolean
  /**
   * Start the node again if it was operational. The default is true with no master on the bus, and false with
   * one, as its PDOs would be read by the old layout.
   */
  restart?: boolean
  /** Where the master cannot address one node, make them all pre-operational meanwhile; default false. */
  wholeBus?: boolean
  /** Go ahead although the node is not the device that its description names; default false. */
  anyDevice?: boolean
}

export interface DownloadResult {
  nodeId: number
  /** `rolled-back`: it failed, and the old mapping is back and verified. `unknown`: that could not be done. */
  outcome: 'unchanged' | 'verified' | 'rolled-back' | 'unknown'
  steps: WriteStep[]
  isStored: boolean
  /** Whether it was operational before, and now waits to be started. */
  isLeftPreOperational: boolean
  /** What went wrong, with the abort code by name. A verified download has one if storing or starting failed. */
  problem: Problem | null
  /** What the user should know or do next. */
  notes: string[]
  /** As last read. Null where the node no longer answers. */
  mapping: MappingCheck | null
}

export interface ObjectReading extends ObjectAddress {
  nodeId: number
  name: string | null
  /** CiA 301's code: as given, else from the description, else by the length of the reply. */
  dataType: number
  /** Text for a string, for bytes, and for a number past 32 bits. */
  value: number | string
  text: string
  /** As on the bus, such as "37 02". */
  bytes: string
  /** A CiA 402 status word's state. */
  meaning: string | null
}

export interface NmtResult {
  /** `sent` where no node has shown the new state: NMT has no reply. */
  outcome: 'confirmed' | 'sent'
  text: string
}

export interface DriveStatus {
  statusWord: number
  state: DriveState | null
  flags: string[]
}

/** One object of one planned PDO. */
export interface LiveValue extends ObjectAddress, PdoPlace {
  nodeId: number
  name: string
  /** Its %IWC or %QWC, where the PDO is linked. */
  address: string | null
  /** Null before the first reading. */
  value: number | string | null
  meaning: string | null
  /** Since 1970. */
  atMs: number | null
  /** Null while it is live. Otherwise why `value` is old or absent. */
  staleBecause: string | null
}

export interface EmergencyRecord {
  nodeId: number
  /** Null for one from the node's own history, which keeps no time. */
  atMs: number | null
  code: number
  name: string
  /** The error register's bits, by name. */
  errors: string[]
  /** The maker's own bytes, in hexadecimal. */
  detail: string
}

export type FrameService =
  'NMT' | 'SYNC' | 'TIME' | 'EMCY' | 'PDO' | 'SDO' | 'Heartbeat' | 'Guarding' | 'LSS' | 'Other'

export interface MonitorRow {
  /** Counts up from 1. */
  sequence: number
  atMs: number
  /** Sent by Ferrule. */
  isOwn: boolean
  /** Both in hexadecimal. */
  id: string
  data: string
  service: FrameService
  nodeId: number | null
  text: string
}

export interface Progress {
  text: string
  done: number
  total: number
}

/** One node on the simulator's bench. */
export interface BenchNode {
  id: number
  name: string
  isPlugged: boolean
  /** The code of the emergency that stands, or 0. */
  emergency: number
  /** Codes that suit its profile. */
  emergencies: { code: number; name: string }[]
  /** What a hand can set: the inputs that its TPDOs carry. */
  inputs: (ObjectAddress & { name: string; value: number; isHeld: boolean; min: number; max: number })[]
}

export interface CanopenBench {
  nodes: BenchNode[]
  isMasterPlugged: boolean
  /** A TWDNCO1M before 2.0, or an Extreme before 4.0: no NMT for one node, and no hot swap. */
  hasOldFirmware: boolean
}
