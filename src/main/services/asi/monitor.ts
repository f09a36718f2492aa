import { isDeepStrictEqual } from 'node:util'
import { COUNTER_MASK } from '@shared/agent/layout'
import type { LiveBus } from '@shared/api/asi'
import type { BusReading } from '@shared/asi/commands'
import { Timeline } from '@shared/asi/timeline'
import { type Problem, toProblem } from '@shared/problem'
import type { Clock } from '../../system/clock'
import type { AsiBus, Sweep } from './bus'

/** It leaves the master to the program's own commands for a while, and the line to other screens. */
const PAUSE_SECONDS = 0.05
const RETRY_SECONDS = 0.5
/** With nobody asking for this long, the sweeps stop. */
const LEASE_MS = 3000
/** A reading that no sweep has confirmed for this long is not shown. A sweep takes 26 scans. */
const STALE_MS = 10_000
/** A bus that never holds still for two sweeps is shown as the last one saw it. */
const MAX_UNSETTLED = 3
/** More than this at once is an agent that began counting again. */
const MAX_FALLS = COUNTER_MASK / 2

/** Sweeps one bus for as long as it is watched, and keeps its timeline. */
export class AsiMonitor {
  /** Whether it goes on with nobody asking. */
  isKept = false
  private timeline = new Timeline(Date.now())
  private shown?: { reading: BusReading; atMs: number }
  private last?: Sweep
  private sweeps = 0
  private unsettled = 0
  private problem: Problem | null = null
  private askedMs = 0
  private isRunning = false

  constructor(
    private readonly bus: AsiBus,
    private readonly clock: Clock,
    private readonly isOpen: () => boolean,
  ) {}

  /** Asking keeps it running. */
  look(): LiveBus {
    this.askedMs = performance.now()
    if (!this.isRunning) void this.run()
    const { shown, problem, sweeps, isKept } = this
    const reading = shown && this.askedMs - shown.atMs < STALE_MS ? shown.reading : null
    return { reading, problem, sweeps, isKept, timeline: this.timeline.stateAt(Date.now()) }
  }

  clearTimeline(): void {
    this.timeline = new Timeline(Date.now())
  }

  private async run(): Promise<void> {
    this.isRunning = true
    while (this.isOpen() && (this.isKept || performance.now() - this.askedMs < LEASE_MS)) {
      try {
        this.take(await this.bus.sweep())
      } catch (error) {
        this.interrupt(toProblem(error))
      }
      await this.clock.sleep((this.problem ? RETRY_SECONDS : PAUSE_SECONDS) * (this.clock.speed ?? 1))
    }
    this.interrupt(null)
    this.isRunning = false
  }

  /** The timeline gets every sweep. The grid gets one only when the next agrees, as `AsiBus.read` explains. */
  private take(sweep: Sweep): void {
    const { reading, drops } = sweep
    const falls = (drops - (this.last?.drops ?? drops)) & COUNTER_MASK
    this.timeline.add(Date.now(), reading, falls < MAX_FALLS ? falls : 0)
    const isSettled = isDeepStrictEqual(reading, this.last?.reading)
    this.unsettled = isSettled ? 0 : this.unsettled + 1
    if (isSettled || this.unsettled > MAX_UNSETTLED) this.shown = { reading, atMs: performance.now() }
    this.last = sweep
    this.sweeps++
    this.problem = null
  }

  private interrupt(problem: Problem | null): void {
    this.timeline.interrupt()
    this.shown = undefined
    this.last = undefined
    this.unsettled = 0
    this.problem = problem
  }
}
