import { clamp } from '../../numbers'
import { sizeOf, subtract } from '../complex'
import { crossoverFrequency } from '../fit/confidence'
import type { Identification } from '../fit/identify'
import { apparentDelay, responseAt, staticGain, totalLag } from '../model'

/** The fit of a test as it stood `seconds` after the first move. */
export interface Estimate {
  seconds: number
  identification: Identification
}

export interface Certainty {
  certain: boolean
  /** From 0 to 1: a guess, which improves as the lag becomes known. */
  progress: number
}

const LAGS_TO_WATCH = 1.5
/** After this many lags the response is over, and waiting only averages noise. */
const LAGS_TO_SETTLE = 6
const GAIN_TOLERANCE = 0.04
const SLOPE_TOLERANCE = 0.08
/** A response that is still a straight line after this many dead times is treated as a ramp. */
const RAMP_DELAYS = 15
const RAMP_ROOM = 0.2
/** Of the response at the frequencies that decide stability. */
const CROSSOVER_TOLERANCE = 0.06
/** The longest delay that the data allows, as a multiple of the likeliest. */
const DELAY_TOLERANCE = 1.25
/** Two whole swings after the first, which starts from rest, and at most eight. */
export const SWITCHES = { least: 5, most: 17 }
/** A closed loop is watched for this many dead times. */
const CLOSED_LOOP_DELAYS = { least: 10, most: 40 }

/**
 * Whether a step test can stop. `estimates` are all fits so far, oldest first. `usedRoom` is the share
 * of the way to an abort limit that the measurement has gone.
 */
export function judgeStep(estimates: Estimate[], usedRoom: number): Certainty {
  const latest = estimates[estimates.length - 1]
  const { model, gainUncertainty } = latest.identification
  const lag = totalLag(model)
  const watched = latest.seconds - model.theta
  const agreesSince = (share: number, figure: (estimate: Estimate) => number, tolerance: number): boolean => {
    const earlier = earlierOf(estimates, share)
    return earlier !== undefined && Math.abs(figure(earlier) / figure(latest) - 1) <= tolerance
  }

  const known =
    watched >= LAGS_TO_WATCH * lag &&
    gainUncertainty <= GAIN_TOLERANCE &&
    agreesSince(0.85, gainOf, GAIN_TOLERANCE)
  const over = watched >= LAGS_TO_SETTLE * lag && agreesSince(0.5, gainOf, 4 * GAIN_TOLERANCE)
  // A level never settles. Its slope and dead time are all that the gains need.
  const rampShare = Math.min(delaysWatched(latest) / RAMP_DELAYS, usedRoom / RAMP_ROOM)
  const ramp = lag > 4 * watched && rampShare > 1 && agreesSince(0.7, slopeOf, SLOPE_TOLERANCE)
  const settledShare = latest.seconds / (model.theta + LAGS_TO_WATCH * lag)
  return certainty(known || over || ramp, model.kind === 'integrating' ? rampShare : settledShare)
}

/** The same for a relay that has switched this often. One that never comes back is a step test. */
export function judgeRelay(estimates: Estimate[], switches: number): Certainty {
  const certain = switches >= SWITCHES.most || (switches >= SWITCHES.least && knowsCrossover(estimates))
  return certainty(certain, switches / (SWITCHES.least + 1))
}

export function judgeClosedLoop(estimates: Estimate[]): Certainty {
  const { seconds, identification } = estimates[estimates.length - 1]
  const watched = delaysWatched({
    seconds,
    identification: { ...identification, model: identification.slowest },
  })
  const hasHeld = agreesAtCrossover(estimates, 3 * CROSSOVER_TOLERANCE)
  // Waiting cannot make a model of a sticking valve any surer.
  const sticks = [estimates.at(-1), earlierOf(estimates, 0.7)].every((each) =>
    each?.identification.upsets.includes('sticking'),
  )
  const certain =
    sticks ||
    (watched >= CLOSED_LOOP_DELAYS.least && knowsCrossover(estimates)) ||
    (watched >= CLOSED_LOOP_DELAYS.most && hasHeld)
  return certainty(certain, watched / (CLOSED_LOOP_DELAYS.least + 2))
}

function certainty(certain: boolean, share: number): Certainty {
  return { certain, progress: certain ? 1 : clamp(share, 0, 0.95) }
}

function knowsCrossover(estimates: Estimate[]): boolean {
  const { model, slowest, crossoverUncertainty, rowSpacingSeconds } =
    estimates[estimates.length - 1].identification
  const knowsDelay = apparentDelay(slowest) <= DELAY_TOLERANCE * apparentDelay(model) + rowSpacingSeconds
  return (
    knowsDelay &&
    crossoverUncertainty <= CROSSOVER_TOLERANCE &&
    agreesAtCrossover(estimates, CROSSOVER_TOLERANCE)
  )
}

function agreesAtCrossover(estimates: Estimate[], tolerance: number): boolean {
  const { model, rowSpacingSeconds } = estimates[estimates.length - 1].identification
  const earlier = earlierOf(estimates, 0.7)?.identification.model
  if (!earlier) return false
  const frequency = crossoverFrequency(model, rowSpacingSeconds)
  const [now, then] = [responseAt(model, frequency), responseAt(earlier, frequency)]
  return sizeOf(subtract(now, then)) <= tolerance * sizeOf(now)
}

function earlierOf(estimates: Estimate[], share: number): Estimate | undefined {
  const latest = estimates[estimates.length - 1]
  return estimates.findLast(({ seconds }) => seconds <= share * latest.seconds)
}

function delaysWatched({ seconds, identification: { model, rowSpacingSeconds } }: Estimate): number {
  return (seconds - model.theta) / (apparentDelay(model) + rowSpacingSeconds)
}

function gainOf({ identification }: Estimate): number {
  return staticGain(identification.model)
}

function slopeOf({ identification: { model } }: Estimate): number {
  return model.kind === 'integrating' ? model.gain : model.gain / model.tau
}
