import { decodeState, ERROR_CONTROL, guardedNode } from '@shared/canopen/protocol/error-control'
import type { CanFrame } from '@shared/canopen/protocol/frame'
import type { ObjectMemory } from './object-memory'

const GUARDING = 0

/** A node's heartbeat, its guarding replies, and its watch on whoever should be watching it. */
export class NodeSupervision {
  private toggle = false
  private beatAtMs = 0
  /** By sub-index of 1016h, or `GUARDING`. A watch starts with the first sign of life, not before. */
  private readonly deadlines = new Map<number, number>()

  constructor(
    private readonly memory: ObjectMemory,
    private readonly report: (toggle: boolean) => void,
  ) {}

  restart(nowMs: number): void {
    this.toggle = false
    this.beatAtMs = nowMs
    this.deadlines.clear()
  }

  /** Gives whether this was a sign of life from what it watches. */
  hear(frame: CanFrame, nowMs: number): boolean {
    const { memory } = this
    if (guardedNode(frame) === memory.dictionary.nodeId && !memory.unsigned(ERROR_CONTROL.producerTime)) {
      this.report(this.toggle)
      this.toggle = !this.toggle
      return this.renew(GUARDING, nowMs)
    }
    const producer = decodeState(frame)
    if (!producer || producer.state === 'boot-up') return false
    for (let subIndex = 1; memory.dictionary.find(ERROR_CONTROL.consumerTimes, subIndex); subIndex++) {
      const watched = (memory.unsigned(ERROR_CONTROL.consumerTimes, subIndex) ?? 0) >>> 16
      if (watched === producer.nodeId) return this.renew(subIndex, nowMs)
    }
    return false
  }

  /** Gives whether a watch has just run out. */
  step(nowMs: number): boolean {
    const periodMs = this.memory.unsigned(ERROR_CONTROL.producerTime)
    if (periodMs && nowMs - this.beatAtMs >= periodMs) {
      this.beatAtMs = nowMs
      this.report(false)
    }
    for (const [watch, deadline] of this.deadlines)
      if (nowMs > deadline && this.deadlines.delete(watch) && this.lifeTimeMs(watch) > 0) return true
    return false
  }

  private renew(watch: number, nowMs: number): boolean {
    const lifeTimeMs = this.lifeTimeMs(watch)
    if (lifeTimeMs > 0) this.deadlines.set(watch, nowMs + lifeTimeMs)
    return lifeTimeMs > 0
  }

  private lifeTimeMs(watch: number): number {
    const read = (index: number, subIndex = 0): number => this.memory.unsigned(index, subIndex) ?? 0
    if (watch !== GUARDING) return read(ERROR_CONTROL.consumerTimes, watch) & 0xffff
    return read(ERROR_CONTROL.guardTime) * read(ERROR_CONTROL.lifeTimeFactor)
  }
}
