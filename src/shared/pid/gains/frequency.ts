import { type ProcessModel, totalLag } from '../model'
import type { Tuning } from '../twido-law'
import { type SampledProcess, sampleProcess } from './sampled-process'

export interface Complex {
  re: number
  im: number
}

interface FrequencyPoint {
  /** Radians per sample. */
  angle: number
  process: Complex
  /** 1 - 1/z, the law's backward difference. Its inverse is the law's sum. */
  difference: Complex
  /** Past this point dead time spins the phase faster than the grid follows, so the worst is assumed. */
  anyPhase: boolean
}

/** A process from well below its slowest lag up to the Nyquist frequency. */
export type FrequencyResponse = FrequencyPoint[]

const FREQUENCY_RATIO = 1.03
const MAX_PHASE_STEP = 0.06
const FOLLOWED_PHASE = 8 * Math.PI

export function frequencyResponse(model: ProcessModel, ts: number): FrequencyResponse {
  const process = sampleProcess(model, ts)
  const delay = model.theta / ts + 1
  const points: FrequencyResponse = []
  let angle = (0.01 * ts) / (totalLag(model) + model.theta + ts)
  while (angle < Math.PI) {
    const anyPhase = angle * delay > FOLLOWED_PHASE
    points.push(pointAt(process, angle, anyPhase))
    angle = Math.min(angle * FREQUENCY_RATIO, anyPhase ? Infinity : angle + MAX_PHASE_STEP / delay)
  }
  points.push(pointAt(process, Math.PI, Math.PI * delay > FOLLOWED_PHASE))
  return points
}

/**
 * The continuous process behind the output's hold, on the same frequencies. With a long period the
 * samples can look calm while the measurement swings between them; this view does not miss it.
 */
export function responseBetweenSamples(model: ProcessModel, ts: number): FrequencyResponse {
  return frequencyResponse(model, ts).map((point) => {
    const frequency = point.angle / ts
    const hold = multiply(point.difference, { re: 0, im: -model.gain / point.angle })
    const lags = [model.tau, model.tau2 ?? 0].map((tau) =>
      divide({ re: 1, im: 0 }, { re: 1, im: frequency * tau }),
    )
    return { ...point, process: [...lags, turn(-frequency * model.theta)].reduce(multiply, hold) }
  })
}

/** The open loop, controller times process, at each frequency. */
export function openLoop(response: FrequencyResponse, { kp, ti, td, ts, action }: Tuning): Complex[] {
  const gain = action === 'reverse' ? kp : -kp
  const derivative = td / ts
  return response.map(({ process, difference, anyPhase }) => {
    const integral = ti === 0 ? 0 : ts / ti / squaredSize(difference)
    const law = {
      re: gain * (1 + (derivative + integral) * difference.re),
      im: gain * (derivative - integral) * difference.im,
    }
    const loop = multiply(law, process)
    return anyPhase ? { re: -Math.sqrt(squaredSize(loop)), im: 0 } : loop
  })
}

export function squaredSize({ re, im }: Complex): number {
  return re * re + im * im
}

function pointAt({ modes, delaySamples }: SampledProcess, angle: number, anyPhase: boolean): FrequencyPoint {
  const back = turn(-angle)
  // 2 sin²(a/2) keeps its digits at the tiny angles where 1 - cos(a) loses them.
  const difference = { re: 2 * Math.sin(angle / 2) ** 2, im: Math.sin(angle) }
  const lags = { re: 0, im: 0 }
  for (const { decay, recent, earlier } of modes) {
    const numerator = { re: recent + earlier * back.re, im: earlier * back.im }
    const denominator = { re: 1 - decay + decay * difference.re, im: decay * difference.im }
    const lag = divide(numerator, denominator)
    lags.re += lag.re
    lags.im += lag.im
  }
  return { angle, process: multiply(lags, turn(-angle * (delaySamples + 1))), difference, anyPhase }
}

function turn(angle: number): Complex {
  return { re: Math.cos(angle), im: Math.sin(angle) }
}

function divide(a: Complex, b: Complex): Complex {
  return multiply(a, { re: b.re / squaredSize(b), im: -b.im / squaredSize(b) })
}

function multiply(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re }
}
