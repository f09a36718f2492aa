import { significant } from '../numbers'
import type { FittedModel } from './fit/fit-model'
import type { Identification } from './fit/identify'
import type { Verdict } from './fit/verdict'
import type { Proposal } from './gains/propose'
import type { ProcessModel } from './model'
import type { GainWords, Tuning } from './twido-law'

type ReportedModel = ProcessModel & { y0: number; rmse: number }

/** The public JSON of `identify` and `tune`. Fields may be added, never changed or removed. */
export interface TuningResult {
  model: ReportedModel
  models: ReportedModel[]
  fit: Verdict['quality']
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
    model: reported(identification.model),
    models: identification.models.map(reported),
    fit: identification.verdict.quality,
    tuning: { ...proposal.proposed.tuning, ms: significant(proposal.proposed.ms, 3) },
    words: proposal.words,
    warnings: [...warnings, ...identification.verdict.warnings, ...proposal.warnings],
  }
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
