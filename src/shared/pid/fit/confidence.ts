import type { Range } from '../../numbers'
import { sizeOf } from '../complex'
import { apparentDelay, type Dynamics, responseAt } from '../model'
import { type FittedModel, SEARCH_ROWS, settlingShape } from './fit-model'
import { dot, inverseCovariance } from './regression'
import { type FitData, rowSpacingSeconds, thin } from './step-log'
import { type Residuals, seesDeadTime } from './uncertainty'
import { unitResponse } from './unit-response'

export type ParameterName = 'gain' | Exclude<keyof Dynamics, 'kind'>
/** About 95 % each. Null where the data does not fix the parameter. */
export type Intervals = Partial<Record<ParameterName, Range | null>>

export interface Confidence {
  intervals: Intervals
  /** Two standard deviations of the gain, as a share of it: large until the response bends. */
  gainUncertainty: number
  /** The same for the process's gain at the frequencies that decide a loop's stability. */
  crossoverUncertainty: number
}

/** How the fitted curve moves with each parameter, which is all that a fit can know of them. */
export function effectsOf(data: FitData, model: FittedModel): Effect[] {
  const { times, moves } = data
  const response = unitResponse(times, moves, model)
  const shortTime = 0.01 * (apparentDelay(model) + rowSpacingSeconds(times))
  const nudges: [Exclude<ParameterName, 'gain'>, number][] = [
    ['tau', model.kind === 'integrating' ? shortTime : 0.01 * model.tau],
    ['tau2', -Math.min(shortTime, 0.5 * (model.tau2 ?? 0)) || shortTime],
    ['damping', -0.005],
    ['zero', shortTime],
    ['theta', shortTime],
  ]
  const effects = nudges.flatMap(([name, nudge]): Effect[] => {
    const value = model[name]
    if (value === undefined || (name === 'theta' && !seesDeadTime(data, model))) return []
    const nudged = { ...model, [name]: value + nudge }
    const column = unitResponse(times, moves, nudged).map(
      (moved, row) => model.gain * (moved - response[row]),
    )
    return [{ name, nudge, nudged, column }]
  })
  const nudge = 0.01 * model.gain
  const column = response.map((value) => nudge * value)
  return [{ name: 'gain', nudge, nudged: { ...model, gain: model.gain + nudge }, column }, ...effects]
}

interface Effect {
  name: ParameterName
  nudge: number
  nudged: FittedModel
  column: Float64Array
}

/** Only the part of an effect that no other parameter can imitate pins its parameter down. */
export function confidenceOf(data: FitData, model: FittedModel, { resolution }: Residuals): Confidence {
  const sketch = thin(data, SEARCH_ROWS)
  const effects = effectsOf(sketch, model)
  const drift = data.settling ? [settlingShape(sketch.times, model)] : []
  const spread = inverseCovariance([...effects.map(({ column }) => column), ...drift])
  const twoSigmaOf = (weights: number[]): number => {
    const shares = weights.map((_, at) => dot(weights, spread[at]))
    return 2 * Math.sqrt(Math.max(0, resolution * dot(weights, shares)))
  }

  const intervals: Intervals = { theta: null }
  let gainUncertainty = Infinity
  for (const effect of effects) {
    const { name } = effect
    const reach = twoSigmaOf(effects.map((each) => (each === effect ? effect.nudge : 0)))
    intervals[name] = intervalAround(model, name, reach, rowSpacingSeconds(data.times))
    if (name === 'gain') gainUncertainty = reach / Math.abs(model.gain)
  }
  const frequency = crossoverFrequency(model, rowSpacingSeconds(data.times))
  const logGainOf = (each: FittedModel): number => Math.log(sizeOf(responseAt(each, frequency)))
  const crossoverUncertainty = twoSigmaOf(effects.map(({ nudged }) => logGainOf(nudged) - logGainOf(model)))
  return { intervals, gainUncertainty, crossoverUncertainty }
}

/** Near where a well-tuned loop comes closest to oscillating, in radians a second. */
export function crossoverFrequency(model: Dynamics, rowSpacing: number): number {
  return 1 / (apparentDelay(model) + rowSpacing)
}

function intervalAround(
  model: FittedModel,
  name: ParameterName,
  reach: number,
  spacing: number,
): Range | null {
  const value = model[name] ?? 0
  const isScale = name === 'gain' || name === 'damping' || (name === 'tau' && model.kind !== 'integrating')
  if (reach >= (isScale ? Math.abs(value) : apparentDelay(model) + spacing)) return null
  return { min: name === 'gain' ? value - reach : Math.max(0, value - reach), max: value + reach }
}
