import { PID_ERROR } from '@shared/controllers/pid-states'
import { PID_SCALE } from '@shared/controllers/twido'
import { actionFor } from '@shared/pid/law/tuning'
import { countsOf, type LoopValues } from '@shared/pid/loop-values'
import type { Loop } from '@shared/project/loop'
import { type AutoTune, type AutoTuneStep, failed, finished } from './auto-tune'

/**
 * The guide gives the phases, the errors and the bounds on lag over delay. It gives none of these figures,
 * nor the formula for the gains, for which its own open-loop table stands in.
 */
const LEAST_SAMPLES = 25
const LEAST_RESPONSE_COUNTS = 10
/** Settled: the last fifth of a phase differs from the fifth before by this share of the response. About three lags. */
const SETTLED_SHARE = 0.05
const STEADY_COUNTS = 2
const STEPS_AGREE = 0.3
/** Samples to a lag: ten times off the guide's ideal of 75, either way. */
const SAMPLES_PER_LAG = { min: 7.5, max: 750 }
/** The guide's longest process. */
const PATIENCE_SECONDS = 2700

/** Steady state, a step, a relaxation and the same step again. */
export class TwidoAutoTune implements AutoTune {
  private phase: 1 | 2 | 3 | 4 = 1
  /** Running totals of this phase's measurements, so that any stretch's mean is one subtraction. */
  private totals = [0]
  private startLevel = 0
  private firstChange = 0

  constructor(
    private readonly loop: Loop,
    readonly startOutput: number,
  ) {}

  sample(values: LoopValues): AutoTuneStep {
    const limit = countsOf(this.loop, values, 'atLimit') ?? 0
    const stepped = countsOf(this.loop, values, 'atStep') ?? 0
    if (limit < PID_SCALE.min || limit > PID_SCALE.max)
      return failed(values.conversion ? PID_ERROR.limitOutsideConversion : PID_ERROR.limitOutsideScale)
    if (values.pv >= limit) return failed(PID_ERROR.limitReached)
    if (stepped <= this.startOutput) return failed(PID_ERROR.oversampled)

    this.totals.push(this.totals[this.totals.length - 1] + values.pv)
    const ending = this.endOfPhase(stepped - this.startOutput, values.tsSeconds)
    return (
      ending ?? { kind: 'running', phase: this.phase, output: this.phase % 2 ? this.startOutput : stepped }
    )
  }

  /** Goes on to the next phase if this one has settled, and gives a result only when there is no next. */
  private endOfPhase(step: number, tsSeconds: number): AutoTuneStep | undefined {
    const samples = this.totals.length - 1
    if (samples < LEAST_SAMPLES) return undefined
    const fifth = Math.floor(samples / 5)
    const level = this.meanOf(samples - fifth, samples)
    const drift = Math.abs(level - this.meanOf(samples - 2 * fifth, samples - fifth))
    const change = level - this.startLevel
    if (this.phase > 1 && Math.abs(change) < LEAST_RESPONSE_COUNTS)
      return samples * tsSeconds > PATIENCE_SECONDS ? failed(PID_ERROR.oversampled) : undefined
    if (drift > (this.phase === 1 ? STEADY_COUNTS : SETTLED_SHARE * Math.abs(change))) return undefined
    if (this.phase === 4) return this.result(change, step, tsSeconds)

    if (this.phase === 2) this.firstChange = change
    this.phase = (this.phase + 1) as 2 | 3 | 4
    this.startLevel = level
    this.totals = [0]
    return undefined
  }

  /** By the times to 28 % and 63 % of the second step. */
  private result(change: number, step: number, tsSeconds: number): AutoTuneStep {
    if (change * this.firstChange < 0) return failed(PID_ERROR.action)
    if (Math.abs(change / this.firstChange - 1) > STEPS_AGREE) return failed(PID_ERROR.noConvergence)
    const timeTo = (share: number): number => {
      let below = 0
      for (let at = 1; at < this.totals.length; at++)
        below += Number((this.meanOf(at - 1, at) - this.startLevel) / change < share)
      return (below + 0.5) * tsSeconds
    }
    const lag = 1.5 * (timeTo(0.632) - timeTo(0.283))
    const delay = timeTo(0.632) - lag
    if (lag < SAMPLES_PER_LAG.min * tsSeconds) return failed(PID_ERROR.negativeLag)
    if (lag > SAMPLES_PER_LAG.max * tsSeconds) return failed(PID_ERROR.oversampled)
    if (delay < 0) return failed(PID_ERROR.negativeDelay)
    if (lag > 20 * delay) return failed(PID_ERROR.lagTooLong)
    if (lag < 2 * delay) return failed(PID_ERROR.lagTooShort)
    const kp = (1.2 * lag * step) / (Math.abs(change) * delay)
    return finished({ kp, ti: 2 * delay, td: delay / 2 }, actionFor(change), tsSeconds)
  }

  private meanOf(from: number, to: number): number {
    return (this.totals[to] - this.totals[from]) / (to - from)
  }
}
