import { PID_WORDS } from '../../controllers/twido'
import { clamp, geometricSteps, lowest, roundDownNicely } from '../../numbers'
import { apparentDelay, type ProcessModel } from '../model'
import { actionFor, type GainWords, type Tuning, tuningOf } from '../twido-law'
import { loadIae } from './closed-loop'
import { frequencyResponse, openLoop, responseBetweenSamples } from './frequency'
import { largestGain, noiseGain, robustnessOf } from './robustness'

export interface GainRequest {
  model: ProcessModel
  /** The least favourable model that the data allows. */
  slowest: ProcessModel
  /** The PID's sampling period, in seconds. */
  ts: number
  /** The peak allowed for both sensitivity functions on `model`. */
  ms: number
  /** The most output noise allowed per count of measurement noise. */
  maxNoiseGain: number
  derivative: boolean
}

export interface OptimalGains {
  words: GainWords
  tuning: Tuning
  ms: number
  iae: number
}

interface Candidate {
  words: GainWords
  iae: number
}

/** On `slowest`, the peak may stand this much further above 1: 1.81 where the target is 1.6. */
const SLOWEST_ALLOWANCE = 1.35
const BETWEEN_SAMPLES_ALLOWANCE = 1.1
/** Derivative action, or a shorter period, must earn this much to be worth its noise. */
const WORTHWHILE = 0.97
const SEARCH_SAMPLES = 700

/**
 * The words with the least load IAE under the limits. For each Ti and Td the largest Kp follows from
 * the frequency response, which leaves two whole-number searches: the result needs no later rounding.
 * Undefined when even the smallest Kp is too much.
 */
export function optimiseGains(request: GainRequest): OptimalGains | undefined {
  const { model, slowest, ts } = request
  const evaluate = candidateEvaluator(request)
  const bestWithTd = (td: number): Candidate => searchWords(1, PID_WORDS.ti.max, (ti) => evaluate(ti, td))

  let best = bestWithTd(0)
  if (request.derivative) {
    const longestTd = Math.ceil(2 * (apparentDelay(slowest) + ts) * PID_WORDS.td.perUnit)
    const withDerivative = searchWords(1, Math.min(longestTd, PID_WORDS.td.max), bestWithTd)
    if (withDerivative.iae < WORTHWHILE * best.iae) best = withDerivative
  }

  const tuning = tuningOf(best.words, ts, actionFor(model.gain))
  const { stable, ms } = robustnessOf(model, tuning)
  const usable = best.iae < Infinity && stable && robustnessOf(slowest, tuning).stable
  return usable ? { words: best.words, tuning, ms, iae: best.iae } : undefined
}

/** Also picks the sampling period: the longest round one that costs next to nothing. */
export function optimiseGainsAndPeriod(
  request: Omit<GainRequest, 'ts'>,
  shortestSeconds: number,
): OptimalGains | undefined {
  const { min, max, perUnit } = PID_WORDS.ts
  const delay = apparentDelay(request.slowest)
  const periods = [4, 8, 16].map((share) =>
    roundDownNicely(clamp(Math.max(delay / share, shortestSeconds), min / perUnit, max / perUnit)),
  )
  return [...new Set(periods)]
    .map((ts) => optimiseGains({ ...request, ts }))
    .reduce((longer, shorter) =>
      !longer || (shorter && shorter.iae < WORTHWHILE * longer.iae) ? shorter : longer,
    )
}

function candidateEvaluator(request: GainRequest): (ti: number, td: number) => Candidate {
  const { model, slowest, ts, ms, maxNoiseGain } = request
  const action = actionFor(model.gain)
  const responses = [
    { response: frequencyResponse(model, ts), peak: ms },
    { response: responseBetweenSamples(model, ts), peak: 1 + (ms - 1) * BETWEEN_SAMPLES_ALLOWANCE },
    { response: frequencyResponse(slowest, ts), peak: 1 + (ms - 1) * SLOWEST_ALLOWANCE },
  ]
  const { min, max, perUnit } = PID_WORDS.kp
  return (ti, td) => {
    const unitGain = tuningOf({ kp: perUnit, ti, td }, ts, action)
    const limits = responses.map(({ response, peak }) => ({ loop: openLoop(response, unitGain), peak }))
    const ceiling = Math.min(max / perUnit, maxNoiseGain / noiseGain(unitGain))
    const words = { kp: Math.floor(largestGain(limits, ceiling) * perUnit), ti, td }
    const iae = words.kp < min ? Infinity : loadIae(model, tuningOf(words, ts, action), SEARCH_SAMPLES)
    return { words, iae }
  }
}

/** Scans the range on a logarithmic grid, then narrows in on the best point until within 1.5 %. */
function searchWords(first: number, last: number, evaluate: (word: number) => Candidate): Candidate {
  const seen = new Map<number, Candidate>()
  const candidateAt = (word: number): Candidate => {
    const candidate = seen.get(word) ?? evaluate(word)
    seen.set(word, candidate)
    return candidate
  }
  const bestOf = (words: number[]): number =>
    lowest(
      words.map((word) => clamp(Math.round(word), first, last)),
      (word) => candidateAt(word).iae,
    )

  const count = Math.ceil(Math.log2(last / first)) + 2
  let best = bestOf(geometricSteps(first, last, count))
  for (let ratio = Math.SQRT2; ratio > 1.01; ratio = Math.sqrt(ratio)) {
    best = bestOf([best, best / ratio, best * ratio])
  }
  return candidateAt(best)
}
