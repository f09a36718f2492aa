import { geometricSteps, lowest, mean, type Numbers } from '../../numbers'
import { apparentDelay, type Dynamics, type ProcessModel } from '../model'
import { leastSquares, type Parameter } from './least-squares'
import { type FitData, rowSpacingSeconds, thin, unitResponse } from './step-log'

export interface FittedModel extends ProcessModel {
  /** The measurement at rest, before the output moved. */
  y0: number
  /** How far the process still had to go by itself when the log began. */
  unsettled: number
  rmse: number
}

/** Searches run on about this many averaged rows; only the last refinement sees them all. */
export const SEARCH_ROWS = 600
/** A lag this many times the log's length is a ramp for all that the data can tell. */
const LONGEST_LAG = 1000

export function fitFirstOrder(data: FitData): FittedModel {
  const sketch = thin(data, SEARCH_ROWS)
  return refineBest(data, sketch, coarseFits(sketch, 24).slice(0, 3))
}

/** Starts from ways of trading the first-order model's dead time and lag for a second lag. */
export function fitSecondOrder(data: FitData, { tau, theta }: FittedModel): FittedModel {
  const lag = Math.min(tau, duration(data))
  const starts = [
    { tau, tau2: 0.3 * theta + 0.01 * lag, theta: 0.7 * theta },
    { tau, tau2: 0.9 * theta + 0.05 * lag, theta: 0.1 * theta },
    { tau: 0.7 * lag, tau2: 0.4 * lag, theta: Math.max(0, theta - 0.25 * lag) },
  ]
  return refineBest(data, thin(data, SEARCH_ROWS), starts)
}

/** First-order fits on a grid, the best lag for each of `count` dead times, best first. */
export function coarseFits(data: FitData, count: number): FittedModel[] {
  const spacing = rowSpacingSeconds(data.times)
  const lags = geometricSteps(spacing / 2, 20 * duration(data), count)
  const delays = [0, ...geometricSteps(spacing, 0.7 * duration(data), count - 1)]
  const bestFor = (theta: number): FittedModel =>
    lowest(
      lags.map((tau) => fitGain(data, { tau, theta })),
      (fit) => fit.rmse,
    )
  return delays.map(bestFor).sort((a, b) => a.rmse - b.rmse)
}

/** Moves the lags, and the dead time unless it is held, to the nearest least-squares optimum. */
export function refine(data: FitData, start: Dynamics, holdTheta = false): FittedModel {
  const length = duration(data)
  const spacing = length / data.times.length
  const unit = Math.max(apparentDelay(start), Math.min(start.tau, length) / 10, spacing)
  const theta = start.theta / unit
  const parameters: Parameter[] = [
    { start: Math.log(start.tau), min: Math.log(spacing / 50), max: Math.log(LONGEST_LAG * length) },
    holdTheta ? { start: theta, min: theta, max: theta } : { start: theta, min: 0, max: length / unit },
  ]
  if (start.tau2 !== undefined) parameters.push({ start: start.tau2 / unit, min: 0, max: length / unit })

  const dynamicsOf = ([logLag, delay, secondLag]: number[]): Dynamics => {
    if (secondLag === undefined) return { tau: Math.exp(logLag), theta: delay * unit }
    const lags = [Math.exp(logLag), secondLag * unit]
    return { tau: Math.max(...lags), tau2: Math.min(...lags), theta: delay * unit }
  }
  const found = leastSquares(data.pv, parameters, (values) => project(data, dynamicsOf(values)).curve)
  return fitGain(data, dynamicsOf(found))
}

/** The model's measurement at each of `data`'s times. */
export function modelCurve(data: Pick<FitData, 'times' | 'moves'>, model: FittedModel): Float64Array {
  const drift = settlingShape(data.times, model)
  return unitResponse(data.times, data.moves, model).map(
    (response, row) => model.y0 + model.gain * response + model.unsettled * drift[row],
  )
}

export function settlingShape(times: Numbers, { tau }: Dynamics): Float64Array {
  return Float64Array.from(times).map((time) => -Math.expm1(-time / tau))
}

function refineBest(data: FitData, sketch: FitData, starts: Dynamics[]): FittedModel {
  const fits = starts.map((start) => refine(sketch, start))
  const best = lowest(fits, (fit) => fit.rmse)
  return sketch === data ? best : refine(data, best)
}

function fitGain(data: FitData, dynamics: Dynamics): FittedModel {
  const { gain, y0, unsettled, curve } = project(data, dynamics)
  let squares = 0
  for (let row = 0; row < curve.length; row++) squares += (data.pv[row] - curve[row]) ** 2
  const { tau, tau2, theta } = dynamics
  const shape = tau2 === undefined ? { kind: 'fopdt' as const } : { kind: 'sopdt' as const, tau2 }
  return { ...shape, gain, tau, theta, y0, unsettled, rmse: Math.sqrt(squares / curve.length) }
}

interface Projection {
  gain: number
  y0: number
  unsettled: number
  curve: Float64Array
}

/** For given dynamics the other parameters are linear, so they are solved for and not searched. */
function project(data: FitData, dynamics: Dynamics): Projection {
  const response = unitResponse(data.times, data.moves, dynamics)
  const responseSpread = covariance(response, response)
  let gain = responseSpread > 0 ? covariance(response, data.pv) / responseSpread : 0
  let unsettled = 0
  let shape = response.map((value) => gain * value)

  if (data.settling) {
    const drift = settlingShape(data.times, dynamics)
    const overlap = responseSpread > 0 ? covariance(response, drift) / responseSpread : 0
    const driftAlone = drift.map((value, row) => value - overlap * response[row])
    unsettled = covariance(driftAlone, data.pv) / covariance(driftAlone, driftAlone) || 0
    gain -= overlap * unsettled
    shape = response.map((value, row) => gain * value + unsettled * drift[row])
  }
  const y0 = mean(data.pv) - mean(shape)
  return { gain, y0, unsettled, curve: shape.map((value) => value + y0) }
}

function covariance(a: Numbers, b: Numbers): number {
  const centreA = mean(a)
  const centreB = mean(b)
  let sum = 0
  for (let row = 0; row < a.length; row++) sum += (a[row] - centreA) * (b[row] - centreB)
  return sum / a.length
}

function duration({ times }: FitData): number {
  return times[times.length - 1] - times[0]
}
