import { predefinedPdoOf } from '@shared/canopen/protocol/describe-frame'
import { decodeEmergency, type Emergency } from '@shared/canopen/protocol/emergency'
import {
  decodeState,
  guardedNode,
  type NmtState,
  type StateReport,
} from '@shared/canopen/protocol/error-control'
import { type CanFrame, nodeOf } from '@shared/canopen/protocol/frame'
import { ALL_NODES, decodeNmt } from '@shared/canopen/protocol/nmt'
import { decodeSdo } from '@shared/canopen/protocol/sdo'
import type { BusFrame } from './bus'

export const MAX_EMERGENCIES = 500

const GAPS_KEPT = 4
const MISSED_REPORTS = 3
/** For the laptop and the adapter, which hand frames over in bursts. */
const SLACK_MS = 300
/** How long a state is believed when nothing says how often it comes. */
const BELIEVED_MS = 3000

/** What has been heard of one node. Times are since 1970, and 0 is never. */
export class Sighting {
  /** Of any frame from it. */
  heardAtMs = 0
  /** When it last booted or came back: what was learned of it before may no longer hold. */
  sinceMs = 0
  /** From an emergency, until it says that all have cleared. */
  hasError = false
  /** When another master last guarded it. */
  guardedByOtherAtMs = 0
  /** Whether its last two guarding replies had the same toggle bit. */
  hasToggleFault = false
  /** When anyone last wrote to each of its objects' indexes. */
  readonly writes = new Map<number, number>()
  private report?: { state: NmtState; atMs: number; isHeartbeat: boolean; toggle?: boolean }
  private gapsMs: number[] = []
  /** Of the oldest guarding request that it has not answered. */
  private askedAtMs?: number

  /** What it last said, however long ago. */
  get lastState(): NmtState | undefined {
    return this.report?.state === 'boot-up' ? 'pre-operational' : this.report?.state
  }

  /** Undefined once that is too old to believe. */
  get state(): NmtState | undefined {
    const ageMs = Date.now() - (this.report?.atMs ?? 0)
    return ageMs < Math.max(BELIEVED_MS, this.patienceMs) ? this.lastState : undefined
  }

  get hasHeartbeat(): boolean {
    return this.report?.isHeartbeat === true && this.gapsMs.length > 0
  }

  /** Whether it has left a guarding request unanswered, or has missed three heartbeats. */
  get isOverdue(): boolean {
    const nowMs = Date.now()
    if (nowMs - (this.askedAtMs ?? nowMs) > 2 * SLACK_MS) return true
    return this.hasHeartbeat && nowMs - (this.report?.atMs ?? nowMs) > this.patienceMs
  }

  lastWriteMs(matches: (index: number) => boolean): number {
    return Math.max(this.sinceMs, ...[...this.writes].map(([index, atMs]) => (matches(index) ? atMs : 0)))
  }

  noteAsked({ atMs, isOwn }: BusFrame): void {
    this.askedAtMs ??= atMs
    if (!isOwn) this.guardedByOtherAtMs = atMs
  }

  /** A node with a heartbeat soon says what came of it. */
  noteCommanded(): void {
    if (!this.hasHeartbeat) this.report = undefined
  }

  noteReport({ state, toggle }: StateReport, { atMs, answersGuard }: BusFrame): void {
    const { report, isOverdue } = this
    const isBoot = state === 'boot-up'
    const isHeartbeat = !answersGuard && !isBoot
    if (isBoot || report?.isHeartbeat !== isHeartbeat) this.gapsMs = []
    else if (!isOverdue) this.gapsMs = [atMs - report.atMs, ...this.gapsMs].slice(0, GAPS_KEPT)
    if (isBoot || isOverdue) this.sinceMs = atMs
    if (isBoot) this.hasError = false
    this.hasToggleFault = answersGuard && !isOverdue && report?.toggle === toggle
    this.report = { state, atMs, isHeartbeat, toggle: answersGuard ? toggle : undefined }
    this.askedAtMs = undefined
  }

  /** For a node that answers SDOs, and has stopped reporting. */
  forgetReports(): void {
    this.report = undefined
    this.askedAtMs = undefined
    this.gapsMs = []
  }

  private get patienceMs(): number {
    return MISSED_REPORTS * Math.max(0, ...this.gapsMs) + SLACK_MS
  }
}

/** Follows heartbeats, guarding and emergencies, whoever asked for them. It sends nothing. */
export class NodeTracker {
  readonly nodes = new Map<number, Sighting>()
  /** Oldest first. */
  readonly emergencies: (Emergency & { atMs: number })[] = []

  hear(heard: BusFrame): void {
    const { frame, atMs, isOwn } = heard
    this.hearRequest(heard)
    if (isOwn || frame.isRemote) return
    const [report, emergency] = [decodeState(frame), decodeEmergency(frame)]
    const id = report?.nodeId ?? emergency?.nodeId ?? nodeOf(frame, 'sdoReply')
    const node = id === undefined ? this.senderOfPdo(frame) : this.of(id)
    if (!node) return
    node.heardAtMs = atMs
    if (report) node.noteReport(report, heard)
    if (emergency) {
      node.hasError = emergency.code !== 0 || emergency.register !== 0
      if (this.emergencies.push({ ...emergency, atMs }) > MAX_EMERGENCIES) this.emergencies.shift()
    }
  }

  private hearRequest(heard: BusFrame): void {
    const { frame, atMs } = heard
    const [nmt, asked, served] = [decodeNmt(frame), guardedNode(frame), nodeOf(frame, 'sdoRequest')]
    if (asked !== undefined) this.of(asked).noteAsked(heard)
    if (nmt)
      for (const [id, node] of this.nodes) if ([ALL_NODES, id].includes(nmt.nodeId)) node.noteCommanded()
    const request = served === undefined ? undefined : decodeSdo(frame.data, 'client')
    if (served && request?.kind === 'download') this.of(served).writes.set(request.index, atMs)
  }

  /** A PDO can have any identifier, so it vouches only for a node that is already known. */
  private senderOfPdo(frame: CanFrame): Sighting | undefined {
    const pdo = predefinedPdoOf(frame)
    return pdo?.direction === 'tpdo' ? this.nodes.get(pdo.nodeId) : undefined
  }

  of(nodeId: number): Sighting {
    const node = this.nodes.get(nodeId) ?? new Sighting()
    this.nodes.set(nodeId, node)
    return node
  }
}
