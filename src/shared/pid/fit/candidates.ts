import { geometricSteps, lowest, rangeOf, spanOf, variance } from '../../numbers'
import { apparentDelay, type Dynamics, type ModelKind } from '../model'
import { type FittedModel, fitGain, refine, refineBest, SEARCH_ROWS } from './fit-model'
import { durationOf, type FitData, rowSpacingSeconds, thin } from './step-log'
import { residualsOf } from './uncertainty'
import { unitResponse } from './unit-response'
import { GOOD_MISFIT, misfitShare } from './verdict'

/** What an extra parameter must explain, as a multiple of the fit's resolution (about 3 sigma). */
const PARAMETER_EVIDENCE = 8
/** The same for a process that was not at rest (4 sigma). */
const SETTLING_EVIDENCE = 16
/** Errors within this ratio are much the same. */
const NEAR = 1.03

/** Its parameters. The halves settle near ties: a ramp before a huge lag, and two lags before a slight swing. */
const COMPLEXITY: Record<ModelKind, number> = {
  integrating: 2.5,
  fopdt: 3,
  sopdt: 4,
  underdamped: 4.5,
  inverse: 5,
}

/** One fit of each kind, in the order of `MODEL_KINDS`. The others start from the first-order one. */
export function fitEveryKind(data: FitData, first: FittedModel): FittedModel[] {
  const sketch = thin(data, SEARCH_ROWS)
  const lag = Math.min(first.tau, durationOf(data))
  const second = refineBest(sketch, secondOrderStarts(first, lag))
  const others = [
    fitIntegrating(sketch, first, second),
    refineBest(sketch, underdampedStarts(sketch, first, lag)),
    refineBest(sketch, inverseStarts(second, lag)),
  ]
  if (sketch === data) return [first, second, ...others]
  // Refining on every row is the slow part, and is of no use to a model that is far behind.
  const contending = NEAR * Math.min(second.rmse, ...others.map(({ rmse }) => rmse))
  const finish = (fit: FittedModel): FittedModel =>
    (fit.rmse <= contending && (fit.kind !== 'inverse' || showsDip(data, fit)) ? refine : fitGain)(
      dataFor(data, fit),
      fit,
    )
  return [first, refine(data, second), ...others.map(finish)]
}

/** The simplest model that the data supports. */
export function chooseModel(data: FitData, models: FittedModel[]): FittedModel {
  const eligible = models.filter((model) => isEligible(data, model, models))
  const closest = lowest(eligible, ({ rmse }) => rmse)
  const unit = evidenceUnit(data, closest)
  const costOf = ({ kind, unsettled }: FittedModel): number =>
    PARAMETER_EVIDENCE * COMPLEXITY[kind] + (unsettled === 0 ? 0 : SETTLING_EVIDENCE)
  return lowest(eligible, (model) => model.rmse ** 2 + unit * costOf(model))
}

export function settlingFitsBetter(data: FitData, settling: FittedModel, atRest: FittedModel): boolean {
  return atRest.rmse ** 2 - settling.rmse ** 2 > SETTLING_EVIDENCE * evidenceUnit(data, settling)
}

/** The data as this model was fitted to it. */
export function dataFor(data: FitData, { unsettled }: FittedModel): FitData {
  return { ...data, settling: unsettled !== 0 }
}

function evidenceUnit(data: FitData, model: FittedModel): number {
  // On noise-free data the resolution is rounding error, which any extra parameter beats.
  return residualsOf(data, model).resolution + 1e-9 * variance(data.pv)
}

/** The rarer kinds can be bent to any disturbed log, so each is believed only where it follows the data closely. */
function isEligible(data: FitData, model: FittedModel, models: FittedModel[]): boolean {
  if (model.kind === 'fopdt' || model.kind === 'sopdt') return true
  if (misfitShare(data, model, residualsOf(data, model).noise) > GOOD_MISFIT) return false
  if (model.kind === 'inverse') return showsDip(data, model)
  if (model.kind === 'integrating')
    return models.every(({ kind, rmse }) => kind !== 'sopdt' || model.rmse <= NEAR * rmse)
  // Less than half a swing could be any curve.
  return Math.PI * model.tau < data.times[data.times.length - 1] - data.moves.times[0] - model.theta
}

/** A zero can also imitate dead time, so it counts only where the wrong-way dip stands above the errors. */
function showsDip({ moves, times: rowTimes }: FitData, model: FittedModel): boolean {
  // One that comes within a row or two is the controller answering noise, seen backwards.
  if ((model.tau2 ?? 0) < 2 * rowSpacingSeconds(rowTimes)) return false
  const times = geometricSteps(1e-3 * model.tau, model.tau, 60)
  const response = unitResponse(times, { times: [0], levels: [1] }, { ...model, theta: 0 })
  const dip = -rangeOf(response).min * Math.abs(model.gain) * spanOf([0, ...moves.levels])
  return dip > 3 * model.rmse
}

/** Ways of trading the first-order model's dead time and lag for a second lag. */
function secondOrderStarts({ tau, theta }: Dynamics, lag: number): Dynamics[] {
  return [
    { kind: 'sopdt', tau, tau2: 0.3 * theta + 0.01 * lag, theta: 0.7 * theta },
    { kind: 'sopdt', tau, tau2: 0.9 * theta + 0.05 * lag, theta: 0.1 * theta },
    { kind: 'sopdt', tau: 0.7 * lag, tau2: 0.4 * lag, theta: Math.max(0, theta - 0.25 * lag) },
  ]
}

/** A level is seldom in exact balance, so its drift is tried whatever the other models allow. */
function fitIntegrating(sketch: FitData, first: Dynamics, second: Dynamics): FittedModel {
  const delay = Math.max(first.theta, durationOf(sketch) / sketch.times.length)
  const starts: Dynamics[] = [
    { kind: 'integrating', tau: 0.2 * delay, theta: 0.8 * delay },
    { kind: 'integrating', tau: Math.max(second.tau2 ?? 0, 0.7 * delay), theta: second.theta },
  ]
  const fit = refineBest(sketch, starts)
  if (sketch.settling) return fit
  const drifting = refine({ ...sketch, settling: true }, fit)
  return settlingFitsBetter(sketch, drifting, fit) ? drifting : fit
}

/** A first-order fit says little of a swing's period, so the best of a grid is tried too. */
function underdampedStarts(sketch: FitData, { theta }: Dynamics, lag: number): Dynamics[] {
  const rise = lag + theta
  const grid = geometricSteps(rise / 8, 2 * rise, 9).flatMap((tau) =>
    [0.15, 0.45].map((damping) =>
      fitGain(sketch, { kind: 'underdamped', tau, damping, theta: Math.max(0, theta - 0.6 * tau) }),
    ),
  )
  return [
    { kind: 'underdamped', tau: 0.6 * lag, damping: 0.85, theta: Math.max(0, theta - 0.25 * lag) },
    lowest(grid, ({ rmse }) => rmse),
  ]
}

/** To a model without a zero, the dip looks like dead time. */
function inverseStarts(second: Dynamics, lag: number): Dynamics[] {
  const delay = Math.max(apparentDelay(second), lag / 50)
  return [0.5, 0.1].map((share) => ({
    kind: 'inverse',
    tau: second.tau,
    tau2: Math.max(second.tau2 ?? 0, 0.4 * delay),
    zero: (0.9 - share) * delay,
    theta: share * second.theta,
  }))
}
