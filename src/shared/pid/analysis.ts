import { spanOf } from '../numbers'
import { type Curve, curveOf } from '../trend/curve'
import { modelCurve } from './fit/fit-model'
import { type Identification, type IdentifyOptions, identify } from './fit/identify'
import { type StepLog, toFitData } from './fit/step-log'

/** A fitted log, reduced to what the later steps and the charts need. */
export interface Analysis {
  identification: Identification
  /** How far the output moved. */
  outputStep: number
  pv: Curve
  output: Curve
  /** One for each of `identification.models`. */
  fitted: Curve[]
  /** About the log or the test, as opposed to the fit. */
  warnings: string[]
}

export function analyse(log: StepLog, options: IdentifyOptions = {}): Analysis {
  const identification = identify(log, options)
  const data = toFitData(log)
  return {
    identification,
    outputStep: spanOf([log.outputBefore, ...log.output]),
    pv: curveOf(log.timeSeconds, log.pv),
    output: outputCurve(log),
    fitted: identification.models.map((model) => curveOf(log.timeSeconds, modelCurve(data, model))),
    warnings: [],
  }
}

/** Starts from the output before the log, so that a step before the first row is drawn too. */
export function outputCurve(log: StepLog): Curve {
  return [[0, log.outputBefore], ...curveOf(log.timeSeconds, log.output)]
}

export function chosenCurve({ identification, fitted }: Analysis): Curve {
  return fitted[identification.models.findIndex(({ kind }) => kind === identification.model.kind)]
}
