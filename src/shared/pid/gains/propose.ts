import { PID_WORDS } from '../../controllers/twido'
import { clamp, roundDownNicely } from '../../numbers'
import { FerruleError } from '../../problem'
import type { Identification } from '../fit/identify'
import { apparentDelay, type ProcessModel } from '../model'
import type { GainWords, Tuning } from '../twido-law'
import { loopTimeScale, type Scenario } from './closed-loop'
import { type OptimalGains, optimiseGains, optimiseGainsAndPeriod } from './optimise'
import { type Prediction, predict, type Trial } from './predict'
import { firstKick, largestSmoothStep, noiseGain } from './robustness'

/** The slider: Ms from gentle to fast. */
export const MS_RANGE = { min: 1.2, max: 2, usual: 1.6 } as const

export interface ProposalRequest {
  identification: Identification
  ms: number
  derivative: boolean
  /** The PID's sampling period in seconds; null to have one chosen. */
  ts: number | null
  /** How far the output moved in the test, which sets the size of the predicted disturbances. */
  outputStep: number
  /** A live loop's working point and limits. A log has none. */
  output?: Scenario['output']
  /** The gains now in the controller, when known. */
  present?: Tuning
}

export interface Proposal {
  words: GainWords
  /** What the slider asked for; `proposed.ms` is what the words give. */
  targetMs: number
  derivative: boolean
  trial: Trial
  proposed: Prediction
  present: Prediction | null
  /** The bound on output noise, and not robustness, held the gains back. */
  noiseLimited: boolean
  /** Setpoint steps above this many counts drive the derivative's kick into an output limit. */
  smoothStep: number | null
  warnings: string[]
}

/** Allowed output noise at the usual Ms: a share of a live output's range, or of a log's step. */
const NOISE_SHARE_OF_RANGE = 0.02
const NOISE_SHARE_OF_STEP = 0.1

/** Bounds that admit the smallest Kp word and no other, for a loop that wants less still. */
const LAST_RESORT = { ms: MS_RANGE.max, maxNoiseGain: 1.99 / PID_WORDS.kp.perUnit }
const LAST_RESORT_WARNING =
  'This loop wants a Kp below the controller’s smallest, 0.01, so these gains are less robust or noisier than asked.'

export function proposeGains(request: ProposalRequest): Proposal {
  const { identification, ms, derivative, ts, output } = request
  const { model, slowest, noise } = identification
  const usualNoise = output
    ? NOISE_SHARE_OF_RANGE * (output.max - output.min)
    : NOISE_SHARE_OF_STEP * request.outputStep
  // The bound moves with the slider, which would otherwise do nothing on a noisy loop.
  const maxNoiseGain = (usualNoise * (ms - 1)) / (MS_RANGE.usual - 1) / noise

  const optimise = (bounds: { ms: number; maxNoiseGain: number }): OptimalGains | undefined =>
    ts === null
      ? optimiseGainsAndPeriod(
          { model, slowest, derivative, ...bounds },
          identification.rowSpacingSeconds * 1.01,
        )
      : optimiseGains({ model, slowest, derivative, ...bounds, ts })
  const withinBounds = optimise({ ms, maxNoiseGain })
  const gains = withinBounds ?? optimise(LAST_RESORT)
  if (!gains) {
    throw new FerruleError(
      'no-gains',
      'No gains fit the controller’s words: this loop needs a Kp below 0.01.',
      'If a log is not in controller counts, give its scales (--output-counts, --pv-counts). Otherwise rescale the measurement or the output.',
    )
  }
  const trial = trialFor(request, gains.tuning)
  const headroom = output ? Math.min(output.max - output.rest, output.rest - output.min) : Infinity
  const smoothStep = largestSmoothStep(gains.tuning, headroom)
  return {
    words: gains.words,
    targetMs: ms,
    derivative,
    trial,
    proposed: predict(model, gains.tuning, trial, noise),
    present: request.present ? predict(model, request.present, trial, noise) : null,
    smoothStep: Number.isFinite(smoothStep) ? smoothStep : null,
    noiseLimited: noiseGain(gains.tuning) > 0.93 * maxNoiseGain,
    warnings: [
      ...(withinBounds ? [] : [LAST_RESORT_WARNING]),
      ...unseenDelayWarnings(identification),
      ...wordRangeWarnings(gains, model, derivative),
    ],
  }
}

export function describeKick(smoothStep: string): string {
  return `Setpoint steps above ${smoothStep} can drive the derivative’s kick into an output limit, and the output may rebound the wrong way. Ramp the setpoint, or do without derivative.`
}

function trialFor({ identification, outputStep, output }: ProposalRequest, tuning: Tuning): Trial {
  const { model, noise } = identification
  const upwards = !output || output.max - output.rest >= output.rest - output.min
  const headroom = output ? Math.max(output.max - output.rest, output.rest - output.min) : 4 * outputStep
  // Small enough that the derivative's kick stays inside the output limits, large enough to see.
  const unclipped = Math.min((Math.abs(model.gain) * outputStep) / 2, headroom / firstKick(tuning))
  const size = roundDownNicely(Math.max(unclipped, 10 * noise, output ? 1 : 0))
  const direction = upwards ? 1 : -1
  return {
    setpointStep: direction * Math.sign(model.gain) * size,
    loadStep: -direction * roundDownNicely(clamp(outputStep / 2, 0, headroom / 2)),
    seconds: 3 * loopTimeScale(model, tuning),
    output,
  }
}

function unseenDelayWarnings({ model, rowSpacingSeconds }: Identification): string[] {
  if (apparentDelay(model) >= rowSpacingSeconds / 10) return []
  return ['No dead time shows in the data, so these gains are high. Real loops have some: start gentler.']
}

function wordRangeWarnings(
  { words, tuning }: OptimalGains,
  model: ProcessModel,
  derivative: boolean,
): string[] {
  const warnings: string[] = []
  if (words.kp === PID_WORDS.kp.max) {
    warnings.push('Kp is at the controller’s limit of 100. Ti and Td are the best for that Kp.')
  }
  if (words.kp < 10) {
    warnings.push('Kp is near the controller’s smallest step of 0.01, so it is coarse and rounded down.')
  }
  if (words.ti === PID_WORDS.ti.max) {
    warnings.push('Ti is at the controller’s limit of 2000 s. Kp and Td are the best for that Ti.')
  }
  if (words.ti === 1) {
    warnings.push('Ti is at the controller’s smallest value, 0.1 s. Kp is the best for that Ti.')
  }
  const usefulTdSeconds = (apparentDelay(model) + tuning.ts / 2) / 3
  if (derivative && words.td === 0 && usefulTdSeconds < 1 / PID_WORDS.td.perUnit) {
    warnings.push(
      'A useful Td would be below the controller’s smallest step of 0.1 s, so these are PI gains.',
    )
  }
  return warnings
}
