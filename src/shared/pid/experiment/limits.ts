import { formatInUnits } from '../../format'
import { FerruleError } from '../../problem'
import type { Loop } from '../../project/loop'
import { atRangeLimit } from '../fit/usable-response'

/** Readings this close to a range end may be noise about a process that rests there. */
const RESTING_SHARE = 0.01

/** Why a test that began at `startPv` must stop at this reading, if it must. */
export function limitPassed(
  { limits, measurement }: Loop,
  startPv: number,
  pv: number,
): FerruleError | undefined {
  if (pv > limits.max || pv < limits.min) {
    const [side, limit] = pv > limits.max ? ['high', limits.max] : ['low', limits.min]
    return new FerruleError(
      'limit-passed',
      `The measurement passed its ${side} limit: ${formatInUnits(pv, measurement)} against ${formatInUnits(Number(limit), measurement)}.`,
      'Use a smaller step, step the other way, or widen the limit if that is safe.',
    )
  }
  const restedAtBottom = startPv - measurement.min <= RESTING_SHARE * (measurement.max - measurement.min)
  const isCutOff = pv >= measurement.max || (pv <= measurement.min && !restedAtBottom)
  return isCutOff ? atRangeLimit(pv) : undefined
}

/** How much of the way from `startPv` to the limit on that side the measurement has gone. */
export function usedRoom({ limits }: Loop, startPv: number, pv: number): number {
  return (pv - startPv) / ((pv > startPv ? limits.max : limits.min) - startPv) || 0
}
