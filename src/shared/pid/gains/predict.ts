import { rangeOf } from '../../numbers'
import { type Curve, curveOf } from '../../trend/curve'
import type { Tuning } from '../law/tuning'
import type { ProcessModel } from '../model'
import { type LoopRun, loadIae, loopTimeScale, runClosedLoop, type Scenario } from './closed-loop'
import { noiseGain, type Robustness, robustnessOf } from './robustness'

/** The two disturbances on which old and new gains are compared. */
export interface Trial extends Pick<Scenario, 'output'> {
  setpointStep: number
  loadStep: number
  seconds: number
}

/** How one set of gains would behave on the model. Curves are changes from rest, in counts. */
export interface Prediction extends Robustness {
  tuning: Tuning
  setpoint: Curve
  load: Curve
  /** The output during the setpoint step. */
  output: Curve
  /** As a share of the setpoint step. */
  overshoot: number
  /** Until it stays within 5 % of the step; null if it never does. */
  settlingSeconds: number | null
  /** The worst error after the load step. */
  loadPeak: number
  /** In count-seconds; null if the error never dies out. */
  loadIae: number | null
  /** The output's standard deviation from measurement noise. */
  outputNoise: number
}

const MAX_SAMPLES = 60_000
export const SETTLED_BAND = 0.05

export function predict(model: ProcessModel, tuning: Tuning, trial: Trial, noise: number): Prediction {
  const robustness = robustnessOf(model, tuning)
  // Sluggish gains are followed past the edge of the chart, so that their figures are still true.
  const seconds = Math.max(trial.seconds, 20 * loopTimeScale(model, tuning))
  const common = { seconds, maxSamples: MAX_SAMPLES, output: trial.output }
  const setpoint = runClosedLoop(model, tuning, { ...common, setpointStep: trial.setpointStep })
  const load = runClosedLoop(model, tuning, { ...common, loadStep: trial.loadStep })
  const progress = setpoint.pv.map((value) => value / trial.setpointStep)
  const iae = robustness.stable ? loadIae(model, tuning, MAX_SAMPLES) : Infinity
  return {
    ...robustness,
    tuning,
    setpoint: drawnPart(setpoint, 'pv', trial.seconds),
    load: drawnPart(load, 'pv', trial.seconds),
    output: drawnPart(setpoint, 'output', trial.seconds),
    overshoot: Math.max(0, rangeOf(progress).max - 1),
    settlingSeconds: robustness.stable ? settlingSeconds({ ...setpoint, pv: progress }) : null,
    loadPeak: rangeOf(load.pv.map(Math.abs)).max,
    loadIae: iae === Infinity ? null : iae * Math.abs(trial.loadStep),
    outputNoise: noise * noiseGain(tuning),
  }
}

function settlingSeconds({ pv, periodSeconds }: LoopRun): number | null {
  const lastOutside = pv.findLastIndex((share) => Math.abs(share - 1) > SETTLED_BAND)
  return lastOutside === pv.length - 1 ? null : (lastOutside + 1) * periodSeconds
}

function drawnPart(run: LoopRun, signal: 'pv' | 'output', seconds: number): Curve {
  const { periodSeconds } = run
  const values = run[signal].slice(0, Math.ceil(seconds / periodSeconds) + 1)
  return curveOf(
    values.map((_, sample) => sample * periodSeconds),
    values,
  )
}
