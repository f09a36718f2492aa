import { PID_MODE, PID_WORDS } from '../controllers/twido'
import { clamp, type Range } from '../numbers'

/** `reverse` suits a measurement that rises with the output (heating). The action bit is 1 for `direct`. */
export type Action = 'reverse' | 'direct'

/** The controller's own words: Kp in hundredths, Ti and Td in tenths of a second. */
export interface GainWords {
  kp: number
  ti: number
  td: number
}

/** What the words mean. `kp` is positive and the times are seconds. */
export interface Tuning {
  kp: number
  ti: number
  td: number
  ts: number
  action: Action
}

/** Added to the output when Ti is 0. */
export const POSITIONAL_OFFSET = 5000
/** What the controller uses in place of a Kp word of zero or less. */
const DEFAULT_KP_WORD = 100

/** The gains that a Twido really runs with, given its words and its mode. */
export function tuningOf(words: GainWords, ts: number, action: Action, mode: number = PID_MODE.pid): Tuning {
  return {
    kp: (words.kp > 0 ? words.kp : DEFAULT_KP_WORD) / PID_WORDS.kp.perUnit,
    ti: Math.max(0, words.ti) / PID_WORDS.ti.perUnit,
    td: mode === PID_MODE.pi ? 0 : Math.max(0, words.td) / PID_WORDS.td.perUnit,
    ts,
    action,
  }
}

export function actionFor(processGain: number): Action {
  return processGain > 0 ? 'reverse' : 'direct'
}

/**
 * The Twido's sampled law, u = Kp (e + Ts/Ti Σe + Td/Ts Δe), with the derivative on the error and
 * unfiltered. It is incremental when Ti is not 0, so the output limits also stop wind-up.
 */
export class TwidoPid {
  private lastError = 0
  private lastChange = 0

  constructor(
    private output: number,
    private readonly limits: Range,
  ) {}

  /** One sample in automatic. `error` is setpoint minus measurement. */
  step(error: number, { kp, ti, td, ts, action }: Tuning): number {
    const gain = action === 'reverse' ? kp : -kp
    const change = error - this.lastError
    const wanted =
      ti === 0
        ? POSITIONAL_OFFSET + gain * (error + (td / ts) * change)
        : this.output + gain * (change + (ts / ti) * error + (td / ts) * (change - this.lastChange))
    this.output = clamp(wanted, this.limits.min, this.limits.max)
    this.lastError = error
    this.lastChange = change
    return this.output
  }

  /** One sample in manual: automatic later carries on from this output. */
  follow(output: number, error: number): number {
    this.output = clamp(output, this.limits.min, this.limits.max)
    this.lastError = error
    this.lastChange = 0
    return this.output
  }
}
