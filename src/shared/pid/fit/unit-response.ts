import type { Numbers } from '../../numbers'
import { approach, type Complex, real, scaled } from '../complex'
import { type Dynamics, type Mode, modesOf } from '../model'
import type { OutputMoves } from './step-log'

/** Gaps between rows that differ by less than this share differ only by the rounding of their times. */
const SAME_GAP = 1e-10

/** The exact response of unit-gain `dynamics` to the staircase, at any spacing and any dead time. */
export function unitResponse(times: Numbers, moves: OutputMoves, dynamics: Dynamics): Float64Array {
  const response = new Float64Array(times.length)
  const rows = times instanceof Float64Array ? times : new Float64Array(times)
  for (const mode of modesOf(dynamics)) {
    // A swing's two modes mirror each other, so one is worked out and counted twice.
    if (mode.rate.im >= 0) addMode(response, rows, moves, dynamics.theta, mode)
  }
  return response
}

/** Goes from row to row, so that evenly spaced rows share one exponential. A fit spends most of its time here. */
function addMode(
  response: Float64Array,
  times: Float64Array,
  moves: OutputMoves,
  theta: number,
  mode: Mode,
): void {
  const follower = new Follower(mode)
  let level = 0
  let reached = moves.times[0]
  let next = 0
  for (let row = 0; row < times.length; row++) {
    const time = times[row] - theta
    for (; next < moves.times.length && moves.times[next] <= time; next++) {
      follower.hold(level, moves.times[next] - reached)
      level = moves.levels[next]
      reached = moves.times[next]
    }
    if (next === 0) continue
    follower.hold(level, time - reached)
    reached = time
    response[row] += follower.value
  }
}

/** One mode's state, which is complex for a swing. */
class Follower {
  private re = 0
  private im = 0
  private gapSeconds = 0
  /** The share of the way to its input that the state goes in `gapSeconds`. */
  private share: Complex = real(0)
  private readonly rate: Complex
  private readonly weight: Complex

  constructor({ rate, weight }: Mode) {
    this.rate = rate
    this.weight = scaled(weight, rate.im === 0 ? 1 : 2)
  }

  get value(): number {
    return this.weight.re * this.re - this.weight.im * this.im
  }

  hold(level: number, seconds: number): void {
    if (Math.abs(seconds - this.gapSeconds) > SAME_GAP * seconds) this.setGap(seconds)
    const { share, re, im } = this
    this.re = re + (level - re) * share.re + im * share.im
    this.im = im + (level - re) * share.im - im * share.re
  }

  private setGap(seconds: number): void {
    const { rate } = this
    this.gapSeconds = seconds
    if (rate.im === 0) this.share.re = -Math.expm1(-seconds * rate.re)
    else this.share = approach(scaled(rate, seconds))
  }
}
