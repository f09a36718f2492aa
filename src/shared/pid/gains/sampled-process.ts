import { lagModes, type ProcessModel } from '../model'

/** One lag over one period: x' = decay·x + recent·u[k-d] + earlier·u[k-d-1]. */
interface SampledMode {
  decay: number
  recent: number
  earlier: number
}

/** The process as the controller meets it: output held for a period, measurement sampled. Exact. */
export interface SampledProcess {
  periodSeconds: number
  /** Whole periods of dead time; the fraction is in each mode's two weights. */
  delaySamples: number
  modes: SampledMode[]
}

export function sampleProcess(model: ProcessModel, periodSeconds: number): SampledProcess {
  const delaySamples = Math.floor(model.theta / periodSeconds)
  const actingSeconds = periodSeconds * (delaySamples + 1) - model.theta
  const modes = lagModes(model).map(({ tau, weight }) => {
    const whole = -Math.expm1(-periodSeconds / tau)
    const recent = -Math.expm1(-actingSeconds / tau)
    const gain = model.gain * weight
    return { decay: 1 - whole, recent: gain * recent, earlier: gain * (whole - recent) }
  })
  return { periodSeconds, delaySamples, modes }
}

/** Returns a function that holds an input for one period and gives the next measurement, from rest. */
export function runProcess({ delaySamples, modes }: SampledProcess): (input: number) => number {
  const inputs = new Float64Array(delaySamples + 2)
  const states = new Float64Array(modes.length)
  let head = 0
  return (input) => {
    inputs[head] = input
    head = (head + 1) % inputs.length
    const earlierInput = inputs[head]
    const recentInput = inputs[(head + 1) % inputs.length]
    let measurement = 0
    for (let index = 0; index < modes.length; index++) {
      const { decay, recent, earlier } = modes[index]
      states[index] = decay * states[index] + recent * recentInput + earlier * earlierInput
      measurement += states[index]
    }
    return measurement
  }
}
