import { geometricSteps, lowest, type Numbers } from '../../numbers'
import { apparentDelay, type Dynamics, type ProcessModel, totalLag } from '../model'
import { leastSquares, type Parameter } from './least-squares'
import { meanSquaredError, type Regression, regress } from './regression'
import { durationOf, type FitData, rowSpacingSeconds, thin } from './step-log'
import { unitResponse } from './unit-response'

export interface FittedModel extends ProcessModel {
  /** The measurement at rest, before the output moved. */
  y0: number
  /** How far the process still had to go by itself when the log began. */
  unsettled: number
  /** The gain of the data's other input, where it has one. */
  otherGain?: number
  rmse: number
}

/** Searches run on about this many averaged rows; only the last refinement sees them all. */
export const SEARCH_ROWS = 600
const RACE_ROWS = 150
/** A lag this many times the log's length is a ramp for all that the data can tell. */
const LONGEST_LAG = 1000
const DAMPING = { min: 0.02, max: 0.999 }
const STEP_AT_START = { times: [0], levels: [1] }

export function fitFirstOrder(data: FitData): FittedModel {
  const sketch = thin(data, SEARCH_ROWS)
  const best = refineBest(sketch, coarseFits(sketch, 24).slice(0, 3))
  return sketch === data ? best : refine(data, best)
}

/** First-order fits on a grid, the best lag for each of `count` dead times, best first. */
export function coarseFits(data: FitData, count: number): FittedModel[] {
  const spacing = rowSpacingSeconds(data.times)
  const lags = geometricSteps(spacing / 2, 20 * durationOf(data), count)
  const delays = [0, ...geometricSteps(spacing, 0.7 * durationOf(data), count - 1)]
  const project = projector(data)
  const errorOf = (dynamics: Dynamics): number => meanSquaredError(project(dynamics).curve, data.pv)
  const bestFor = (theta: number): FittedModel => {
    const grid = lags.map((tau): Dynamics => ({ kind: 'fopdt', tau, theta }))
    return fitGain(data, lowest(grid, errorOf))
  }
  return delays.map(bestFor).sort((a, b) => a.rmse - b.rmse)
}

/** The starts race on fewer rows still, and only the winner sees them all. */
export function refineBest(data: FitData, starts: Dynamics[]): FittedModel {
  const rough = thin(data, RACE_ROWS)
  const winner = lowest(
    starts.map((start) => refine(rough, start)),
    (fit) => fit.rmse,
  )
  return rough === data ? winner : refine(data, winner)
}

/** Moves the dynamics, and the dead time unless it is held, to the nearest least-squares optimum. */
export function refine(data: FitData, start: Dynamics, holdTheta = false): FittedModel {
  const { kind } = start
  const length = durationOf(data)
  const spacing = length / data.times.length
  const unit = Math.max(apparentDelay(start), Math.min(start.tau, length) / 10, spacing)
  const timeOf = (seconds: number, least = 0): Parameter => ({
    start: seconds / unit,
    min: least / unit,
    max: length / unit,
  })
  const theta = start.theta / unit
  const shortest = spacing / 50
  const longest = kind === 'integrating' ? length : LONGEST_LAG * length
  const parameters: Parameter[] = [
    { start: Math.log(start.tau), min: Math.log(shortest), max: Math.log(longest) },
    holdTheta ? { start: theta, min: theta, max: theta } : timeOf(start.theta),
  ]
  if (start.damping !== undefined) parameters.push({ start: start.damping, ...DAMPING })
  // With a zero and only one lag, the measurement would jump.
  if (start.tau2 !== undefined) parameters.push(timeOf(start.tau2, kind === 'inverse' ? shortest : 0))
  if (start.zero !== undefined) parameters.push(timeOf(start.zero))

  const dynamicsOf = ([logLag, delay, third, zero]: number[]): Dynamics => {
    const dynamics: Dynamics = { kind, tau: Math.exp(logLag), theta: delay * unit }
    if (third === undefined) return dynamics
    if (kind === 'underdamped') dynamics.damping = third
    else {
      dynamics.tau2 = Math.min(dynamics.tau, third * unit)
      dynamics.tau = Math.max(dynamics.tau, third * unit)
    }
    if (zero !== undefined) dynamics.zero = zero * unit
    return dynamics
  }
  const project = projector(data)
  const found = leastSquares(data.pv, parameters, (values) => project(dynamicsOf(values)).curve)
  return fitGain(data, dynamicsOf(found))
}

/** The model's measurement at each of `data`'s times. */
export function modelCurve(data: Pick<FitData, 'times' | 'moves'>, model: FittedModel): Float64Array {
  const drift = settlingShape(data.times, model)
  return unitResponse(data.times, data.moves, model).map(
    (response, row) => model.y0 + model.gain * response + model.unsettled * drift[row],
  )
}

export function settlingShape(times: Numbers, dynamics: Dynamics): Float64Array {
  const lag = dynamics.tau2 === undefined ? totalLag(dynamics) : dynamics.tau
  return unitResponse(times, STEP_AT_START, { kind: 'fopdt', tau: lag, theta: 0 })
}

/** The best gain and offset for dynamics that stay as they are. */
export function fitGain(data: FitData, dynamics: Dynamics): FittedModel {
  const { weights, offset, curve } = projector(data)(dynamics)
  return {
    ...dynamics,
    gain: weights[0],
    y0: offset,
    unsettled: data.settling ? weights[1] : 0,
    ...(data.otherInput && { otherGain: weights[weights.length - 1] }),
    rmse: Math.sqrt(meanSquaredError(curve, data.pv)),
  }
}

/** For given dynamics the other parameters are linear, so they are solved for and not searched. */
function projector({ times, pv, moves, settling, otherInput }: FitData): (dynamics: Dynamics) => Regression {
  // Copied once for a whole search: its loops are far quicker when they meet only one kind of array.
  const [rows, target] = [new Float64Array(times), new Float64Array(pv)]
  return (dynamics) => {
    const columns = [unitResponse(rows, moves, dynamics)]
    if (settling) columns.push(settlingShape(rows, dynamics))
    if (otherInput) columns.push(unitResponse(rows, otherInput, dynamics))
    return regress(columns, target)
  }
}
