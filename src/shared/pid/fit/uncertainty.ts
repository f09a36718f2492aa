import { Matrix, solve } from 'ml-matrix'
import { differences, type Numbers, rangeOf, variance } from '../../numbers'
import { apparentDelay, type Dynamics } from '../model'
import { type FittedModel, modelCurve, refine, SEARCH_ROWS, settlingShape } from './fit-model'
import { blockMeans, type FitData, rowSpacingSeconds, thin, unitResponse } from './step-log'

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

/** Two standard deviations of the gain, as a share of it: large until the response bends. */
export function gainUncertainty(data: FitData, model: FittedModel, { resolution }: Residuals): number {
  const { times, moves } = thin(data, SEARCH_ROWS)
  const response = unitResponse(times, moves, model)
  const effectOf = (change: Partial<Dynamics>): Float64Array =>
    unitResponse(times, moves, { ...model, ...change }).map((value, row) => value - response[row])
  const nudge = 0.01 * (apparentDelay(model) + rowSpacingSeconds(times))

  const otherEffects = [
    response.map(() => 1),
    effectOf({ tau: model.tau * 1.01 }),
    ...(seesDeadTime(data, model) ? [effectOf({ theta: model.theta + nudge })] : []),
    ...(model.tau2 === undefined ? [] : [effectOf({ tau2: model.tau2 + nudge })]),
    ...(data.settling ? [settlingShape(times, model)] : []),
  ]
  // Only the part of the response that no other parameter can imitate pins the gain down.
  const others = new Matrix(otherEffects).transpose()
  const wanted = Matrix.columnVector(response)
  const ownPart = wanted.clone().sub(others.mmul(solve(others, wanted, true)))
  const deviation = Math.sqrt(resolution / variance(ownPart.to1DArray()))
  return (2 * deviation) / Math.abs(model.gain)
}

/** The model with the longest dead time that still fits the data: the one that gains must also survive. */
export function slowestPlausible(
  data: FitData,
  model: FittedModel,
  { noise, resolution }: Residuals,
): FittedModel {
  const sketch = thin(data, SEARCH_ROWS)
  const withExtraDelay = (extra: number): FittedModel => {
    const tau2 = model.tau2 === undefined ? undefined : Math.max(model.tau2 - extra, model.tau2 / 10)
    return refine(sketch, { tau: model.tau, tau2, theta: model.theta + extra }, true)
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
