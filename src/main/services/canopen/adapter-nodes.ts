import type { NodeStatus } from '@shared/canopen/bring-up'
import { capitalised } from '@shared/canopen/protocol/describe-frame'
import { ERROR_REGISTER } from '@shared/canopen/protocol/emergency'
import {
  decodeState,
  ERROR_CONTROL,
  guardRequest,
  type NmtState,
} from '@shared/canopen/protocol/error-control'
import type { CanFrame } from '@shared/canopen/protocol/frame'
import type { CanBus } from '../../can/bus'
import type { NodeTracker } from '../../can/node-tracker'
import type { SdoClient } from '../../can/sdo-client'
import { SdoSilence, type SdoTarget } from '../../can/sdo-failures'
import { numberIfAny } from './transport'

interface Supervision {
  heartbeatMs: number
  guardMs: number
  lifeFactor: number
}

const GUARD_REPLY_MS = 300
const USUAL_GUARD_MS = 500
const LONGEST_WAIT_MS = 5000
const PROBE_EVERY_MS = 1000
const NO_ANSWER = 'Check its power, cable, node id and bit rate.'

/** Learns the nodes' states through an adapter, without arming any node's watchdog. */
export class AdapterNodes {
  /** When each node last failed to answer. */
  private readonly silences = new Map<number, number>()
  private readonly supervisions = new Map<number, Supervision>()
  /** When each node may next be asked. */
  private readonly probes = new Map<number, number>()
  private readonly guards = new Map<number, NodeJS.Timeout>()

  constructor(
    private readonly bus: CanBus,
    private readonly sdo: SdoClient,
    private readonly tracker: NodeTracker,
  ) {}

  /**
   * Asks where that is harmless, and otherwise waits for the node's next report. One guarding request starts
   * the watchdog of a node that has a life-time, and it would drop its outputs when no second one came.
   */
  async awaitState(nodeId: number, only?: NmtState): Promise<NmtState | undefined> {
    const supervision = this.supervisions.get(nodeId)
    const { heartbeatMs = 0, guardMs = 0, lifeFactor = 0 } = supervision ?? {}
    const mayAsk = supervision !== undefined && heartbeatMs === 0 && guardMs * lifeFactor === 0
    const periodMs = mayAsk ? 0 : heartbeatMs || guardMs || USUAL_GUARD_MS
    const pick = (frame: CanFrame): NmtState | undefined => {
      const report = decodeState(frame)
      const state = report?.state === 'boot-up' ? 'pre-operational' : report?.state
      return report?.nodeId === nodeId && (only ?? state) === state ? state : undefined
    }
    const waitMs = Math.min(LONGEST_WAIT_MS, GUARD_REPLY_MS + 2 * periodMs)
    return this.bus.expect(pick, waitMs, mayAsk ? guardRequest(nodeId) : undefined)
  }

  async freshState(nodeId: number): Promise<NmtState | undefined> {
    await this.learnSupervision(nodeId)
    return this.awaitState(nodeId)
  }

  /** A stopped node answers no SDO, so what it last said has to do. */
  async learnSupervision(nodeId: number): Promise<void> {
    if (this.tracker.nodes.get(nodeId)?.state === 'stopped') return
    const once = { upload: (target: SdoTarget) => this.sdo.upload(target, 1) }
    const read = async (index: number, size: number): Promise<number> =>
      (await numberIfAny(once, { nodeId, index, subIndex: 0 }, size)) ?? 0
    try {
      this.supervisions.set(nodeId, {
        heartbeatMs: await read(ERROR_CONTROL.producerTime, 2),
        guardMs: await read(ERROR_CONTROL.guardTime, 2),
        lifeFactor: await read(ERROR_CONTROL.lifeTimeFactor, 1),
      })
      // Its emergency may have come before the adapter was listening.
      this.tracker.noteErrorRegister(nodeId, await read(ERROR_REGISTER, 1))
    } catch (error) {
      if (!(error instanceof SdoSilence)) throw error
      this.silences.set(nodeId, Date.now())
    }
  }

  /** Asks, in the background, a node that does not report by itself. */
  probe(nodeId: number): void {
    const node = this.tracker.nodes.get(nodeId)
    const reports =
      node && (node.gapsMs.length > 0 || this.guards.has(nodeId)) && !this.tracker.isOverdue(node)
    if (reports || Date.now() < (this.probes.get(nodeId) ?? 0)) return
    this.probes.set(nodeId, Infinity)
    void this.freshState(nodeId)
      .then((state) => {
        const { heardAtMs = 0 } = this.tracker.nodes.get(nodeId) ?? {}
        if (!state && heardAtMs > (this.silences.get(nodeId) ?? 0)) this.tracker.forgetReports(nodeId)
      })
      // Only a lost adapter fails here, and the next status says so.
      .catch(() => {})
      .finally(() => this.probes.set(nodeId, Date.now() + PROBE_EVERY_MS))
  }

  async guard(nodeId: number): Promise<void> {
    await this.learnSupervision(nodeId)
    const { guardMs = 0 } = this.supervisions.get(nodeId) ?? {}
    this.stopGuarding(nodeId)
    const ask = (): void =>
      this.bus.isOpen ? this.bus.send(guardRequest(nodeId)) : this.stopGuarding(nodeId)
    this.guards.set(nodeId, setInterval(ask, guardMs || USUAL_GUARD_MS))
    ask()
  }

  stopGuarding(nodeId?: number): void {
    for (const [id, timer] of this.guards) {
      if (nodeId !== undefined && id !== nodeId) continue
      clearInterval(timer)
      this.guards.delete(id)
    }
  }

  statusOf(id: number, name: string | null): NodeStatus {
    const node = this.tracker.nodes.get(id)
    const base = { id, name, state: null, hasError: false, isGuarded: this.guards.has(id) }
    const isSilent = (this.silences.get(id) ?? 0) > (node?.heardAtMs ?? 0)
    if (isSilent || (node && this.tracker.isOverdue(node)))
      return { ...base, isPresent: false, text: 'Missing', remedy: NO_ANSWER }
    if (!node?.heardAtMs) return { ...base, isPresent: null, text: 'Not heard yet' }
    const text = node.state ? capitalised(node.state) : 'Present, and does not report its state'
    const status = { ...base, isPresent: true, state: node.state ?? null, text }
    if (!node.hasError) return status
    return { ...status, hasError: true, text: `${text}, with an error`, remedy: 'Read its error history.' }
  }
}
