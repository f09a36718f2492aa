import { clamp } from '../../numbers'
import type { Identification } from '../fit/identify'
import { apparentDelay, totalLag } from '../model'

/** The fit of a step test as it stood `seconds` after the step. */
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

/**
 * Whether the test can stop. `estimates` are all fits so far, oldest first. `usedRoom` is the share
 * of the way to an abort limit that the measurement has gone.
 */
export function judgeCertainty(estimates: Estimate[], usedRoom: number): Certainty {
  const latest = estimates[estimates.length - 1]
  const { model, gainUncertainty, rowSpacingSeconds } = latest.identification
  const lag = totalLag(model)
  const watched = latest.seconds - model.theta
  const agreesSince = (share: number, figure: (estimate: Estimate) => number, tolerance: number): boolean => {
    const earlier = estimates.findLast(({ seconds }) => seconds <= share * latest.seconds)
    return earlier !== undefined && Math.abs(figure(earlier) / figure(latest) - 1) <= tolerance
  }

  const known =
    watched >= LAGS_TO_WATCH * lag &&
    gainUncertainty <= GAIN_TOLERANCE &&
    agreesSince(0.85, gainOf, GAIN_TOLERANCE)
  const over = watched >= LAGS_TO_SETTLE * lag && agreesSince(0.5, gainOf, 4 * GAIN_TOLERANCE)
  // A level never settles. Its slope and dead time are all that the gains need.
  const ramp =
    model.tau > 4 * watched &&
    watched > RAMP_DELAYS * (apparentDelay(model) + rowSpacingSeconds) &&
    usedRoom > 0.2 &&
    agreesSince(0.7, slopeOf, SLOPE_TOLERANCE)

  const certain = known || over || ramp
  return {
    certain,
    progress: certain ? 1 : clamp(latest.seconds / (model.theta + LAGS_TO_WATCH * lag), 0, 0.95),
  }
}

function gainOf({ identification }: Estimate): number {
  return identification.model.gain
}

function slopeOf({ identification: { model } }: Estimate): number {
  return model.gain / model.tau
}
