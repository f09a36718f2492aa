import { approach, type Complex, multiply, scaled, subtract } from '../complex'
import { modesOf, type ProcessModel } from '../model'

/** One mode over one period: x' = x - whole·x + recent·u[k-d] + earlier·u[k-d-1]. */
interface SampledMode {
  whole: Complex
  recent: Complex
  earlier: Complex
}

/** The process as the controller meets it: output held for a period, measurement sampled. Exact. */
export interface SampledProcess {
  /** Whole periods of dead time; the fraction is in each mode's two weights. */
  delaySamples: number
  modes: SampledMode[]
}

export function sampleProcess(model: ProcessModel, periodSeconds: number): SampledProcess {
  const delaySamples = Math.floor(model.theta / periodSeconds)
  const actingSeconds = periodSeconds * (delaySamples + 1) - model.theta
  const modes = modesOf(model).map(({ rate, weight }) => {
    const whole = approach(scaled(rate, periodSeconds))
    const recent = approach(scaled(rate, actingSeconds))
    const gain = scaled(weight, model.gain)
    return { whole, recent: multiply(gain, recent), earlier: multiply(gain, subtract(whole, recent)) }
  })
  return { delaySamples, modes }
}

/** Returns a function that holds an input for one period and gives the next measurement, from rest. */
export function runProcess({ delaySamples, modes }: SampledProcess): (input: number) => number {
  const inputs = new Float64Array(delaySamples + 2)
  const [reals, imaginaries] = [new Float64Array(modes.length), new Float64Array(modes.length)]
  let head = 0
  return (input) => {
    inputs[head] = input
    head = (head + 1) % inputs.length
    const older = inputs[head]
    const newer = inputs[(head + 1) % inputs.length]
    let measurement = 0
    // Written out, as the optimiser runs this millions of times.
    for (let index = 0; index < modes.length; index++) {
      const { whole, recent, earlier } = modes[index]
      const re = reals[index]
      const im = imaginaries[index]
      reals[index] += recent.re * newer + earlier.re * older - (whole.re * re - whole.im * im)
      imaginaries[index] += recent.im * newer + earlier.im * older - (whole.re * im + whole.im * re)
      measurement += reals[index]
    }
    return measurement
  }
}
