import { z } from 'zod'
import { PID_MODE } from '../../controllers/twido'
import { clamp } from '../../numbers'
import { FerruleError } from '../../problem'
import type { Loop } from '../../project/loop'
import { changesTo, hasRegulatingMode, type LoopChange, type LoopValues } from '../loop-values'

const WEEK_SECONDS = 7 * 86_400
export const DEFAULT_TIMEOUT_SECONDS = 8 * 3600

export const stepOptionsSchema = z.strictObject({
  /** A signed change of the output, in counts; default a tenth of its range. */
  step: z
    .int()
    .refine((step) => step !== 0, 'The step cannot be 0.')
    .optional(),
  /** The longest that the whole test may take; default 8 h. */
  timeoutSeconds: z.number().positive().max(WEEK_SECONDS).optional(),
  /** How long to wait for any response at all; default from `defaultPatienceSeconds`. */
  patienceSeconds: z.number().positive().max(WEEK_SECONDS).optional(),
})

export type StepOptions = z.infer<typeof stepOptionsSchema>

/** A tenth of the output's range, upwards unless the output is already high. */
export function defaultStep({ output }: Loop, heldOutput: number): number {
  const size = Math.max(1, Math.round((output.max - output.min) / 10))
  return heldOutput + 3 * size <= output.max ? size : -size
}

/** Silence cannot tell a slow furnace from a dead sensor. The loop's own times are the only hint. */
export function defaultPatienceSeconds({ tsSeconds, ti }: LoopValues): number {
  return clamp(Math.max(1200 * tsSeconds, ti / 10), 120, 3600)
}

export function stepFits({ output }: Loop, heldOutput: number, step: number): boolean {
  return heldOutput + step >= output.min && heldOutput + step <= output.max
}

export function checkStepFits(loop: Loop, heldOutput: number, step: number): void {
  if (stepFits(loop, heldOutput, step)) return
  const { output } = loop
  const target = heldOutput + step
  throw new FerruleError(
    'step-too-large',
    `A step of ${step} counts would take the output from ${heldOutput} to ${target}, outside ${output.min} to ${output.max}.`,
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
