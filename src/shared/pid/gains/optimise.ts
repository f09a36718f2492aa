import { PID_WORDS } from '../../controllers/twido'
import { clamp, geometricSteps, lowest, roundDownNicely } from '../../numbers'
import {
  type GainFormat,
  type Gains,
  largestKp,
  misfits,
  timeSteps,
  tuningOf,
  tuningWith,
  wordsOf,
} from '../law/gain-format'
import { actionFor, type GainWords, type Structure, type Tuning } from '../law/tuning'
import { apparentDelay, type ProcessModel } from '../model'
import { loadIae, setpointCost } from './closed-loop'
import { frequencyResponse, openLoop, responseBetweenSamples } from './frequency'
import { largestGain, noiseGain, robustnessOf } from './robustness'

export const GOALS = ['load', 'setpoint'] as const
export type Goal = (typeof GOALS)[number]

export interface GainRequest {
  model: ProcessModel
  /** The least favourable models that the data allows. */
  plausible: ProcessModel[]
  format: GainFormat
  /** The PID's sampling period, in seconds. */
  ts: number
  /** The peak allowed for both sensitivity functions on `model`. */
  ms: number
  /** The most output noise allowed per count of measurement noise. */
  maxNoiseGain: number
  structure: Structure
  goal: Goal
}

export interface OptimalGains extends Candidate {
  tuning: Tuning
}

interface Candidate {
  words: GainWords
  /** The IAE that the goal is about, and more for an overshoot that it forbids. */
  cost: number
}

/** On the plausible models, the peak may stand this much further above 1: 1.81 where the target is 1.6. */
const PLAUSIBLE_ALLOWANCE = 1.35
const BETWEEN_SAMPLES_ALLOWANCE = 1.1
/** Derivative action, or a shorter period, must earn this much to be worth its noise. */
const WORTHWHILE = 0.97
const NEAR_TD = 2.5
/** A Td this many times shorter than the longest useful one earns nothing. */
const TD_SPAN = 50
const SEARCH_SAMPLES = 700
/** What still counts as no overshoot. */
export const SLIGHT_OVERSHOOT = 0.01
/** Each further per cent of overshoot counts as the whole IAE again. */
const OVERSHOOT_WEIGHT = 100
const UNUSABLE: Candidate = { words: { kp: 0, ti: 0, td: 0 }, cost: Infinity }

/**
 * The words with the least cost under the limits. For each Ti and Td the largest Kp follows from
 * the frequency response, which leaves two whole-number searches: the result needs no later rounding.
 * Undefined when even the smallest Kp is too much.
 */
export function optimiseGains(request: GainRequest): OptimalGains | undefined {
  const { model, plausible, format, ts, structure } = request
  const evaluate = candidateEvaluator(request)
  const [tiSteps, tdSteps] = [timeSteps(format, 'ti', ts), timeSteps(format, 'td', ts)]
  const bestTis: { td: number; ti: number }[] = []
  const bestWithTd = (td: number): Candidate => {
    // The best Ti moves little from one Td to the next, which spares most scans of its whole range.
    const near = bestTis.findLast((each) => each.td < NEAR_TD * td && td < NEAR_TD * each.td)
    const found = searchSteps(
      tiSteps.count,
      (ti) => evaluate(ti * tiSteps.seconds, td * tdSteps.seconds),
      near ? [near.ti, near.ti / 2, near.ti * 2] : gridFrom(1, tiSteps.count),
    )
    if (found.cost < Infinity) bestTis.push({ td, ti: found.step })
    return found
  }

  let best = structure === 'P' ? evaluate(0, 0) : bestWithTd(0)
  if (structure === 'PID' && !skipsSamples(format, ts)) {
    const delay = Math.max(...plausible.map(apparentDelay)) + (format.traits.inputLagSeconds ?? 0)
    const longestTd = Math.ceil((2 * (delay + ts)) / tdSteps.seconds)
    const last = Math.min(longestTd, tdSteps.count)
    const withDerivative = searchSteps(last, bestWithTd, gridFrom(last / TD_SPAN, last))
    if (withDerivative.cost < WORTHWHILE * best.cost) best = withDerivative
  }

  const tuning = tuningOf(format, best.words, ts, actionFor(model.gain))
  const isUsable =
    best.cost < Infinity && [model, ...plausible].every((each) => robustnessOf(each, tuning).stable)
  return isUsable ? { words: best.words, cost: best.cost, tuning } : undefined
}

/** Each pulse takes one sample's output, so a derivative's noise and kicks no longer cancel from one to the next. */
export function skipsSamples({ traits: { pwmSeconds = 0 } }: GainFormat, ts: number): boolean {
  return pwmSeconds > 1.01 * ts
}

