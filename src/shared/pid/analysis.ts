import { count } from '../format'
import { spanOf } from '../numbers'
import { FerruleError } from '../problem'
import { type Curve, curveOf } from '../trend/curve'
import { modelCurve } from './fit/fit-model'
import { type Identification, identify } from './fit/identify'
import { type StepLog, toFitData } from './fit/step-log'
import { type FitChoices, findOutliers, stretchOf, withoutRows } from './fit/trim'

/** A fitted log, reduced to what the later steps and the charts need. */
export interface Analysis {
  identification: Identification
  /** How far the output moved. */
  outputStep: number
  /** Of the whole log, however it was trimmed. */
  pv: Curve
  output: Curve
  /** One for each of `identification.models`. */
  fitted: Curve[]
  /** How many rows of the stretch stand far from their neighbours. */
  outliers: number
  /** About the log or the test, as opposed to the fit. */
  warnings: string[]
}

export function analyse(whole: StepLog, choices: FitChoices = {}): Analysis {
  const { log, startSeconds, outliers } = prepare(whole, choices)
  const allowSettling = choices.unsettled || startSeconds > 0
  const stray = `${count(outliers, 'reading')} of the measurement stood far from the rest. The fit can leave them out (--drop-outliers).`
  const warnings = outliers > 0 && !choices.dropsOutliers ? [stray] : []
  const identification = withHints(warnings, () => identify(log, { allowSettling, kind: choices.kind }))
  const data = toFitData(log)
  const times = data.times.map((time) => time + startSeconds)
  return {
    identification,
    outputStep: spanOf([log.outputBefore, ...log.output]),
    pv: pvCurve(whole),
    output: outputCurve(whole),
    fitted: identification.models.map((model) => curveOf(times, modelCurve(data, model))),
    outliers,
    warnings,
  }
}

/** What is wrong with the rows may be why no model fits them. */
function withHints(hints: string[], fit: () => Identification): Identification {
  try {
    return fit()
  } catch (error) {
    if (!(error instanceof FerruleError)) throw error
    throw new FerruleError(error.code, error.title, [...hints, error.remedy].join(' '))
  }
}

/** The part of a log that is fitted. */
export function prepare(
  whole: StepLog,
  choices: FitChoices,
): { log: StepLog; startSeconds: number; outliers: number } {
  const stretch = stretchOf(whole, choices)
  const outliers = findOutliers(stretch.pv)
  return {
    log: choices.dropsOutliers ? withoutRows(stretch, outliers) : stretch,
    startSeconds: whole.timeSeconds.find((time) => time >= (choices.fromSeconds ?? 0)) ?? 0,
    outliers: outliers.length,
  }
}

export function pvCurve(log: StepLog): Curve {
  const { times, pv } = toFitData(log)
  return curveOf(times, pv)
}

/** Starts from the output before the log, so that a step before the first row is drawn too. */
export function outputCurve(log: StepLog): Curve {
  return [[0, log.outputBefore], ...curveOf(log.timeSeconds, log.output)]
}

export function chosenCurve({ identification, fitted }: Analysis): Curve {
  return fitted[identification.models.findIndex(({ kind }) => kind === identification.model.kind)]
}
