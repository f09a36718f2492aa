import { z } from 'zod'

export const TEST_METHODS = ['step', 'relay', 'setpoint', 'onboard'] as const
export type TestMethod = (typeof TEST_METHODS)[number]

const WEEK_SECONDS = 7 * 86_400
export const DEFAULT_TIMEOUT_SECONDS = 8 * 3600

const step = z.int().refine((size) => size !== 0, 'The step cannot be 0.')

export const testOptionsSchema = z.strictObject({
  /** Default a step. */
  method: z.enum(TEST_METHODS).optional(),
  /** A signed change of the output, in counts; default a tenth of its range. A relay swings this far each way. */
  step: step.optional(),
  /** A signed change of the setpoint, in counts of the measurement; default from its noise and range. */
  setpointStep: step.optional(),
  /** The swing of the output that the user has agreed to, which an on-board auto-tune needs. */
  agreedSwing: z.strictObject({ min: z.number(), max: z.number() }).optional(),
  /** The longest that the whole test may take; default 8 h. */
  timeoutSeconds: z.number().positive().max(WEEK_SECONDS).optional(),
  /** How long to wait for any response at all; default from `defaultPatienceSeconds`. */
  patienceSeconds: z.number().positive().max(WEEK_SECONDS).optional(),
})

export type TestOptions = z.infer<typeof testOptionsSchema>

export const METHOD_NAMES: Record<TestMethod | 'log', string> = {
  step: 'Step test',
  relay: 'Relay test',
  setpoint: 'Setpoint test',
  onboard: 'On-board auto-tune',
  log: 'Log file',
}

/** Each completes "To ..., Ferrule must write". */
export const METHOD_ACTIONS: Record<TestMethod, string> = {
  step: 'step the output',
  relay: 'swing the output',
  setpoint: 'step the setpoint',
  onboard: 'start the auto-tune',
}
