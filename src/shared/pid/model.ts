import { add, type Complex, divide, multiply, real, scaled, subtract, turn } from './complex'

export const MODEL_KINDS = ['fopdt', 'sopdt', 'integrating', 'underdamped', 'inverse'] as const
export type ModelKind = (typeof MODEL_KINDS)[number]

/** How a process answers, apart from its gain. Times are seconds. */
export interface Dynamics {
  kind: ModelKind
  /** The longer lag; the lag beside an integrator; or one over an underdamped model's natural frequency. */
  tau: number
  tau2?: number
  /** An underdamped model's ratio, below 1. */
  damping?: number
  /** An inverse response's z, in the factor (1 - zs). */
  zero?: number
  theta: number
}

export interface ProcessModel extends Dynamics {
  /** Signed, in measurement per output; of an integrating model, per second as well. */
  gain: number
}

/** One term of the step response, which is the sum of weight · (1 - exp(-rate · t)). */
export interface Mode {
  rate: Complex
  weight: Complex
}

export const MODEL_NAMES: Record<ModelKind, string> = {
  fopdt: 'First order with dead time',
  sopdt: 'Second order with dead time',
  integrating: 'Integrating with dead time',
  underdamped: 'Underdamped with dead time',
  inverse: 'Inverse response with dead time',
}

/** An integrator is worked as a lag of thirty years, so that one set of formulas serves every model. */
const INTEGRATOR_SECONDS = 1e9

/** By partial fractions, for a gain of 1. */
export function modesOf(dynamics: Dynamics): Mode[] {
  const [first, second] = timeConstantsOf(dynamics)
  const scale = staticGain({ kind: dynamics.kind, gain: 1 })
  if (second.re <= 0) return [{ rate: divide(real(1), first), weight: real(scale) }]
  const zero = real(dynamics.zero ?? 0)
  const modeOf = (own: Complex, other: Complex): Mode => ({
    rate: divide(real(1), own),
    weight: scaled(divide(add(own, zero), subtract(own, other)), scale),
  })
  return [modeOf(first, second), modeOf(second, first)]
}

function timeConstantsOf({ kind, tau, tau2 = 0, damping }: Dynamics): [Complex, Complex] {
  if (kind === 'integrating') return [real(INTEGRATOR_SECONDS), real(tau)]
  if (damping !== undefined) {
    const [re, im] = [tau * damping, tau * Math.sqrt(1 - damping ** 2)]
    return [
      { re, im },
      { re, im: -im },
    ]
  }
  const long = Math.max(tau, tau2)
  // Equal lags would divide by zero; parting them by 0.001 % changes nothing that can be measured.
  return [real(long), real(Math.min(tau, tau2, long * (1 - 1e-5)))]
}

/** The continuous model's answer to a sine of `frequency` radians a second. */
export function responseAt(model: ProcessModel, frequency: number): Complex {
  const lags = modesOf(model)
    .map(({ rate, weight }) => divide(multiply(weight, rate), { re: rate.re, im: rate.im + frequency }))
    .reduce(add)
  return scaled(multiply(lags, turn(-frequency * model.theta)), model.gain)
}

/** Where a step of one count would end. */
export function staticGain({ kind, gain }: Pick<ProcessModel, 'kind' | 'gain'>): number {
  return kind === 'integrating' ? gain * INTEGRATOR_SECONDS : gain
}

/** The time scale on which the response levels off. */
export function totalLag({ kind, tau, tau2 = 0, damping }: Dynamics): number {
  if (kind === 'integrating') return INTEGRATOR_SECONDS
  return damping === undefined ? tau + tau2 : tau * (damping + 1 / damping)
}

/** The dead time and all that acts like it: what limits how fast the loop can be made. */
export function apparentDelay({ kind, tau, tau2 = 0, zero = 0, theta }: Dynamics): number {
  return theta + zero + (kind === 'integrating' || kind === 'underdamped' ? tau : tau2)
}
