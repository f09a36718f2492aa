import type { ProcessModel } from '../model'
import { actionFor, type Tuning } from '../twido-law'
import { type Complex, frequencyResponse, openLoop, squaredSize } from './frequency'

export interface Robustness {
  /** Checked by itself: an unstable loop can have a small `ms`. */
  stable: boolean
  /** The peak of the sensitivity function: one over the loop's nearest approach to -1. */
  ms: number
}

export function robustnessOf(model: ProcessModel, tuning: Tuning): Robustness {
  const loop = openLoop(frequencyResponse(model, tuning.ts), tuning)
  const distances = loop.map(({ re, im }) => Math.hypot(1 + re, im))
  const ms = Math.max(1, 1 / Math.min(...distances))
  const pushesWrongWay = tuning.action !== actionFor(model.gain)
  const runsAway = pushesWrongWay && (tuning.ti > 0 || tuning.kp * Math.abs(model.gain) >= 1)
  return { stable: !runsAway && !encirclesCriticalPoint(loop), ms }
}

/** Nyquist's criterion for a stable process: 1 + L must end at the angle it would have with no loop. */
function encirclesCriticalPoint(loop: Complex[]): boolean {
  let angle = 0
  for (const { re, im } of loop) {
    if (im === 0 && re <= -1) return true
    const turned = Math.atan2(im, 1 + re) - angle
    angle += turned - 2 * Math.PI * Math.round(turned / (2 * Math.PI))
  }
  return Math.abs(angle) > Math.PI / 2
}

/** An open loop computed with Kp = 1, and the peak that its sensitivity functions may reach. */
export interface PeakLimit {
  loop: Complex[]
  peak: number
}

/** The largest Kp, up to `ceiling`, that keeps both Ms and Mt of every loop within its peak. */
export function largestGain(limits: PeakLimit[], ceiling: number): number {
  const forbidden = limits.flatMap(forbiddenGains).sort((a, b) => b.to - a.to)
  let gain = Math.min(ceiling, ...limits.map(({ loop }) => ultimateGain(loop)))
  for (const { from, to } of forbidden) {
    if (to < gain) break
    gain = Math.min(gain, from)
  }
  return gain
}

/** The first gain at which the loop reaches -1. Staying below it also rules out conditional stability. */
function ultimateGain(loop: Complex[]): number {
  let furthest = Math.max(0, -loop[loop.length - 1].re)
  for (let index = 1; index < loop.length; index++) {
    const crossesAxis = loop[index].im * loop[index - 1].im <= 0
    if (crossesAxis) furthest = Math.max(furthest, -loop[index].re)
  }
  return 1 / furthest
}

/** At each frequency, a peak above the limit is a quadratic inequality in Kp: one forbidden interval. */
function forbiddenGains({ loop, peak }: PeakLimit): { from: number; to: number }[] {
  const intervals: { from: number; to: number }[] = []
  const slack = 1 - 1 / peak ** 2
  for (const point of loop) {
    const size = squaredSize(point)
    const discriminant = point.re ** 2 - size * slack
    if (point.re >= 0 || discriminant <= 0) continue
    const from = (-point.re - Math.sqrt(discriminant)) / size
    const to = (-point.re + Math.sqrt(discriminant)) / size
    // The interval for Mt is that for Ms divided by `slack`.
    intervals.push({ from, to }, { from: from / slack, to: to / slack })
  }
  return intervals
}

/** The output's standard deviation for each count of uncorrelated measurement noise. */
export function noiseGain({ kp, ti, td, ts }: Tuning): number {
  return Math.hypot(firstKick({ kp, ti, td, ts }), (kp * td) / ts)
}

/**
 * The largest setpoint step whose derivative kick fits into `headroom` counts of output. Past it the
 * kick is clipped but its end is not, and an incremental PID rebounds the wrong way.
 */
export function largestSmoothStep(tuning: Tuning, headroom: number): number {
  return tuning.td === 0 ? Infinity : headroom / firstKick(tuning)
}

/** How far the output jumps in the first sample after the error jumps by one count. */
export function firstKick({ kp, ti, td, ts }: Omit<Tuning, 'action'>): number {
  return kp * (1 + (ti === 0 ? 0 : ts / ti) + td / ts)
}
