import { formatFigure } from '../../format'
import { mean, rangeOf, spanOf, variance } from '../../numbers'
import { FerruleError } from '../../problem'
import { type FittedModel, fitFirstOrder, modelCurve } from './fit-model'
import type { FitData } from './step-log'
import { type Residuals, smallestStep } from './uncertainty'
import { unitResponse } from './unit-response'

export const MIN_ROWS = 12
/** Where Twido analog words and PID values end. */
const RANGE_ENDS = [-32768, 0, 4095, 10_000, 32767]
const MIN_SIGNAL_TO_NOISE = 3
/** What the model must explain, as a multiple of the fit's resolution, to be more than chance. */
const MIN_EVIDENCE = 30

/** Refuses a log from which no model can come, before any fitting. */
export function checkLogMoves({ pv, moves, times }: FitData): void {
  if (pv.length < MIN_ROWS) {
    throw new FerruleError(
      'too-few-rows',
      `The log has ${pv.length} usable rows, and a fit needs at least ${MIN_ROWS}.`,
      'Log for longer, or more often.',
    )
  }
  if (spanOf(pv) === 0 && RANGE_ENDS.includes(pv[0])) throw atRangeLimit(pv[0])
  if (spanOf(pv) === 0) {
    throw new FerruleError(
      'no-response',
      `The measurement does not move: it stays at ${formatFigure(pv[0])}.`,
      'Check that it is the right signal, that the sensor is wired, and that the actuator has power.',
    )
  }
  if (moves.times.length === 0 || moves.times[0] >= times[times.length - 1]) {
    throw new FerruleError(
      'no-step',
      'The output never changes in this log, so the step came before the first row.',
      'Give the output before the step (--u0), or choose another output column.',
    )
  }
}

/** Refuses a fit that describes noise, or a measurement cut off by its range. */
export function checkResponse(data: FitData, model: FittedModel, { noise, resolution }: Residuals): void {
  const response = unitResponse(data.times, data.moves, model)
  const moved = Math.abs(model.gain) * spanOf(response)
  // Without noise, a digit or two of the converter is still no curve.
  const floor = Math.max(noise, Math.min(smallestStep(data.pv), 4 * model.rmse), isFlicker(data) ? moved : 0)
  if (!(moved > MIN_SIGNAL_TO_NOISE * floor)) {
    throw new FerruleError(
      'below-noise',
      `The measurement moves too little to tell from its noise (${formatFigure(moved)} against ±${formatFigure(floor)}).`,
      'Use a larger step, and check that the actuator really moves.',
    )
  }
  if (model.gain ** 2 * variance(response) < MIN_EVIDENCE * resolution) {
    throw new FerruleError(
      'unrelated',
      'The measurement moves, but not in answer to the output.',
      'Check that both signals belong to the same loop, and repeat the test while nothing disturbs it.',
    )
  }
  const { min, max } = rangeOf(data.pv)
  if (isCutOff(data, max, 1)) throw atRangeLimit(max)
  if (isCutOff(data, min, -1)) throw atRangeLimit(min)
}

export function atRangeLimit(value: number): FerruleError {
  return new FerruleError(
    'range-limit',
    `The measurement sits at a limit of its range (${formatFigure(value)}).`,
    'Check the sensor and its wiring, then use a smaller step or step the other way.',
  )
}

function isFlicker({ pv }: FitData): boolean {
  return spanOf(pv) < 2.5 * smallestStep(pv)
}

/** Whether the measurement rests on `extreme` while the rest of the log says that it went further. */
function isCutOff(data: FitData, extreme: number, side: 1 | -1): boolean {
  const resting = data.pv.map((value) => value === extreme)
  const restingRows = resting.filter(Boolean).length
  const isOwnStart = data.pv[0] === extreme
  if (isOwnStart || restingRows < 0.08 * resting.length || resting.length - restingRows < MIN_ROWS)
    return false

  const moving = (_: number, row: number): boolean => !resting[row]
  const free = fitFirstOrder({ ...data, times: data.times.filter(moving), pv: data.pv.filter(moving) })
  const expected = mean(modelCurve(data, free).filter((_, row) => resting[row]))
  const isCleanCurve = free.rmse < 0.2 * Math.sqrt(variance(data.pv))
  // Extrapolating a first-order curve overshoots an S-shaped one, so the corner must be sharp too.
  return isCleanCurve && side * (expected - extreme) > 0.1 * spanOf(data.pv) && arrivesAtSpeed(data, extreme)
}

/** A process coming to rest spends far longer on the last tenth of its way than on a middle one. */
function arrivesAtSpeed({ pv }: FitData, extreme: number): boolean {
  const arrival = pv.indexOf(extreme)
  const stillToGo = pv.slice(0, arrival).map((value) => (extreme - value) / (extreme - pv[0]))
  const rowsWithin = (from: number, to: number): number =>
    stillToGo.filter((share) => share >= from && share < to).length
  return rowsWithin(0, 0.1) < 5 * Math.max(1, rowsWithin(0.3, 0.7) / 4)
}
