import { differences, type Numbers, rangeOf, variance } from '../../numbers'
import type { Dynamics } from '../model'
import { type FittedModel, modelCurve, refine, SEARCH_ROWS } from './fit-model'
import { blockMeans, type FitData, rowSpacingSeconds, thin } from './step-log'

export interface Residuals {
  /** The standard deviation of the fast part, which no model could follow. */
  noise: number
  /** The rise in mean squared error that is worth one standard deviation of a parameter. */
  resolution: number
}

const BLOCKS = 24
/** Rows this far apart are compared for noise, because a sensor often holds a value over several rows. */
const NOISE_ROWS_APART = 3
/** Two standard deviations, as a multiple of `resolution`. */
const PLAUSIBLE = 4

export function residualsOf(data: FitData, model: FittedModel): Residuals {
  const errors = modelCurve(data, model).map((value, row) => data.pv[row] - value)
  const jumps = errors.slice(NOISE_ROWS_APART).map((error, row) => error - errors[row])
  const roundingNoise = smallestStep(data.pv) / Math.sqrt(12)
  const noise = Math.max(Math.sqrt(variance(jumps) / 2), Math.min(roundingNoise, model.rmse))

  // Errors that wander together are less evidence than their number suggests; block means show by how much.
  const blocks = blockMeans(errors, Math.max(1, Math.floor(errors.length / BLOCKS)))
  const resolution = Math.max(variance(errors) / errors.length, variance(blocks) / blocks.length)
  return { noise, resolution }
}

/** The measurement's smallest move between two rows; 0 when it never moves. */
export function smallestStep(values: Numbers): number {
  const moves = differences(values).filter((move) => move !== 0)
  return moves.length === 0 ? 0 : rangeOf(moves.map(Math.abs)).min
}

/** False when the measurement is already answering the output's only move in the first row. */
export function seesDeadTime({ times, moves }: FitData, model: Dynamics): boolean {
  return moves.times.length > 1 || moves.times[0] + model.theta > times[1] || times[1] === times[0]
}

/** The part of the model's error that is not noise. */
export function misfitOf(model: FittedModel, noise: number): number {
  return Math.sqrt(Math.max(0, model.rmse ** 2 - noise ** 2))
}

/** The model with the longest dead time that still fits the data: the one that gains must also survive. */
export function slowestPlausible(
  data: FitData,
  model: FittedModel,
  { noise, resolution }: Residuals,
): FittedModel {
  const sketch = thin(data, SEARCH_ROWS)
  const withExtraDelay = (extra: number): FittedModel => {
    const shortened = (lag: number): number => Math.max(lag - extra, lag / 10)
    const start = { ...model, theta: model.theta + extra }
    if (model.tau2 !== undefined) start.tau2 = shortened(model.tau2)
    if (model.kind === 'integrating') start.tau = shortened(model.tau)
    return refine(sketch, start, true)
  }
  const worstFit = withExtraDelay(0).rmse ** 2 + PLAUSIBLE * resolution
  const fits = (extra: number): boolean => withExtraDelay(extra).rmse ** 2 <= worstFit

  // A log cannot tell when, between two rows, the output moved.
  let accepted = rowSpacingSeconds(data.times) / 2
  const longest = data.times[data.times.length - 1] / 4
  while (accepted < longest && fits(2 * accepted)) accepted *= 2
  for (const factor of [2 ** (1 / 2), 2 ** (1 / 4)]) if (fits(factor * accepted)) accepted *= factor

  // Nor can a model be trusted to time the response more finely than it follows it.
  const timingError = misfitOf(model, noise) / steepestSlope(sketch, model)
  return withExtraDelay(Math.min(longest, Math.max(accepted, timingError)))
}

function steepestSlope(data: FitData, model: FittedModel): number {
  const intervals = differences(data.times)
  const slopes = differences(modelCurve(data, model)).map((rise, row) => Math.abs(rise) / intervals[row])
  return rangeOf(slopes.filter(Number.isFinite)).max
}
