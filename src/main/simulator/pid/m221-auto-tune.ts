import { PID_ERROR } from '@shared/controllers/pid-states'
import { PID_SCALE } from '@shared/controllers/twido'
import { spanOf } from '@shared/numbers'
import { autoTuneBand } from '@shared/pid/experiment/auto-tune-plan'
import { actionFor } from '@shared/pid/law/tuning'
import { countsOf, type LoopValues } from '@shared/pid/loop-values'
import type { Loop } from '@shared/project/loop'
import { type AutoTune, type AutoTuneStep, failed, finished } from './auto-tune'

/** The phase that each half swing belongs to. The first is at the high output. */
const PHASES = [1, 2, 2, 3, 4] as const
/**
 * The manual gives the phases and the errors, and says that the corrector scales Kp. It gives none of these
 * figures, nor the formula for the gains, for which its own closed-loop table stands in.
 */
const SPEEDS: Partial<Record<number, number>> = { 1: 1, 2: 0.75, 3: 0.5 }
const LEAST_SAMPLES_PER_SWING = 8
const PATIENCE_SECONDS = 2 * 2700

/** A relay between the output's limits, about the setpoint. */
export class M221AutoTune implements AutoTune {
  private half = 0
  /** 1 if the measurement rises with the output. */
  private direction = 1
  private startPv?: number
  private samplesInHalf = 0
  /** Of the last two halves, which are one whole swing. */
  private swing: number[] = []

  constructor(
    private readonly loop: Loop,
    readonly startOutput: number,
  ) {}

  sample(values: LoopValues): AutoTuneStep {
    const { pv, setpoint, outputLimits, tsSeconds } = values
    const band = autoTuneBand(this.loop, values)
    if (pv >= (countsOf(this.loop, values, 'atRangeMax') ?? PID_SCALE.max))
      return failed(PID_ERROR.limitReached)
    if (++this.samplesInHalf * tsSeconds > PATIENCE_SECONDS) return failed(PID_ERROR.oversampled)
    this.startPv ??= pv
    if (this.half === 0 && pv < Math.min(this.startPv, setpoint) - band) this.direction = -1
    if (this.half >= 3) this.swing.push(pv)

    const heading = this.half % 2 === 0 ? this.direction : -this.direction
    if (heading * (pv - setpoint) >= band) {
      this.half++
      this.samplesInHalf = 0
    }
    if (this.half === PHASES.length) return this.result(values)
    return {
      kind: 'running',
      phase: PHASES[this.half],
      output: this.half % 2 ? outputLimits.min : outputLimits.max,
    }
  }

  private result({ outputLimits, tsSeconds }: LoopValues): AutoTuneStep {
    if (this.swing.length < LEAST_SAMPLES_PER_SWING) return failed(PID_ERROR.negativeLag)
    const height = spanOf(this.swing)
    const criticalGain = (4 * (outputLimits.max - outputLimits.min)) / (Math.PI * height)
    const period = this.swing.length * tsSeconds
    const kp = (criticalGain / 1.7) * (SPEEDS[this.loop.constants?.atSpeed ?? 2] ?? 1)
    return finished({ kp, ti: period / 2, td: period / 8 }, actionFor(this.direction), tsSeconds)
  }
}