/** Also picks the sampling period: the longest round one that costs next to nothing. */
export function optimiseGainsAndPeriod(
  request: Omit<GainRequest, 'ts'>,
  shortestSeconds: number,
): OptimalGains | undefined {
  const { min, max, perUnit } = PID_WORDS.ts
  const delay = Math.max(...request.plausible.map(apparentDelay))
  const found = new Map<number, OptimalGains | undefined>()
  const withShare = (share: number): OptimalGains | undefined => {
    const ts = roundDownNicely(clamp(Math.max(delay / share, shortestSeconds), min / perUnit, max / perUnit))
    if (!found.has(ts)) found.set(ts, optimiseGains({ ...request, ts }))
    return found.get(ts)
  }
  let best = withShare(4)
  for (const share of [8, 16]) {
    const shorter = withShare(share)
    if (best && shorter !== best && !(shorter && shorter.cost < WORTHWHILE * best.cost)) break
    best = shorter
  }
  return best
}

function candidateEvaluator(request: GainRequest): (ti: number, td: number) => Candidate {
  const { model, plausible, format, ts, ms, maxNoiseGain, goal } = request
  const action = actionFor(model.gain)
  const sampling = { ts, ...format.traits }
  const allowing = (allowance: number): number => 1 + (ms - 1) * allowance
  const responses = [
    { response: frequencyResponse(model, sampling), peak: ms },
    { response: responseBetweenSamples(model, sampling), peak: allowing(BETWEEN_SAMPLES_ALLOWANCE) },
    ...plausible.map((each) => ({
      response: frequencyResponse(each, sampling),
      peak: allowing(PLAUSIBLE_ALLOWANCE),
    })),
  ]
  const roomAbove = (tuning: Tuning, ceiling: number): number =>
    largestGain(
      responses.map(({ response, peak }) => ({ loop: openLoop(response, tuning), peak })),
      Math.min(ceiling, maxNoiseGain / noiseGain(tuning)),
    )

  const candidateFor = (gains: Gains): Candidate & { overshoots?: boolean } => {
    const words = wordsOf(format, gains, ts, true)
    if (misfits(format, words, gains).length > 0) return UNUSABLE
    const tuning = tuningOf(format, words, ts, action)
    const wanted = tuningWith(format, gains, ts, action)
    // A parallel law's words round its times too, perhaps past what was checked.
    const hasMoved = !isNear(tuning.ti, wanted.ti) || !isNear(tuning.td, wanted.td)
    if (hasMoved && roomAbove(tuning, 1) < 0.99) return UNUSABLE
    if (goal === 'load')
      return { words, cost: gains.ti === 0 ? 1 / tuning.kp : loadIae(model, tuning, SEARCH_SAMPLES) }
    const { iae, overshoot } = setpointCost(model, tuning, SEARCH_SAMPLES)
    const excess = Math.max(0, overshoot - SLIGHT_OVERSHOOT)
    return { words, cost: iae * (1 + OVERSHOOT_WEIGHT * excess), overshoots: excess > 0 }
  }

  const ceiling = largestKp(format)
  return (ti, td) => {
    const most = roomAbove(tuningWith(format, { kp: 1, ti, td }, ts, action), ceiling)
    const tried = [candidateFor({ kp: most, ti, td })]
    // Less gain mostly means less overshoot, so halving finds the most that has none.
    for (let [low, high] = [0, 1]; tried[0].overshoots && high - low > 0.02; ) {
      const middle = (low + high) / 2
      const candidate = candidateFor({ kp: middle * most, ti, td })
      tried.push(candidate)
      ;[low, high] = candidate.overshoots ? [low, middle] : [middle, high]
    }
    const { words, cost } = lowest(tried, (candidate) => candidate.cost)
    return { words, cost }
  }
}

function isNear(one: number, other: number): boolean {
  return Math.abs(one - other) <= 0.01 * other
}

function gridFrom(first: number, last: number): number[] {
  const from = Math.max(1, first)
  return geometricSteps(from, last, Math.ceil(Math.log2(last / from)) + 2)
}

/** Tries `starts`, then narrows in on the best step from 1 to `last` until within 2.5 %. */
function searchSteps(
  last: number,
  evaluate: (step: number) => Candidate,
  starts: number[],
): Candidate & { step: number } {
  const seen = new Map<number, Candidate>()
  const candidateAt = (step: number): Candidate => {
    const candidate = seen.get(step) ?? evaluate(step)
    seen.set(step, candidate)
    return candidate
  }
  const bestOf = (steps: number[]): number =>
    lowest(
      steps.map((step) => clamp(Math.round(step), 1, last)),
      (step) => candidateAt(step).cost,
    )

  let best = bestOf(starts)
  for (let ratio = Math.SQRT2; ratio > 1.02; ratio = Math.sqrt(ratio)) {
    best = bestOf([best, best / ratio, best * ratio])
  }
  return { ...candidateAt(best), step: best }
}
