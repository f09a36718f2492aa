import { significant } from '../numbers'
import type { FittedModel } from './fit/fit-model'
import type { Identification } from './fit/identify'
import type { Verdict } from './fit/verdict'
import type { Proposal } from './gains/propose'
import type { ProcessModel } from './model'
import type { GainWords, Tuning } from './twido-law'

type ReportedModel = ProcessModel & { y0: number; rmse: number }

export interface ModelResult {
  model: ReportedModel
  models: ReportedModel[]
  fit: Verdict['quality']
}

/** The public JSON of `identify` and `tune`. Fields may be added, never changed or removed. */
export interface TuningResult extends ModelResult {
  tuning: Tuning & { ms: number }
  words: GainWords
  warnings: string[]
}

export function tuningResult(
  identification: Identification,
  proposal: Proposal,
  warnings: string[],
): TuningResult {
  return {
    ...modelResult(identification),
    tuning: { ...proposal.proposed.tuning, ms: significant(proposal.proposed.ms, 3) },
    words: proposal.words,
    warnings: [...warnings, ...identification.verdict.warnings, ...proposal.warnings],
  }
}

export function modelResult({ model, models, verdict }: Identification): ModelResult {
  return { model: reported(model), models: models.map(reported), fit: verdict.quality }
}

function reported({ kind, gain, tau, tau2, theta, y0, rmse }: FittedModel): ReportedModel {
  const round = (value: number): number => significant(value, 6)
  return {
    kind,
    gain: round(gain),
    tau: round(tau),
    ...(tau2 === undefined ? {} : { tau2: round(tau2) }),
    theta: round(theta),
    y0: round(y0),
    rmse: round(rmse),
  }
}
