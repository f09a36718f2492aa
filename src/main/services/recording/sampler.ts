import { setTimeout as delay } from 'node:timers/promises'
import { type Problem, toProblem } from '@shared/problem'
import { PERIOD_MS } from '@shared/trend/layout'
import type { Timeline } from '../../system/timeline'

/** Gives a raw value for each of its pens, or why there is none. */
export type ReadPens = () => Promise<(number | Problem)[]>

interface SamplerOptions {
  read: ReadPens
  size: number
  periodSeconds: number
  timeline: Timeline
  /** The period is the one in force, which a hurried simulator stretches. */
  onRead(readings: (number | Problem)[], periodSeconds: number): void
}

/** Reads one link's pens until the returned function is called. Each link has its own, so none waits for another. */
export function startSampling({ read, size, periodSeconds, timeline, onRead }: SamplerOptions): () => void {
  const stop = new AbortController()
  const { signal } = stop
  const run = async (): Promise<void> => {
    const plant = timeline.plantClock
    const nowSeconds = (): number => plant?.seconds() ?? performance.now() / 1000
    for (let dueSeconds = nowSeconds(); !signal.aborted; ) {
      const readings = await read().catch((error) => new Array<Problem>(size).fill(toProblem(error)))
      if (signal.aborted) return
      // However a simulated plant is hurried, it is read no more often than a real one could be.
      const period = Math.max(periodSeconds, ((plant?.speed ?? 1) * PERIOD_MS.min) / 1000)
      onRead(readings, period)
      dueSeconds = nextOnGrid(dueSeconds, nowSeconds(), period)
      const waitSeconds = Math.max(0, dueSeconds - nowSeconds())
      await (plant?.sleep(waitSeconds) ?? delay(1000 * waitSeconds, undefined, { signal }).catch(() => {}))
    }
  }
  void run()
  return () => stop.abort()
}

/** A slow refresh skips the turns that it missed, and the rest keep their times. */
export function nextOnGrid(due: number, now: number, period: number): number {
  return due + period * Math.max(1, Math.round((now - due) / period))
}
