import type { CanFrame } from '@shared/canopen/protocol/frame'

/** Anything on the cable. */
export interface Station {
  hear(frame: CanFrame): void
  step?(): void
}

/** Timers on the bus are this fine, however long the controller's scan is. */
export const STEP_MS = 10

/** The cable. A frame takes no time on it, and is never lost. */
export class SimulatedBus {
  nowMs = 0
  readonly stations = new Set<Station>()
  /** Those whose plug is pulled. They keep their power, and go on running. */
  readonly unplugged = new WeakSet<Station>()
  private readonly waiting: { from: Station; frame: CanFrame }[] = []
  private isDelivering = false

  constructor(public bitRate: number) {}

  /** Unless it is called from `hear`, every reply has been heard by the time it returns. */
  send(from: Station, frame: CanFrame): void {
    if (this.unplugged.has(from)) return
    this.waiting.push({ from, frame })
    if (this.isDelivering) return
    this.isDelivering = true
    for (let next = this.waiting.shift(); next; next = this.waiting.shift()) {
      for (const station of this.stations)
        if (station !== next.from && !this.unplugged.has(station)) station.hear(next.frame)
    }
    this.isDelivering = false
  }

  advanceTo(nowMs: number): void {
    while (this.nowMs <= nowMs) {
      for (const station of this.stations) station.step?.()
      this.nowMs += STEP_MS
    }
  }
}
