import type { Range } from '../../numbers'
import { type ProcessModel, totalLag } from '../model'
import { POSITIONAL_OFFSET, type Tuning, TwidoPid } from '../twido-law'
import { runProcess, sampleProcess } from './sampled-process'

export interface Scenario {
  /** A change of setpoint at time 0, in measurement counts. */
  setpointStep?: number
  /** A change added to the process input at time 0, in output counts. */
  loadStep?: number
  seconds: number
  /** Past this many samples, the run uses a longer period with the same total delay. */
  maxSamples: number
  /** Where the output rests, and its limits. Left out, the loop is linear. */
  output?: Range & { rest: number }
}

export interface LoopRun {
  periodSeconds: number
  /** The measurement's change from rest, once a period from time 0. */
  pv: Float64Array
}

const UNLIMITED = { min: -Infinity, max: Infinity, rest: 0 }

/** Runs the Twido's law against a model, from rest. */
export function runClosedLoop(model: ProcessModel, tuning: Tuning, scenario: Scenario): LoopRun {
  const { setpointStep = 0, loadStep = 0, output = UNLIMITED } = scenario
  const periodSeconds = Math.max(tuning.ts, scenario.seconds / scenario.maxSamples)
  // Holding the output delays it by half a period, which a longer period must not add to.
  const theta = Math.max(0, model.theta - (periodSeconds - tuning.ts) / 2)
  const advance = runProcess(sampleProcess({ ...model, theta }, periodSeconds))
  const sampled = { ...tuning, ts: periodSeconds }
  const rest = tuning.ti === 0 ? POSITIONAL_OFFSET : output.rest
  const pid = new TwidoPid(rest, output)

  const pv = new Float64Array(Math.ceil(scenario.seconds / periodSeconds) + 1)
  for (let sample = 1; sample < pv.length; sample++) {
    pv[sample] = advance(pid.step(setpointStep - pv[sample - 1], sampled) - rest + loadStep)
  }
  return { periodSeconds, pv }
}

/** A rough time for one swing of the closed loop, to size simulations and time-outs by. */
export function loopTimeScale(model: ProcessModel, { kp, ti, td, ts }: Tuning): number {
  const loopGain = kp * Math.abs(model.gain)
  const lag = totalLag(model)
  const swing = ti === 0 ? lag / (1 + loopGain) : Math.sqrt((ti * lag) / loopGain)
  return ti + td + model.theta + ts + swing
}

/** The integral of the absolute error after a load step of one count at the process input. */
export function loadIae(model: ProcessModel, tuning: Tuning, maxSamples: number): number {
  if (tuning.ti === 0) return Infinity
  const seconds = 8 * loopTimeScale(model, tuning)
  const { pv, periodSeconds } = runClosedLoop(model, tuning, { loadStep: 1, seconds, maxSamples })
  let absolute = 0
  let signed = 0
  for (const error of pv) {
    absolute += Math.abs(error) * periodSeconds
    signed += error * periodSeconds
  }
  // The signed integral must end at Ti / Kp, so what is missing from it is the tail beyond the run.
  const tail = Math.abs(tuning.ti / tuning.kp - Math.sign(model.gain) * signed)
  return absolute + tail || Infinity
}
