import { clamp, lowest } from '../../numbers'
import { FerruleError } from '../../problem'
import type { ModelKind, ProcessModel } from '../model'
import { chooseModel, dataFor, fitEveryKind, settlingFitsBetter } from './candidates'
import { type Confidence, confidenceOf } from './confidence'
import { type FittedModel, fitFirstOrder, refine, SEARCH_ROWS } from './fit-model'
import { type FitData, rowSpacingSeconds, type StepLog, thin, toFitData } from './step-log'
import { residualsOf, slowestPlausible } from './uncertainty'
import { findUpsets, type Upset } from './upsets'
import { checkLogMoves, checkResponse } from './usable-response'
import { judgeFit, type Verdict } from './verdict'

export interface Identification extends Confidence {
  /** The simplest of `models` that the data supports, unless the user chose. */
  model: FittedModel
  models: FittedModel[]
  /** The kind that the evidence favours. */
  favoured: ModelKind
  /** The same data read with the longest dead time that it allows. */
  slowest: FittedModel
  /** The model with the highest gain that the data allows. */
  strongest: ProcessModel
  /** The measurement's standard deviation about its curve. */
  noise: number
  rowSpacingSeconds: number
  upsets: Upset['kind'][]
  verdict: Verdict
}

export interface IdentifyOptions {
  /** Test whether the process was still on its way somewhere, and allow for it. Needs a baseline. */
  allowSettling?: boolean
  /** Use this kind, whatever the evidence. */
  kind?: ModelKind
}

/** Past this the data says so little that more caution would only give useless gains. */
const MAX_GAIN_FACTOR = 3

/** Fits every kind of model to a log, or throws the reason why it holds no usable response. */
export function identify(
  log: StepLog,
  { allowSettling = false, kind }: IdentifyOptions = {},
): Identification {
  const logged = toFitData(log)
  checkLogMoves(logged)
  const models = fitModels(logged, allowSettling)
  const favoured = chooseModel(logged, models)
  const model = models.find((each) => each.kind === kind) ?? favoured
  const data = dataFor(logged, model)
  const residuals = residualsOf(data, model)
  const upsets = findUpsets(data, model, residuals)
  const sticking = upsets.find((upset) => upset.kind === 'sticking')
  try {
    checkResponse(data, model, residuals)
  } catch (error) {
    throw sticking
      ? new FerruleError('sticking', 'No model follows the measurement.', sticking.warning)
      : error
  }

  const confidence = confidenceOf(data, model, residuals)
  const factors = [
    Math.exp(confidence.crossoverUncertainty),
    ...upsets.map(({ gainFactor = 1 }) => gainFactor),
  ]
  const warnings = upsets.map(({ warning }) => warning)
  return {
    ...confidence,
    model,
    models,
    favoured: favoured.kind,
    slowest: slowestPlausible(data, model, residuals),
    strongest: { ...model, gain: model.gain * clamp(Math.max(...factors), 1, MAX_GAIN_FACTOR) },
    noise: residuals.noise,
    rowSpacingSeconds: rowSpacingSeconds(data.times),
    upsets: upsets.map((upset) => upset.kind),
    verdict: judgeFit(data, model, residuals.noise, confidence.gainUncertainty, warnings),
  }
}

function fitModels(data: FitData, allowSettling: boolean): FittedModel[] {
  const atRest = fitEveryKind(data, fitFirstOrder(data))
  if (!allowSettling) return atRest
  const settling = { ...data, settling: true }
  const closest = lowest(
    atRest.filter(({ unsettled }) => unsettled === 0),
    ({ rmse }) => rmse,
  )
  // The usual test does start from rest, and is spared a second round of fits.
  const sketch = thin(settling, SEARCH_ROWS)
  const trial = lowest([refine(sketch, closest), refine(sketch, atRest[0])], ({ rmse }) => rmse)
  if (!settlingFitsBetter(data, refine(settling, trial), closest)) return atRest
  return fitEveryKind(settling, fitFirstOrder(settling))
}
