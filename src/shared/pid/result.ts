import { type Range, significant } from '../numbers'
import type { Intervals } from './fit/confidence'
import type { FittedModel } from './fit/fit-model'
import type { Identification } from './fit/identify'
import type { Verdict } from './fit/verdict'
import type { Contender } from './gains/compare'
import type { Proposal } from './gains/propose'
import { equivalentsOf } from './law/equivalents'
import type { LawId } from './law/laws'
import type { GainWords, Tuning } from './law/tuning'
import type { ProcessModel } from './model'

export type ReportedModel = ProcessModel & { y0: number; rmse: number }
type ReportedTuning = Pick<Tuning, 'kp' | 'ti' | 'td' | 'ts' | 'action'> & { ms: number }

export interface ModelResult {
  model: ReportedModel
  models: ReportedModel[]
  fit: Verdict['quality']
  intervals: Intervals
  upsets: Identification['upsets']
}

export interface ComparedGains extends Pick<Contender, 'id' | 'name' | 'words'> {
  tuning: ReportedTuning
  stable: boolean
  /** The rest are null for gains that are unstable. */
  overshoot: number | null
  settlingSeconds: number | null
  /** After a load step of one count. */
  iae: number | null
  gainMargin: number | null
  phaseMargin: number | null
  outputNoise: number
}

/** The public JSON of `identify` and `tune`. Fields may be added, never changed or removed. */
export interface TuningResult extends ModelResult {
  tuning: ReportedTuning
  law: LawId
  words: GainWords
  equivalents: Record<LawId, GainWords | null>
  comparison: ComparedGains[]
  warnings: string[]
}

export function tuningResult(
  identification: Identification,
  { words, proposed, ground, contenders, warnings: ofGains }: Proposal,
  warnings: string[],
): TuningResult {
  return {
    ...modelResult(identification),
    tuning: reportedTuning(proposed),
    law: ground.format.law,
    words,
    equivalents: equivalentsOf(proposed.tuning),
    comparison: contenders.map((contender) => compared(contender, ground.trial.loadStep)),
    warnings: [...warnings, ...identification.verdict.warnings, ...ofGains],
  }
}

export function modelResult({ model, models, verdict, intervals, upsets }: Identification): ModelResult {
  const shortened = (range: Range | null): Range | null =>
    range && { min: round(range.min), max: round(range.max) }
  return {
    model: reportedModel(model),
    models: models.map(reportedModel),
    fit: verdict.quality,
    intervals: Object.fromEntries(Object.entries(intervals).map(([name, range]) => [name, shortened(range)])),
    upsets,
  }
}

export function reportedModel({
  kind,
  gain,
  tau,
  tau2,
  damping,
  zero,
  theta,
  y0,
  rmse,
}: FittedModel): ReportedModel {
  return {
    kind,
    gain: round(gain),
    tau: round(tau),
    ...(tau2 !== undefined && { tau2: round(tau2) }),
    ...(damping !== undefined && { damping: round(damping) }),
    ...(zero !== undefined && { zero: round(zero) }),
    theta: round(theta),
    y0: round(y0),
    rmse: round(rmse),
  }
}

function reportedTuning({ tuning: { kp, ti, td, ts, action }, ms }: Contender['prediction']): ReportedTuning {
  return { kp: round(kp), ti: round(ti), td: round(td), ts, action, ms: significant(ms, 3) }
}

function compared({ id, name, words, prediction }: Contender, loadStep: number): ComparedGains {
  const { stable, loadIae } = prediction
  const figure = (value: number | null): number | null =>
    stable && value !== null ? significant(value, 4) : null
  return {
    id,
    name,
    words,
    tuning: reportedTuning(prediction),
    stable,
    overshoot: figure(prediction.overshoot),
    settlingSeconds: figure(prediction.settlingSeconds),
    iae: figure(loadIae && loadIae / Math.abs(loadStep)),
    gainMargin: figure(prediction.gainMargin),
    phaseMargin: figure(prediction.phaseMargin),
    outputNoise: significant(prediction.outputNoise, 4),
  }
}

function round(value: number): number {
  return significant(value, 6)
}
