import type { Value } from '../address/values'
import type { ProfileId } from '../controllers/profile'
import type { Scale } from '../format'
import type { LogReading } from '../log/analyse-log'
import type { LogChoices } from '../log/log-choices'
import type { Analysis } from '../pid/analysis'
import type { TestMethod } from '../pid/experiment/methods'
import type { TestPhase } from '../pid/experiment/phases'
import type { FittedModel } from '../pid/fit/fit-model'
import type { FitChoices } from '../pid/fit/trim'
import type { PeriodAdvice, Proposal } from '../pid/gains/propose'
import type { TuningSummary } from '../pid/kept-tuning'
import type { Action, GainWords } from '../pid/law/tuning'
import type { LoopValues } from '../pid/loop-values'
import type { Problem } from '../problem'
import type { ImportReport } from '../project/import/report'
import type { Loop } from '../project/loop'
import type { Controller, Project } from '../project/project'
import type { KeptTuning } from '../project/tunings'
import type { Curve } from '../trend/curve'
import type { CanAdapterState } from './canopen-live'
import type { Attempt, ConnectionState, RecordingProgress, ScanState } from './connection-state'
import { NO_TREND, type TrendState } from './trend'

export interface WorkspaceState
  extends Pick<Project, 'watchTables' | 'phoneBook' | 'remoteModem' | 'twidoPort' | 'asiProfiles'> {
  name: string
  /** Null for the untitled project and for an example. */
  path: string | null
  isExample: boolean
  connections: Project['connections']
  loops: Pick<Loop, 'id' | 'name'>[]
  /** Of every loop, oldest first. */
  tunings: TuningSummary[]
  loop: Loop
  /** Whether it holds work that is in no file of the user's. */
  isUnsaved: boolean
  /** Whether the PID wizard's own Undo, and Watch's, have something to take back. */
  canUndo: boolean
  canUndoWatch: boolean
  /** Each completes "Undo ..." or "Redo ...". */
  toUndo: string | null
  toRedo: string | null
  /** The kind of its first controller, for addresses that are typed offline. */
  profile: ProfileId
  /** The one that the selected link leads to, or else the first. */
  controller: Controller
  controllerLoops: Loop[]
}

/** One poll of the loop. A failed one carries no values, so that old ones cannot pass for live. */
export type LoopSample = { seconds: number } & (
  | { quality: 'good'; values: LoopValues }
  | { quality: 'refused' | 'no-answer'; problem: Problem }
)

export interface TestProgress {
  method: TestMethod
  phase: TestPhase
  elapsedSeconds: number
  /** From 0 to 1; null until the time scale is known. */
  progress: number | null
  /** Whether the controller's agent ends the test by itself on a lost link. Not known at first. */
  isGuarded?: boolean
  noise?: number
  /** In counts. */
  relay?: { hysteresis: number; bias: number; switches: number }
  model?: FittedModel
  /** The model so far, on the trend's own clock. */
  fitted?: Curve
}

export interface CheckProgress {
  phase: 'settling' | 'stepping' | 'done'
  setpointStep: number
  seconds: number
  /** Changes from the old setpoint, from the moment of the step. */
  predicted: Curve
  measured: Curve
  outcome?: { overshoot: number; predictedOvershoot: number; deviation: number; matches: boolean }
}

/** What the controller's own auto-tune came to. */
export type OnboardOutcome = { words: GainWords; action: Action } | { problem: Problem }

/** A test, a log or a kept tuning's data, fitted. */
export interface ModelState {
  source:
    | {
        kind: 'test'
        method: TestMethod
        loopKey: string
        isSimulated: boolean
        restOutput: number
        onboard?: OnboardOutcome
      }
    | { kind: 'log'; name: string; isSimulated?: boolean }
    | ({ kind: 'kept'; restOutput?: number } & Pick<KeptTuning, 'loop' | 'method' | 'file' | 'isSimulated'>)
  analysis: Analysis
  pvScale: Scale
  outputScale: Scale
}

export interface AppliedGains {
  /** The loop before Ferrule first changed its gains, however many sets have been tried since. */
  found: LoopValues
  words: GainWords
  action: Action
  warnings: string[]
}

/** What a test that was cut short left changed. */
export interface Unfinished {
  purpose: string
  startedAt: string
  changes: { address: string; now: Value; before: Value }[]
}

/** Unsaved work that a crash, or a change of project, left behind. */
export interface Rescued {
  path: string
  name: string
  savedAt: string
}

export interface JournalEntry {
  version: 1
  time: string
  device: string
  address: string
  /** Text for what is neither a bit nor a number, such as a CANopen node's state. */
  old: Value | string
  new: Value | string
  why: string
  outcome: 'confirmed' | 'not-held' | 'refused' | 'unknown'
}

/** Everything that the window shows. Main owns it, and sends the sections that change. */
export interface AppState {
  workspace: WorkspaceState
  /** Project files, newest first. */
  recent: string[]
  rescued: Rescued | null
  imported: ImportReport | null
  connections: ConnectionState[]
  /** The selected one, which the screens show. */
  connection: ConnectionState | null
  canAdapter: CanAdapterState | null
  attempt: Attempt | null
  scan: ScanState | null
  recording: (RecordingProgress & { running: boolean }) | null
  trend: TrendState
  sample: LoopSample | null
  unfinished: Unfinished | null
  /** What is moving the plant or writing to it now. Only one thing may. */
  job: 'test' | 'check' | 'write' | null
  test: TestProgress | null
  log: { name: string; choices: LogChoices; reading: Omit<LogReading, 'log'> } | null
  model: ModelState | null
  fitChoices: FitChoices
  proposal: Proposal | null
  /** Follows each proposal for a live loop. */
  periodAdvice: PeriodAdvice | null
  applied: AppliedGains | null
  check: CheckProgress | null
  /** Something that went wrong with no request to answer for it. */
  notice: Problem | null
}

/** The sections that say what is going on now, when nothing is. */
export const NOTHING_LIVE = {
  connections: [],
  connection: null,
  canAdapter: null,
  attempt: null,
  scan: null,
  recording: null,
  trend: NO_TREND,
  sample: null,
  job: null,
  test: null,
  check: null,
} satisfies Partial<AppState>
