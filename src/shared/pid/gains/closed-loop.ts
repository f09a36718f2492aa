import { PID_SCALE } from '../../controllers/twido'
import { clamp, type Range, rangeOf } from '../../numbers'
import { SampledPid } from '../law/sampled-pid'
import type { Tuning } from '../law/tuning'
import { type ProcessModel, staticGain, totalLag } from '../model'
import { withPwmDelay } from './frequency'
import { runProcess, sampleProcess } from './sampled-process'

export interface Scenario {
  /** A change of setpoint at time 0, in measurement counts. */
  setpointStep?: number
  /** A change added to the process input at time 0, in output counts. */
  loadStep?: number
  seconds: number
  /** Past this many samples, the run uses a longer period with the same total delay. */
  maxSamples: number
  /** Where the output rests, and its limits. Left out, the loop is linear, and pulses count as their average. */
  output?: Range & { rest: number }
}

export interface LoopRun {
  periodSeconds: number
  /** The measurement's change from rest, once a period from time 0. */
  pv: Float64Array
  /** The output's. */
  output: Float64Array
}

const UNLIMITED = { min: -Infinity, max: Infinity, rest: 0 }
const STEPS_PER_PULSE = 8

/** Runs a controller's law against a model, from rest. */
export function runClosedLoop(model: ProcessModel, tuning: Tuning, scenario: Scenario): LoopRun {
  const { setpointStep = 0, loadStep = 0, output: limits = UNLIMITED } = scenario
  const { rest } = limits
  const { periodSeconds, stepsPerSample, pulses } = pacingOf(tuning, scenario)
  const sampled = { ...tuning, ts: periodSeconds * stepsPerSample }
  // Holding the output delays it by half a period, which a longer period must not add to.
  const delay = (pulses ? model : withPwmDelay(model, tuning)).theta - (sampled.ts - tuning.ts) / 2
  const advance = runProcess(sampleProcess({ ...model, theta: Math.max(0, delay) }, periodSeconds))
  const pid = new SampledPid(rest, limits)
  pid.follow(rest, 0, 0, sampled)

  const pv = new Float64Array(Math.ceil(scenario.seconds / periodSeconds) + 1)
  const output = new Float64Array(pv.length)
  let asked = rest
  for (let step = 1; step < pv.length; step++) {
    if ((step - 1) % stepsPerSample === 0) asked = pid.step(setpointStep, pv[step - 1], sampled)
    output[step] = asked - rest
    pv[step] = advance((pulses ? pulses(asked) : asked) - rest + loadStep)
  }
  return { periodSeconds, pv, output }
}

interface Pacing {
  periodSeconds: number
  stepsPerSample: number
  /** Gives what the process gets in the next step. */
  pulses?: (asked: number) => number
}

function pacingOf({ ts, pwmSeconds = 0 }: Tuning, { seconds, maxSamples, output }: Scenario): Pacing {
  const stepsPerSample = Math.ceil((STEPS_PER_PULSE * ts) / pwmSeconds)
  const periodSeconds = ts / stepsPerSample
  if (!output || pwmSeconds === 0 || seconds / periodSeconds > maxSamples)
    return { periodSeconds: Math.max(ts, seconds / maxSamples), stepsPerSample: 1 }

  const stepsPerPulse = Math.round(pwmSeconds / periodSeconds)
  let [step, onSteps] = [0, 0]
  const pulses = (asked: number): number => {
    const place = step++ % stepsPerPulse
    if (place === 0) onSteps = (stepsPerPulse * asked) / PID_SCALE.max
    return PID_SCALE.max * clamp(onSteps - place, 0, 1)
  }
  return { periodSeconds, stepsPerSample, pulses }
}

/** A rough time for one swing of the closed loop, to size simulations and time-outs by. */
export function loopTimeScale(model: ProcessModel, tuning: Tuning): number {
  const { kp, ti, td, ts, inputLagSeconds = 0, pwmSeconds = 0 } = tuning
  const loopGain = kp * Math.abs(staticGain(model))
  const lag = totalLag(model)
  const swing = ti === 0 ? lag / (1 + loopGain) : Math.sqrt((ti * lag) / loopGain)
  return ti + td + model.theta + (model.zero ?? 0) + ts + inputLagSeconds + pwmSeconds + swing
}

/** The integral of the absolute error after a load step of one count at the process input. */
export function loadIae(model: ProcessModel, tuning: Tuning, maxSamples: number): number {
  if (tuning.ti === 0) return Infinity
  const seconds = 8 * loopTimeScale(model, tuning)
  const run = runClosedLoop(model, tuning, { loadStep: 1, seconds, maxSamples })
  return absoluteArea(run, 0, (Math.sign(model.gain) * tuning.ti) / tuning.kp)
}

/** The same after a setpoint step of one count, with the overshoot as a share of the step. */
export function setpointCost(
  model: ProcessModel,
  tuning: Tuning,
  maxSamples: number,
): { iae: number; overshoot: number } {
  // A long Ti only leaves a slow tail, which need not be run through, and would coarsen the steps.
  const quick = loopTimeScale(model, { ...tuning, ti: 0 })
  const seconds = Math.min(8 * loopTimeScale(model, tuning), 30 * quick)
  const run = runClosedLoop(model, tuning, { setpointStep: 1, seconds, maxSamples })
  const loopGain = tuning.kp * Math.abs(staticGain(model))
  const overshoot = Math.max(0, rangeOf(run.pv).max - 1)
  if (tuning.ti === 0) return { iae: 1 / loopGain, overshoot }
  return { iae: absoluteArea(run, 1, -tuning.ti / loopGain), overshoot }
}

/** Integral action fixes the signed area, so what is missing from it is the tail beyond the run. */
function absoluteArea({ pv, periodSeconds }: LoopRun, target: number, signedArea: number): number {
  let absolute = 0
  let signed = 0
  for (let step = 0; step < pv.length; step++) {
    absolute += Math.abs(pv[step] - target)
    signed += pv[step] - target
  }
  return absolute * periodSeconds + Math.abs(signedArea - signed * periodSeconds) || Infinity
}
