// The test batch's processes, and a verdict on gains that shares no code with the tuner.
import { Matrix } from 'ml-matrix'

/** @typedef {{ name: string, numerator: number[], denominator: number[], delay: number, integrating: boolean }} Process */
/** @typedef {{ kp: number, ti: number, td: number, ts: number }} Gains */

const STRETCHED_SECONDS = 200
const STEP_SECONDS = 0.1
const JUDGED_SECONDS = 40 * STRETCHED_SECONDS
const LOG = { seconds: 1400, stepAt: 20, step: 2000, output: 3000, pv: 1000 }

/**
 * The same process, so much slower that its dead time and its lags add up to 200 s.
 * @param {Process} process
 * @returns {Process & { factor: number }}
 */
export function stretched(process) {
  const { numerator, denominator, delay, integrating } = process
  const [lags, unit] = (integrating ? denominator.slice(0, -1) : denominator).slice(-2)
  const factor = STRETCHED_SECONDS / (delay + (unit === undefined ? 0 : lags / unit))
  const slower = (/** @type {number[]} */ terms) =>
    terms.map((term, at) => term * factor ** (terms.length - 1 - at))
  return {
    ...process,
    numerator: slower(numerator),
    denominator: slower(denominator),
    delay: delay * factor,
    factor,
  }
}

/**
 * A step as a controller would log it: once a second, in whole counts, with noise.
 * @param {Process} process
 * @param {number} noise a standard deviation
 * @param {number} seed
 * @returns {string}
 */
export function stepLogOf(process, noise, seed) {
  const advance = simulator(process)
  let state = seed
  const uniform = () => {
    state = (state * 48_271) % 2_147_483_647
    return state / 2_147_483_647
  }
  const lines = ['time,output,measurement']
  let response = 0
  for (let second = 0; second <= LOG.seconds; second++) {
    const change = second >= LOG.stepAt ? LOG.step : 0
    const gaussian = Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform())
    lines.push(`${second},${LOG.output + change},${Math.round(LOG.pv + response + noise * gaussian)}`)
    for (let step = 0; step < 1 / STEP_SECONDS; step++) response = advance(change)
  }
  return lines.join('\n')
}

/**
 * The IAE after a unit load step under the guide's Eq. 1, and Ms. Both are infinite if the error does not die out.
 * @param {Process} process
 * @param {Gains} gains
 * @returns {{ iae: number, ms: number }}
 */
export function judge(process, gains) {
  const { kp, ti, td, ts } = gains
  const advance = simulator(process)
  const stepsPerSample = Math.round(ts / STEP_SECONDS)
  let [error, lastError, sum, output, iae, lateIae] = [0, 0, 0, 0, 0, 0]
  for (let step = 0; step < JUDGED_SECONDS / STEP_SECONDS; step++) {
    if (step % stepsPerSample === 0) {
      sum += error
      output = kp * (error + (ts / ti) * sum + (td / ts) * (error - lastError))
      lastError = error
    }
    error = -advance(output + 1)
    iae += Math.abs(error) * STEP_SECONDS
    if (step * STEP_SECONDS > 0.9 * JUDGED_SECONDS) lateIae += Math.abs(error) * STEP_SECONDS
  }
  return lateIae < 0.01 * iae ? { iae, ms: sensitivityPeak(process, gains) } : { iae: Infinity, ms: Infinity }
}

/**
 * With the output's hold as sin(x)/x and half a period of delay.
 * @param {Process} process
 * @param {Gains} gains
 * @returns {number}
 */
export function sensitivityPeak({ numerator, denominator, delay }, { kp, ti, td, ts }) {
  let peak = 1
  for (let w = 1e-5; w < Math.PI / ts; w *= 1.003) {
    const half = (w * ts) / 2
    const law = [
      1 + ts / ti / 2 + (td / ts) * (1 - Math.cos(2 * half)),
      (td / ts) * Math.sin(2 * half) - ts / ti / 2 / Math.tan(half),
    ]
    const [above, below] = [numerator, denominator].map((terms) =>
      terms.reduce(([re, im], term) => [term - im * w, re * w], [0, 0]),
    )
    const size =
      (kp * Math.hypot(...law) * Math.hypot(...above) * Math.sin(half)) / half / Math.hypot(...below)
    const angleOf = (/** @type {number[]} */ [re, im]) => Math.atan2(im, re)
    const phase = angleOf(law) + angleOf(above) - angleOf(below) - w * delay - half
    peak = Math.max(peak, 1 / Math.hypot(1 + size * Math.cos(phase), size * Math.sin(phase)))
  }
  return peak
}

/**
 * The process in controllable canonical form, advanced exactly by a tenth of a second at each call.
 * @param {Process} process
 * @returns {(input: number) => number}
 */
function simulator({ numerator, denominator, delay }) {
  const terms = denominator.slice(denominator.findIndex(Boolean))
  const order = terms.length - 1
  // The last column carries the held input.
  const rates = Matrix.zeros(order + 1, order + 1)
  for (let at = 0; at < order; at++) rates.set(0, at, -terms[at + 1] / terms[0])
  for (let at = 1; at < order; at++) rates.set(at, at - 1, 1)
  rates.set(0, order, 1 / terms[0])
  const rows = exponential(rates.mul(STEP_SECONDS)).to2DArray().slice(0, order)
  const weights = [...new Array(order - numerator.length).fill(0), ...numerator]

  const pipeline = new Float64Array(Math.round(delay / STEP_SECONDS) + 1)
  let [state, next] = [new Float64Array(order + 1), new Float64Array(order + 1)]
  let head = 0
  return (input) => {
    pipeline[head] = input
    head = (head + 1) % pipeline.length
    state[order] = pipeline[head]
    let output = 0
    for (let row = 0; row < order; row++) {
      next[row] = 0
      for (let at = 0; at <= order; at++) next[row] += rows[row][at] * state[at]
      output += weights[row] * next[row]
    }
    ;[state, next] = [next, state]
    return output
  }
}

/**
 * By scaling, a Taylor series and squaring.
 * @param {Matrix} matrix
 * @returns {Matrix}
 */
function exponential(matrix) {
  const halvings = Math.max(0, Math.ceil(Math.log2(matrix.norm())) + 1)
  const small = matrix.clone().div(2 ** halvings)
  let term = Matrix.eye(matrix.rows)
  let sum = term.clone()
  for (let power = 1; power <= 20; power++) {
    term = term.mmul(small).div(power)
    sum.add(term)
  }
  for (let done = 0; done < halvings; done++) sum = sum.mmul(sum)
  return sum
}
