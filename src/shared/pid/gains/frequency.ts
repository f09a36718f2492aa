import { add, type Complex, divide, multiply, real, scaled, squaredSize, subtract, turn } from '../complex'
import type { Tuning } from '../law/tuning'
import { apparentDelay, type ProcessModel, responseAt, totalLag } from '../model'
import { type SampledProcess, sampleProcess } from './sampled-process'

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

/** What of a controller acts on the loop whatever its gains are. */
export type Sampling = Pick<Tuning, 'ts' | 'inputLagSeconds' | 'pwmSeconds'>

const FREQUENCY_RATIO = 1.03
/** Below this many radians per dead time no sane loop has its peak, so the grid only follows the phase. */
const FAR_BELOW = { phase: 1e-4, ratio: 1.4 }
const MAX_PHASE_STEP = 0.06
const FOLLOWED_PHASE = 8 * Math.PI

export function frequencyResponse(given: ProcessModel, sampling: Sampling): FrequencyResponse {
  const { ts } = sampling
  const model = withPwmDelay(given, sampling)
  const process = sampleProcess(model, ts)
  const delay = model.theta / ts + 1
  const fineFrom = (FAR_BELOW.phase * ts) / (apparentDelay(model) + ts)
  const angles: number[] = []
  for (let angle = (0.01 * ts) / (totalLag(model) + model.theta + ts); angle < Math.PI; ) {
    angles.push(angle)
    const phaseBound = angle * delay > FOLLOWED_PHASE ? Infinity : angle + MAX_PHASE_STEP / delay
    angle = Math.min(angle * (angle < fineFrom ? FAR_BELOW.ratio : FREQUENCY_RATIO), phaseBound)
  }
  return [...angles, Math.PI].map((angle) => {
    // 2 sin²(a/2) keeps its digits at the tiny angles where 1 - cos(a) loses them.
    const difference = { re: 2 * Math.sin(angle / 2) ** 2, im: Math.sin(angle) }
    const sampled = filtered(sampledAt(process, angle, difference), difference, sampling)
    return { angle, difference, process: sampled, anyPhase: angle * delay > FOLLOWED_PHASE }
  })
}

/**
 * The continuous process behind the output's hold, on the same frequencies. With a long period the
 * samples can look calm while the measurement swings between them; this view does not miss it.
 */
export function responseBetweenSamples(model: ProcessModel, sampling: Sampling): FrequencyResponse {
  return frequencyResponse(model, sampling).map((point) => {
    const { angle, difference } = point
    const hold = multiply(difference, { re: 0, im: -1 / angle })
    const held = multiply(hold, responseAt(withPwmDelay(model, sampling), angle / sampling.ts))
    return { ...point, process: filtered(held, difference, sampling) }
  })
}

/** The open loop, controller times process, at each frequency. */
export function openLoop(response: FrequencyResponse, tuning: Tuning): Complex[] {
  return response.map((point) => {
    const loop = loopAt(point, tuning)
    return point.anyPhase ? real(-Math.sqrt(squaredSize(loop))) : loop
  })
}

export function loopAt({ process, difference }: FrequencyPoint, tuning: Tuning): Complex {
  const { kp, ti, td, ts, action, filterSeconds = 0 } = tuning
  const { re, im } = difference
  const size = squaredSize(difference)
  const gain = action === 'reverse' ? kp : -kp
  const integral = ti === 0 ? 0 : ts / ti / size
  // Td·d / (Ts + Tf·d), with the denominator made real.
  const derivative = td / (ts * ts + filterSeconds * (2 * ts * re + filterSeconds * size))
  const law = {
    re: gain * (1 + integral * re + derivative * (ts * re + filterSeconds * size)),
    im: gain * (derivative * ts - integral) * im,
  }
  return multiply(law, process)
}

/** A new duty waits for the next pulse: half a period on average. */
export function withPwmDelay(model: ProcessModel, { pwmSeconds = 0 }: Sampling): ProcessModel {
  return { ...model, theta: model.theta + pwmSeconds / 2 }
}

function filtered(process: Complex, difference: Complex, { ts, inputLagSeconds = 0 }: Sampling): Complex {
  return divide(process, add(real(1), scaled(difference, inputLagSeconds / ts)))
}

function sampledAt({ modes, delaySamples }: SampledProcess, angle: number, difference: Complex): Complex {
  const back = turn(-angle)
  const lags = modes.map(({ whole, recent, earlier }) => {
    const denominator = add(whole, multiply(subtract(real(1), whole), difference))
    return divide(add(recent, multiply(earlier, back)), denominator)
  })
  return multiply(lags.reduce(add), turn(-angle * (delaySamples + 1)))
}
