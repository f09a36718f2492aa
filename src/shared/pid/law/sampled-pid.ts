import { clamp, type Range } from '../../numbers'
import type { Tuning } from './tuning'

/** What the Twido, the M221 and the TD240 add to their output when Ti is 0. */
export const HALF_SCALE = 5000

/**
 * The sampled law u = Kp (e + Ts/Ti Σe + Td/Ts Δe). Incremental, as a Twido is, the output limits
 * also stop wind-up. Positional, the sum stands still while it would push further into a limit.
 */
export class SampledPid {
  private measurement?: number
  private error = 0
  private slope = 0
  /** The positional form's integral, in counts of output. */
  private sum: number

  /** With Ti at 0 the output is `offset` plus the other terms; with no offset given, the sum stays as it is. */
  constructor(
    private output: number,
    public limits: Range,
    private readonly offset?: number,
  ) {
    this.sum = output
  }

  /** One sample in automatic. */
  step(setpoint: number, pv: number, tuning: Tuning): number {
    const { kp, ti, td, ts, action, filterSeconds = 0 } = tuning
    const gain = action === 'reverse' ? kp : -kp
    const { error: lastError, slope: lastSlope } = this
    const fall = this.measure(setpoint, pv, tuning)
    const change = tuning.derivativeOnMeasurement ? fall : this.error - lastError
    this.slope = (filterSeconds * lastSlope + change) / (filterSeconds + ts)

    const prompt = gain * (this.error + td * this.slope)
    const added = ti === 0 ? 0 : (gain * this.error * ts) / ti
    if (ti === 0) this.sum = this.offset ?? this.sum
    else if (!tuning.isPositional) this.sum = this.output - gain * (lastError + td * lastSlope)
    const wanted = this.sum + added + prompt
    this.output = clamp(wanted, this.limits.min, this.limits.max)
    if ((wanted - this.output) * added <= 0) this.sum += added
    return this.output
  }

  /** One sample in manual: automatic later carries on from this output. */
  follow(output: number, setpoint: number, pv: number, tuning: Tuning): number {
    this.measure(setpoint, pv, tuning)
    this.slope = 0
    this.output = clamp(output, this.limits.min, this.limits.max)
    this.sum = this.output - (tuning.action === 'reverse' ? tuning.kp : -tuning.kp) * this.error
    return this.output
  }

  /** Sets the integral to zero, as a TD240 does in manual while the measurement is outside its band. */
  clearIntegral(): void {
    this.sum = this.offset ?? 0
  }

  /** Takes a reading through the input filter, and gives how far it has fallen. */
  private measure(setpoint: number, pv: number, { ts, inputLagSeconds = 0 }: Tuning): number {
    const last = this.measurement ?? pv
    this.measurement = last + ((pv - last) * ts) / (ts + inputLagSeconds)
    this.error = setpoint - this.measurement
    return last - this.measurement
  }
}
