import { clamp, mean, variance } from '../../numbers'
import { smallestStep } from '../fit/uncertainty'

export interface Baseline {
  /** The standard deviation about a straight line. */
  noise: number
  /** Where that line ends. */
  level: number
  steady: boolean
}

/** A drifting baseline is watched this many times longer. The fit allows for what drift is left. */
export const BASELINE_EXTENSION = 5

export function shortestBaselineSeconds(tsSeconds: number): number {
  return clamp(20 * tsSeconds, 3, 120)
}

export function judgeBaseline(times: number[], pv: number[]): Baseline {
  const midTime = mean(times)
  const level = mean(pv)
  const slope = mean(pv.map((value, row) => (value - level) * (times[row] - midTime))) / variance(times) || 0
  const noise = Math.sqrt(variance(pv.map((value, row) => value - slope * times[row])))
  const drift = Math.abs(slope) * (times[times.length - 1] - times[0])
  return {
    noise,
    level: level + slope * (times[times.length - 1] - midTime),
    steady: drift <= Math.max(2 * noise, Math.min(2, smallestStep(pv))),
  }
}
