/** The plant's time. Line time-outs do not use it: a wire is as slow at any simulated speed. */
export interface Clock {
  /** Times real time, where it is not 1. */
  readonly speed?: number
  seconds(): number
  sleep(seconds: number): Promise<void>
  /** Stands still until `work` ends. Real time cannot. */
  waitFor?(work: Promise<unknown>): void
}

export const systemClock: Clock = {
  seconds: () => performance.now() / 1000,
  sleep: (seconds) => new Promise((resolve) => setTimeout(resolve, Math.max(0, seconds * 1000))),
}

/** A clock that has fallen further behind than this slips, rather than race to catch up. */
const MAX_BACKLOG_MS = 20

/**
 * Simulated time that moves only from one sleeper's wake-up to the next, paced at `speed` times real
 * time. A busy laptop slows it down, but cannot put jitter into a measurement.
 */
export class PacedClock implements Clock {
  private now = 0
  /** The real time at which `now` was due. */
  private paceMs = performance.now()
  private readonly sleepers: { wakeAt: number; wake: () => void }[] = []
  private cancelTimer = (): void => {}
  private holds = 0

  constructor(public speed: number) {}

  seconds(): number {
    return this.now
  }

  sleep(seconds: number): Promise<void> {
    return new Promise((wake) => {
      this.sleepers.push({ wakeAt: this.now + Math.max(0, seconds), wake })
      this.sleepers.sort((a, b) => a.wakeAt - b.wakeAt)
      this.schedule()
    })
  }

  setSpeed(speed: number): void {
    this.speed = speed
    this.schedule()
  }

  waitFor(work: Promise<unknown>): void {
    this.holds++
    this.cancelTimer()
    void work.finally(() => {
      this.holds--
      this.paceMs = performance.now()
      this.schedule()
    })
  }

  private schedule(): void {
    this.cancelTimer()
    const [next] = this.sleepers
    if (!next || this.holds > 0) return
    const dueMs = this.paceMs + ((next.wakeAt - this.now) * 1000) / this.speed
    const wakeNext = (): void => {
      this.sleepers.shift()
      this.now = next.wakeAt
      this.paceMs = Math.max(dueMs, performance.now() - MAX_BACKLOG_MS)
      next.wake()
      this.schedule()
    }
    const waitMs = dueMs - performance.now()
    if (waitMs > 0) {
      const timer = setTimeout(wakeNext, waitMs)
      this.cancelTimer = () => clearTimeout(timer)
    } else {
      const immediate = setImmediate(wakeNext)
      this.cancelTimer = () => clearImmediate(immediate)
    }
  }
}
