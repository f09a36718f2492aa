import { formatFigure } from '../../format'
import { clamp, roundDownNicely } from '../../numbers'
import { FerruleError } from '../../problem'
import type { Identification } from '../fit/identify'
import { type GainFormat, smallestKp } from '../law/gain-format'
import type { Action, GainWords, Structure, Tuning } from '../law/tuning'
import { staticGain } from '../model'
import { loopTimeScale, type Scenario } from './closed-loop'
import { type Contender, type Ground, judgeRules, judgeTuning, judgeWords } from './compare'
import { gainWarnings } from './gain-warnings'
import { type GainRequest, type Goal, optimiseGains, optimiseGainsAndPeriod } from './optimise'
import type { Prediction, Trial } from './predict'
import { firstKick, largestSmoothStep, noiseGain } from './robustness'

/** The slider: Ms from gentle to fast. */
export const MS_RANGE = { min: 1.2, max: 2, usual: 1.6 } as const

export interface Preference {
  ms: number
  structure: Structure
  goal: Goal
}

export const USUAL_PREFERENCE: Preference = { ms: MS_RANGE.usual, structure: 'PID', goal: 'load' }

export interface ProposalRequest extends Preference {
  identification: Identification
  format: GainFormat
  /** The PID's sampling period in seconds; null to have one chosen. */
  ts: number | null
  /** How far the output moved in the test, which sets the size of the predicted disturbances. */
  outputStep: number
  /** A live loop's working point and limits. A log has none. */
  output?: Scenario['output']
  /** The gains now in the controller, when known. */
  present?: { words: GainWords; tuning: Tuning }
  /** What the controller's own auto-tune found. */
  onboard?: { words: GainWords; action: Action }
}

export interface Proposal {
  preference: Preference
  words: GainWords
  proposed: Prediction
  ground: Ground
  /** The present gains where they are known, then Ferrule's, the on-board ones and the rules'. */
  contenders: Contender[]
  /** The bound on output noise, and not robustness, held the gains back. */
  noiseLimited: boolean
  /** Setpoint steps above this many counts drive the derivative's kick into an output limit. */
  smoothStep: number | null
  warnings: string[]
}

/** A sampling period to use, and its IAE as a share of that at the loop's own. */
export interface PeriodAdvice {
  seconds: number
  iaeShare: number
}

/** Allowed output noise at the usual Ms: a share of a live output's range, or of a log's step. */
const NOISE_SHARE_OF_RANGE = 0.02
const NOISE_SHARE_OF_STEP = 0.1
/** Gains that keep their peak on the model keep the wider one on any model that is no stronger than this. */
const COVERED_GAIN = 1.08

export function proposeGains(request: ProposalRequest): Proposal {
  const { identification, ms, structure, goal, format, output, present, onboard } = request
  const { model, noise } = identification
  const bounds = boundsOf(request)
  const smallest = formatFigure(smallestKp(format))
  // These admit the smallest Kp word and no other, for a loop that wants less still.
  const lastResort = { ...bounds, ms: MS_RANGE.max, maxNoiseGain: 1.99 * smallestKp(format) }
  const withinBounds = optimise(request, bounds)
  const gains = withinBounds ?? optimise(request, lastResort)
  if (!gains) {
    throw new FerruleError(
      'no-gains',
      `No gains fit the controller’s words: this loop needs a Kp below ${smallest}.`,
      'If a log is not in controller counts, give its scales (--output-counts, --pv-counts). Otherwise rescale the measurement or the output.',
    )
  }
  const { words, tuning } = gains
  const ground = { model, noise, format, ts: tuning.ts, trial: trialFor(request, tuning) }
  const own = judgeTuning(ground, 'ferrule', words, tuning)
  const headroom = output ? Math.min(output.max - output.rest, output.rest - output.min) : Infinity
  const smoothStep = largestSmoothStep(tuning, headroom)
  const lastResortWarning = `This loop wants a Kp below the controller’s smallest, ${smallest}, so these gains are less robust or noisier than asked.`
  return {
    preference: { ms, structure, goal },
    words,
    proposed: own.prediction,
    ground,
    contenders: [
      ...(present ? [judgeTuning(ground, 'present', present.words, present.tuning)] : []),
      own,
      ...(onboard ? [judgeWords(ground, 'onboard', onboard.words, onboard.action)] : []),
      ...judgeRules(ground, structure, tuning.action),
    ],
    smoothStep: Number.isFinite(smoothStep) ? smoothStep : null,
    noiseLimited: noiseGain(tuning) > 0.93 * bounds.maxNoiseGain,
    warnings: [...(withinBounds ? [] : [lastResortWarning]), ...gainWarnings(request, gains, own.prediction)],
  }
}

/** For a loop whose period is given. Null if no period allows any gains. */
export function advisePeriod(request: ProposalRequest): PeriodAdvice | null {
  const bounds = boundsOf(request)
  const [own, best] = [optimise(request, bounds), optimiseGainsAndPeriod(bounds, 0)]
  if (!own || !best) return null
  const better = best.cost < 0.9 * own.cost ? best : own
  return { seconds: better.tuning.ts, iaeShare: better.cost / own.cost }
}

export function describeKick(smoothStep: string): string {
  return `Setpoint steps above ${smoothStep} can kick the output into a limit, from which it rebounds the wrong way. Ramp them, or use PI.`
}

function optimise(
  { ts, identification }: ProposalRequest,
  bounds: Omit<GainRequest, 'ts'>,
): ReturnType<typeof optimiseGains> {
  return ts === null
    ? optimiseGainsAndPeriod(bounds, identification.rowSpacingSeconds * 1.01)
    : optimiseGains({ ...bounds, ts })
}

function boundsOf(request: ProposalRequest): Omit<GainRequest, 'ts'> {
  const { identification, ms, structure, goal, format, output } = request
  const { model, slowest, strongest, noise } = identification
  const usualNoise = output
    ? NOISE_SHARE_OF_RANGE * (output.max - output.min)
    : NOISE_SHARE_OF_STEP * request.outputStep
  // The bound moves with the slider, which would otherwise do nothing on a noisy loop.
  const maxNoiseGain = (usualNoise * (ms - 1)) / (MS_RANGE.usual - 1) / noise
  const plausible = strongest.gain / model.gain > COVERED_GAIN ? [slowest, strongest] : [slowest]
  return { model, plausible, format, ms, structure, goal, maxNoiseGain }
}

function trialFor({ identification, outputStep, output }: ProposalRequest, tuning: Tuning): Trial {
  const { model, noise } = identification
  const upwards = !output || output.max - output.rest >= output.rest - output.min
  const headroom = output ? Math.max(output.max - output.rest, output.rest - output.min) : 4 * outputStep
  // Small enough that the derivative's kick stays inside the output limits, large enough to see.
  const unclipped = Math.min((Math.abs(staticGain(model)) * outputStep) / 2, headroom / firstKick(tuning))
  const size = roundDownNicely(Math.max(unclipped, 10 * noise, output ? 1 : 0))
  const direction = upwards ? 1 : -1
  const seconds = Math.min(3 * loopTimeScale(model, tuning), 12 * loopTimeScale(model, { ...tuning, ti: 0 }))
  return {
    setpointStep: direction * Math.sign(model.gain) * size,
    loadStep: -direction * roundDownNicely(clamp(outputStep / 2, 0, headroom / 2)),
    seconds,
    output,
  }
}
