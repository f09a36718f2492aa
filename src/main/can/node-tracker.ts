import { predefinedPdoOf } from '@shared/canopen/protocol/describe-frame'
import { decodeEmergency, type Emergency } from '@shared/canopen/protocol/emergency'
import { decodeState, guardedNode, type NmtState } from '@shared/canopen/protocol/error-control'
import { nodeOf } from '@shared/canopen/protocol/frame'
import { ALL_NODES, decodeNmt } from '@shared/canopen/protocol/nmt'
import type { BusFrame } from './bus'

/** What has been heard of one node. Times are since 1970. */
export interface Sighting {
  /** Of any frame from it. 0 for a node that has only been asked. */
  heardAtMs: number
  /** Undefined before its first report, and from an NMT command to the next report. */
  state?: Exclude<NmtState, 'boot-up'>
  reportedAtMs: number
  /** Between its last few reports. */
  gapsMs: number[]
  /** Of the oldest guarding request that it has not answered. */
  askedAtMs?: number
  /** When it last booted or came back: its PDOs from before then say nothing of now. */
  sinceMs: number
  /** From an emergency, until it says that all have cleared. */
  hasError?: boolean
}

export const MAX_EMERGENCIES = 500

const GAPS_KEPT = 4
const MISSED_REPORTS = 3
/** For the laptop and the adapter, which hand frames over in bursts. */
const SLACK_MS = 300

/** Follows heartbeats, guarding and emergencies, whoever asked for them. It sends nothing. */
export class NodeTracker {
  readonly nodes = new Map<number, Sighting>()
  /** Oldest first. */
  readonly emergencies: (Emergency & { atMs: number })[] = []

  hear({ frame, atMs, isOwn, answersGuard }: BusFrame): void {
    const [nmt, asked] = [decodeNmt(frame), guardedNode(frame)]
    if (asked !== undefined) this.of(asked).askedAtMs ??= atMs
    for (const [id, node] of nmt ? this.nodes : []) {
      // A node that reports by itself soon will, and until then its last word stands.
      if ((nmt?.nodeId === ALL_NODES || nmt?.nodeId === id) && node.gapsMs.length === 0)
        node.state = undefined
    }
    if (isOwn || frame.isRemote) return

    const [report, emergency, pdo] = [decodeState(frame), decodeEmergency(frame), predefinedPdoOf(frame)]
    const id = report?.nodeId ?? emergency?.nodeId ?? nodeOf(frame, 'sdoReply')
    // A PDO can have any identifier, so it vouches only for a node that is already known.
    const node =
      id === undefined ? (pdo?.direction === 'tpdo' ? this.nodes.get(pdo.nodeId) : undefined) : this.of(id)
    if (!node) return
    node.heardAtMs = atMs
    if (report) this.noteReport(node, report.state, atMs, answersGuard)
    if (emergency) {
      node.hasError = emergency.code !== 0 || emergency.register !== 0
      if (this.emergencies.push({ ...emergency, atMs }) > MAX_EMERGENCIES) this.emergencies.shift()
    }
  }

  /** Whether it has left a guarding request unanswered, or has missed three heartbeats. */
  isOverdue({ gapsMs, reportedAtMs, askedAtMs }: Sighting, nowMs = Date.now()): boolean {
    if (askedAtMs !== undefined && nowMs - askedAtMs > 2 * SLACK_MS) return true
    return gapsMs.length > 0 && nowMs - reportedAtMs > MISSED_REPORTS * Math.max(...gapsMs) + SLACK_MS
  }

  noteErrorRegister(nodeId: number, register: number): void {
    this.of(nodeId).hasError = register !== 0
  }

  /** For a node that answers SDOs again but has stopped reporting. */
  forgetReports(nodeId: number): void {
    Object.assign(this.of(nodeId), { state: undefined, gapsMs: [], askedAtMs: undefined, reportedAtMs: 0 })
  }

  private noteReport(node: Sighting, state: NmtState, atMs: number, answersGuard: boolean): void {
    const isBack = this.isOverdue(node, atMs)
    if (state === 'boot-up') Object.assign(node, { gapsMs: [], hasError: false })
    else if (answersGuard) node.gapsMs = []
    else if (node.reportedAtMs > 0 && !isBack)
      node.gapsMs = [atMs - node.reportedAtMs, ...node.gapsMs].slice(0, GAPS_KEPT)
    if (isBack || state === 'boot-up') node.sinceMs = atMs
    node.state = state === 'boot-up' ? 'pre-operational' : state
    node.reportedAtMs = state === 'boot-up' || answersGuard ? 0 : atMs
    node.askedAtMs = undefined
  }

  private of(nodeId: number): Sighting {
    const node = this.nodes.get(nodeId) ?? { heardAtMs: 0, reportedAtMs: 0, gapsMs: [], sinceMs: 0 }
    this.nodes.set(nodeId, node)
    return node
  }
}
