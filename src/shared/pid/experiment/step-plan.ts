import { PID_MODE } from '../../controllers/twido'
import { clamp, type Range, significant } from '../../numbers'
import { FerruleError } from '../../problem'
import type { Loop } from '../../project/loop'
import { changesTo, hasRegulatingMode, type LoopChange, type LoopValues, presentTuning } from '../loop-values'

/** A tenth of the output's range, upwards unless the output is already high. */
export function defaultStep(limits: Range, heldOutput: number): number {
  const size = Math.max(1, Math.round((limits.max - limits.min) / 10))
  return heldOutput + 3 * size <= limits.max ? size : -size
}

/**
 * What moves the output at once by as much as a step test would, within a twentieth of the sensor's range.
 * It stands well above the noise, and goes towards the side with more room.
 */
export function defaultSetpointStep(loop: Loop, values: LoopValues, noise = 0): number {
  const { limits, measurement } = loop
  const { setpoint, output, outputLimits } = values
  const [above, below] = [limits.max - setpoint, setpoint - limits.min]
  const likeStep = Math.abs(defaultStep(outputLimits, output)) / presentTuning(loop, values, 'reverse').kp
  const wanted = Math.max(Math.min((measurement.max - measurement.min) / 20, likeStep), 25 * noise)
  const size = Math.ceil(significant(Math.max(1, Math.min(wanted, Math.max(above, below) / 3)), 2))
  return above >= below ? size : -size
}

/** Silence cannot tell a slow furnace from a dead sensor. The loop's own times are the only hint. */
export function defaultPatienceSeconds(loop: Loop, values: LoopValues): number {
  return clamp(Math.max(1200 * values.tsSeconds, presentTuning(loop, values, 'reverse').ti), 120, 3600)
}

export function stepFits(limits: Range, heldOutput: number, step: number): boolean {
  return heldOutput + step >= limits.min && heldOutput + step <= limits.max
}

export function checkStepFits(limits: Range, heldOutput: number, step: number): void {
  if (stepFits(limits, heldOutput, step)) return
  throw new FerruleError(
    'step-too-large',
    `A step of ${step} counts would take the output from ${Math.round(heldOutput)} to ${Math.round(heldOutput + step)}, outside ${limits.min} to ${limits.max}.`,
    'Use a smaller step, or step the other way.',
  )
}

/** The manual output is written before the manual bit, and the loop is enabled last: no bump. */
export function planTakeOver(loop: Loop, values: LoopValues, heldOutput: number): LoopChange[] {
  return changesTo(loop, values, [
    ['manualOutput', heldOutput],
    ['manual', true],
    ['mode', hasRegulatingMode(values) ? undefined : PID_MODE.pid],
    ['enable', true],
  ])
}
