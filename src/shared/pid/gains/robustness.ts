import { type Complex, sizeOf, squaredSize } from '../complex'
import { actionFor, type Tuning } from '../law/tuning'
import { type ProcessModel, staticGain } from '../model'
import { frequencyResponse, openLoop } from './frequency'

export interface Robustness {
  /** Checked by itself: an unstable loop can have a small `ms`. */
  stable: boolean
  /** The peak of the sensitivity function: one over the loop's nearest approach to -1. */
  ms: number
  /** How many times the process's gain may grow; null if without end, or if the loop is unstable. */
  gainMargin: number | null
  /** In degrees; null if the loop's gain never passes 1, or if it is unstable. */
  phaseMargin: number | null
}

export function robustnessOf(model: ProcessModel, tuning: Tuning): Robustness {
  const loop = openLoop(frequencyResponse(model, tuning), tuning)
  const distances = loop.map(({ re, im }) => Math.hypot(1 + re, im))
  const ms = Math.max(1, 1 / Math.min(...distances))
  const pushesWrongWay = tuning.action !== actionFor(model.gain)
  const runsAway = pushesWrongWay && (tuning.ti > 0 || tuning.kp * Math.abs(staticGain(model)) >= 1)
  const stable = !runsAway && !encirclesCriticalPoint(loop)
  const margin = (value: number): number | null => (stable && Number.isFinite(value) ? value : null)
  const inside = axisCrossings(loop).filter((distance) => distance < 1)
  return {
    stable,
    ms,
    gainMargin: margin(1 / Math.max(0, ...inside)),
    phaseMargin: margin(phaseMarginOf(loop)),
  }
}

function phaseMarginOf(loop: Complex[]): number {
  const margins = loop.slice(1).flatMap((point, index) => {
    const [from, to] = [sizeOf(loop[index]), sizeOf(point)]
    if ((from - 1) * (to - 1) > 0 || from === to) return []
    const { re, im } = between(loop[index], point, (from - 1) / (from - to))
    return [180 - (180 * Math.abs(Math.atan2(im, re))) / Math.PI]
  })
  return Math.min(...margins)
}

/** How far left of the origin the loop meets the real axis, each time that it does. */
function axisCrossings(loop: Complex[]): number[] {
  const distances = [-loop[loop.length - 1].re]
  for (let index = 1; index < loop.length; index++) {
    const from = loop[index - 1]
    const to = loop[index]
    if (from.im * to.im <= 0) distances.push(-between(from, to, from.im / (from.im - to.im) || 0).re)
  }
  return distances
}

function between(from: Complex, to: Complex, share: number): Complex {
  return { re: from.re + share * (to.re - from.re), im: from.im + share * (to.im - from.im) }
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

interface Interval {
  from: number
  to: number
}

/** The largest Kp, up to `ceiling`, that keeps both Ms and Mt of every loop within its peak. */
export function largestGain(limits: PeakLimit[], ceiling: number): number {
  let gain = Math.min(ceiling, ...limits.map(({ loop }) => ultimateGain(loop)))
  const forbidden: Interval[] = []
  for (const limit of limits) addForbiddenGains(forbidden, limit, gain)
  forbidden.sort((a, b) => b.to - a.to)
  for (const { from, to } of forbidden) {
    if (to < gain) break
    gain = Math.min(gain, from)
  }
  return gain
}

/** The first gain at which the loop reaches -1. Staying below it also rules out conditional stability. */
export function ultimateGain(loop: Complex[]): number {
  return 1 / Math.max(0, ...axisCrossings(loop))
}

/** At each frequency, a peak above the limit is a quadratic inequality in Kp: one forbidden interval. */
function addForbiddenGains(intervals: Interval[], { loop, peak }: PeakLimit, ceiling: number): void {
  const slack = 1 - 1 / peak ** 2
  for (const point of loop) {
    const size = squaredSize(point)
    const discriminant = point.re * point.re - size * slack
    if (point.re >= 0 || discriminant <= 0) continue
    const from = (-point.re - Math.sqrt(discriminant)) / size
    const to = (-point.re + Math.sqrt(discriminant)) / size
    if (from < ceiling) intervals.push({ from, to })
    // The interval for Mt is that for Ms divided by `slack`.
    if (from / slack < ceiling) intervals.push({ from: from / slack, to: to / slack })
  }
}

/** The output's standard deviation for each count of uncorrelated measurement noise. */
export function noiseGain({ kp, ti, td, ts, filterSeconds = 0, inputLagSeconds = 0 }: Tuning): number {
  const prompt = 1 + (ti === 0 ? 0 : ts / ti)
  const derivative = td / (ts + filterSeconds)
  const memory = filterSeconds / (ts + filterSeconds)
  // The input filter's share of each new reading gives the variance of its output, and of that output's change.
  const share = ts / (ts + inputLagSeconds)
  const [level, change] = [share / (2 - share), (2 * share ** 2) / (2 - share)]
  return kp * Math.sqrt(prompt ** 2 * level + change * derivative * (prompt + derivative / (1 + memory)))
}

/**
 * The largest setpoint step whose derivative kick fits into `headroom` counts of output. Past it the
 * kick is clipped but its end is not, and an incremental PID rebounds the wrong way.
 */
export function largestSmoothStep(tuning: Tuning, headroom: number): number {
  return tuning.td === 0 || tuning.isPositional ? Infinity : headroom / firstKick(tuning)
}

/** How far the output jumps in the first sample after the setpoint jumps by one count. */
export function firstKick({ kp, ti, td, ts, filterSeconds = 0, derivativeOnMeasurement }: Tuning): number {
  return kp * (1 + (ti === 0 ? 0 : ts / ti) + (derivativeOnMeasurement ? 0 : td / (ts + filterSeconds)))
}
