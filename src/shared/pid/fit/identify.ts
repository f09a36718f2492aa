import { variance } from '../../numbers'
import { type FittedModel, fitFirstOrder, fitSecondOrder, refine } from './fit-model'
import { type FitData, rowSpacingSeconds, type StepLog, toFitData } from './step-log'
import { gainUncertainty, residualsOf, slowestPlausible } from './uncertainty'
import { checkLogMoves, checkResponse } from './usable-response'
import { judgeFit, type Verdict } from './verdict'

export interface Identification {
  /** The simplest of `models` that the data supports. */
  model: FittedModel
  models: FittedModel[]
  /** The same data read with the longest dead time that it allows. */
  slowest: FittedModel
  /** The measurement's standard deviation about its curve. */
  noise: number
  /** Two standard deviations of the gain, as a share of it. */
  gainUncertainty: number
  rowSpacingSeconds: number
  verdict: Verdict
}

export interface IdentifyOptions {
  /** Test whether the process was still on its way somewhere, and allow for it. Needs a baseline. */
  allowSettling?: boolean
}

/** What an extra parameter must explain, as a multiple of the fit's resolution (about 3 and 4 sigma). */
const SECOND_LAG_EVIDENCE = 8
const SETTLING_EVIDENCE = 16

/** Fits both models to a log, or throws the reason why it holds no usable response. */
export function identify(log: StepLog, { allowSettling = false }: IdentifyOptions = {}): Identification {
  let data = toFitData(log)
  checkLogMoves(data)
  let first = fitFirstOrder(data)
  let second = fitSecondOrder(data, first)

  if (allowSettling) {
    const settling = { ...data, settling: true }
    const settlingFirst = refine(settling, first)
    const settlingSecond = fitSecondOrder(settling, settlingFirst)
    if (fitsBetter(settling, settlingSecond, second, SETTLING_EVIDENCE)) {
      data = settling
      first = settlingFirst
      second = settlingSecond
    }
  }

  const model = fitsBetter(data, second, first, SECOND_LAG_EVIDENCE) ? second : first
  const residuals = residualsOf(data, model)
  checkResponse(data, model, residuals)
  const uncertainty = gainUncertainty(data, model, residuals)
  return {
    model,
    models: [first, second],
    slowest: slowestPlausible(data, model, residuals),
    noise: residuals.noise,
    gainUncertainty: uncertainty,
    rowSpacingSeconds: rowSpacingSeconds(data.times),
    verdict: judgeFit(data, model, residuals.noise, uncertainty),
  }
}

function fitsBetter(data: FitData, richer: FittedModel, simpler: FittedModel, evidence: number): boolean {
  // On noise-free data the resolution is rounding error, which any extra parameter beats.
  const negligible = 1e-8 * variance(data.pv)
  const explained = simpler.rmse ** 2 - richer.rmse ** 2
  return explained > evidence * residualsOf(data, richer).resolution + negligible
}
