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
  readAtMs: number
  heartbeatMs: number
  guardMs: number
  lifeFactor: number
}

const GUARD_REPLY_MS = 300
const USUAL_GUARD_MS = 500
const LONGEST_WAIT_MS = 5000
const PROBE_EVERY_MS = 1000
const SUPERVISION_INDEXES: number[] = Object.values(ERROR_CONTROL)

/** Learns the nodes' states through an adapter, without starting any node's watchdog. */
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

  async freshState(nodeId: number): Promise<NmtState | undefined> {
    await this.learnSupervision(nodeId)
    return this.nextState(nodeId)
  }

  /** After a command. It looks twice: a node may answer before it has obeyed, or have been stopped until now. */
  async reaches(nodeId: number, wanted: NmtState): Promise<boolean> {
    if (await this.nextState(nodeId, wanted)) return true
    if (wanted !== 'stopped') await this.learnSupervision(nodeId)
    return (await this.nextState(nodeId, wanted)) !== undefined
  }

  /** A stopped node answers no SDO, so what it last said has to do. */
  async learnSupervision(nodeId: number): Promise<void> {
    const node = this.tracker.nodes.get(nodeId)
    if (node?.lastState === 'stopped' || (this.mayAsk(nodeId) && !node?.isOverdue)) return
    const once = { upload: (target: SdoTarget) => this.sdo.upload(target, 1) }
    const read = async (index: number, size: number): Promise<number> =>
      (await numberIfAny(once, { nodeId, index, subIndex: 0 }, size)) ?? 0
    try {
      // Its emergency may have come before the adapter was listening.
      const hasError = (await read(ERROR_REGISTER, 1)) !== 0
      this.tracker.of(nodeId).hasError = hasError
      this.supervisions.set(nodeId, {
        readAtMs: Date.now(),
        heartbeatMs: await read(ERROR_CONTROL.producerTime, 2),
        guardMs: await read(ERROR_CONTROL.guardTime, 2),
        lifeFactor: await read(ERROR_CONTROL.lifeTimeFactor, 1),
      })
    } catch (error) {
      if (!(error instanceof SdoSilence)) throw error
      this.silences.set(nodeId, Date.now())
    }
  }

  /** Asks, in the background, a node that does not report by itself. */
  probe(nodeId: number): void {
    const node = this.tracker.nodes.get(nodeId)
    const reports = node && (node.hasHeartbeat || this.guards.has(nodeId)) && !node.isOverdue
    if (reports || Date.now() < (this.probes.get(nodeId) ?? 0)) return
    this.probes.set(nodeId, Infinity)
    const startMs = Date.now()
    void this.freshState(nodeId)
      .then((state) => {
        if (!state && node?.isOverdue && node.heardAtMs >= startMs) node.forgetReports()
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
    const isSilent = (this.silences.get(id) ?? 0) > (node?.heardAtMs ?? 0) && !node?.hasHeartbeat
    if (isSilent || node?.isOverdue)
      return {
        ...base,
        isPresent: false,
        text: 'Missing',
        remedy: 'Check its power, cable, node id and bit rate.',
      }
    if (!node?.heardAtMs) return { ...base, isPresent: null, text: 'Not heard yet' }
    const { state = null, hasError } = node
    const text = state ? capitalised(state) : 'State not reported'
    const status = { ...base, isPresent: true, state, text }
    if (node.hasToggleFault && base.isGuarded)
      return {
        ...status,
        text: `${text}, and its toggle bit does not alternate`,
        remedy: 'Check that no two nodes have this id.',
      }
    return hasError
      ? { ...status, hasError, text: `${text}, with an error`, remedy: 'Read its error history.' }
      : status
  }

  /**
   * One guarding request starts the watchdog of a node that has a life-time, which would drop its outputs when no
   * second one came. It would also upset the toggle bit that another master expects.
   */
  private mayAsk(nodeId: number): boolean {
    const [node, known] = [this.tracker.nodes.get(nodeId), this.supervisions.get(nodeId)]
    if (!node || !known || Date.now() - node.guardedByOtherAtMs < LONGEST_WAIT_MS) return false
    const isCurrent = known.readAtMs >= node.lastWriteMs((index) => SUPERVISION_INDEXES.includes(index))
    return isCurrent && known.heartbeatMs === 0 && known.guardMs * known.lifeFactor === 0
  }

  /** Asks where that is harmless, and otherwise waits for the node's next report. */
  private nextState(nodeId: number, only?: NmtState): Promise<NmtState | undefined> {
    const { heartbeatMs, guardMs } = this.supervisions.get(nodeId) ?? {}
    const asks = this.mayAsk(nodeId)
    const periodMs = asks ? 0 : heartbeatMs || guardMs || USUAL_GUARD_MS
    const pick = (frame: CanFrame): NmtState | undefined => {
      const report = decodeState(frame)
      const state = report?.state === 'boot-up' ? 'pre-operational' : report?.state
      return report?.nodeId === nodeId && (only ?? state) === state ? state : undefined
    }
    const waitMs = Math.min(LONGEST_WAIT_MS, GUARD_REPLY_MS + 1.5 * periodMs)
    return this.bus.expect(pick, waitMs, asks ? guardRequest(nodeId) : undefined)
  }
}
