import type { Standing } from '../agent/core'
import type { Part } from '../agent/layout'
import type { Precondition } from '../agent/upkeep'
import type { Base } from '../controllers/bases'
import type { Identity, ProfileId } from '../controllers/profile'
import type { Recognition } from '../controllers/profiles'
import type { RackReading } from '../hardware/reading'
import type { MachineState } from '../il/run/states'
import type { BenchConditions, BenchSettings } from '../link/line-faults'
import type { LinkState } from '../link/link-state'
import type { Counters, TrafficRow } from '../link/traffic'
import type { Problem } from '../problem'
import type { Finding } from '../project/finding'
import type { FieldSettings, PlantUpset } from '../project/simulation'

/**
 * `not-running`: the agent's heartbeat stands still, so the controller is stopped or halted.
 * `silent`: a controller with an agent no longer answers, as a stopped Twido may not.
 */
export type RunState = 'run' | 'stop' | 'not-running' | 'silent' | 'unknown'

export interface AgentStatus {
  version: number
  /** Its first word. */
  address: string
  hash: string
  standing: Standing
  /** Null for another version's, whose heartbeat cannot be found. */
  running: boolean | null
  parts: Part[]
  base: Base | null
  /** The channels of the base that a pulse block has. */
  reservedOutputs: number[]
}

/** What changes while a link is up. Nothing in it is older than the last read. */
export interface Condition {
  state: RunState
  agent: AgentStatus | null
  faults: { code: string; message: string }[]
  figures: { name: string; value: string }[]
  /** From the agent. A period of 0 is a cyclic scan. */
  scan: { lastMs: number; longestMs: number; shortestMs: number; watchdogMs: number; periodMs: number } | null
}

/** What the clock, address and backup panels show. */
export interface Upkeep {
  /** Null where none is fitted. `aheadSeconds` is null where it shows no real date. */
  clock: { aheadSeconds: number | null; wallMs: number | null; correction: number | null } | null
  portAddress: number
  backup: { words: number; allocatedWords: number; toSave: Precondition[]; toRestore: Precondition[] }
}

/** What `status` prints, and the Controller screen shows. */
export interface ControllerStatus extends Condition {
  controller: ProfileId
  recognisedBy: Recognition['by']
  identity: Identity | null
  model: { title: string; bits: number; longTypes: string[] } | null
  /** Null where no program allocates them. */
  allocatedWords: number | null
  /** Null where no manual lists them. */
  functions: number[] | null
  maxWordsPerRead: number
  turnaroundMs: number
}

export interface DeviceCounters {
  source: string
  counters: { name: string; count: number }[]
}

/** One open connection. */
export interface ConnectionState {
  /** Without any PIN. */
  link: string
  name: string
  state: LinkState
  recognition: Recognition
  /** Unknown and empty while the link is down. */
  condition: Condition
  armed: boolean
  /** When it opened, on the clock that samples carry. */
  sinceSeconds: number
  isSimulated: boolean
  /** Times real time; null where no simulated plant can be hurried. */
  simulatedSpeed: number | null
}

/** A connection that is being made, or the last one that failed. */
export interface Attempt {
  link: string
  phase: LinkState['phase']
  problem: Problem | null
  dialogue: { direction: 'to-modem' | 'from-modem'; text: string }[]
}

export interface FoundDevice {
  link: string
  controller: ProfileId
  title: string
  settings: string
  unit: number
  identity: Identity | null
}

export interface ScanProgress {
  trying: string
  /** From 0 to 1. It starts again once the settings are found. */
  share: number
  devices: FoundDevice[]
}

export interface ScanResult {
  devices: FoundDevice[]
  cancelled: boolean
  /** What to check, when nothing was found. */
  checklist: string[]
}

export type ScanState = { target: string } & (
  | ({ running: true } & ScanProgress)
  | ({ running: false } & ScanResult)
)

export interface RecordingProgress {
  path: string
  rows: number
  incompleteRows: number
  values: number
  /** Why the last incomplete row was. */
  problem: Problem | null
}

/** One analog channel, from the field's side. */
export interface BenchChannel extends Required<Pick<FieldSettings, 'percent' | 'wiring'>> {
  key: string
  /** What a meter shows on an output. */
  meter: number | null
  unit: string
}

export interface RackSurvey {
  reading: RackReading
  /** Where the machine differs from the project, or has a fault. */
  findings: Finding[]
}

export interface BenchState {
  channels: BenchChannel[]
  settings: BenchSettings
  hasModem: boolean
  /** What has been done to each of the selected controller's plants, by its loop. */
  plants: Record<string, PlantUpset>
  /** The controllers that have a RUN/STOP switch. */
  switches: { unit: number; name: string; running: boolean }[]
  /** The selected controller, if it runs IL. */
  processor: {
    state: MachineState
    /** Why it is not executable. */
    fault: string | null
    conditions: BenchConditions
    /** Those that the program or its agent reads. */
    inputs: { name: string; isBit: boolean; value: number }[]
  } | null
}

export interface TrafficPage {
  rows: TrafficRow[]
  counters: Counters
}

/** A watched address's cells, or why they could not be read. */
export type WatchReading = { cells: number[]; ageMs: number } | { problem: Problem }
