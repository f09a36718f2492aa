import { z } from 'zod'
import { TEST_METHODS } from '../pid/experiment/methods'
import { LAW_IDS } from '../pid/law/laws'
import { MODEL_KINDS } from '../pid/model'
import { nameSchema } from './loop'

export const MAX_TUNINGS = 300
const MAX_ROWS = 2000

const column = z.array(z.number()).max(MAX_ROWS)
const terms = z.strictObject({ kp: z.number(), ti: z.number(), td: z.number() })

/** A setpoint step, as the loop really answered it. */
const measuredSchema = z.strictObject({
  setpointStep: z.number(),
  overshoot: z.number(),
  /** Null if it had not settled by the end. */
  settlingSeconds: z.number().nullable(),
  /** The absolute error's integral, divided by the step. */
  iaeSeconds: z.number(),
  times: column,
  changes: column,
})

const gainSetSchema = z.strictObject({
  words: terms,
  /** What the words meant then, in the ideal form. */
  ideal: terms,
  action: z.enum(['reverse', 'direct']),
  /** On the model; null if unstable there. */
  ms: z.number().nullable(),
  measured: measuredSchema.optional(),
})

const tuningSchema = z.strictObject({
  id: nameSchema,
  loop: nameSchema,
  at: z.iso.datetime(),
  method: z.enum([...TEST_METHODS, 'log']),
  /** A log's name. */
  file: z.string().max(4096).optional(),
  isSimulated: z.boolean(),
  law: z.enum(LAW_IDS),
  ts: z.number().positive(),
  /** Averaged down, in counts. A null measurement is a row that only tells of the output. */
  data: z.strictObject({
    timeSeconds: column,
    output: column,
    pv: z.array(z.number().nullable()).max(MAX_ROWS),
    outputBefore: z.number(),
    noise: z.number(),
    restOutput: z.number().optional(),
  }),
  model: z.strictObject({
    kind: z.enum(MODEL_KINDS),
    gain: z.number(),
    tau: z.number().positive(),
    tau2: z.number().min(0).optional(),
    damping: z.number().positive().lt(1).optional(),
    zero: z.number().min(0).optional(),
    theta: z.number().min(0),
    y0: z.number(),
    rmse: z.number(),
  }),
  fit: z.enum(['good', 'fair', 'poor']),
  /** What the fit warned of. */
  warnings: z.array(z.string().max(1000)).max(20),
  before: gainSetSchema.nullable(),
  after: gainSetSchema.nullable(),
  /** Whose gains `after` are, such as Ferrule's or a rule's. */
  by: z.string().max(60),
  /** When they were written; left out if they were only proposed. */
  writtenAt: z.iso.datetime().optional(),
})

export const tuningsSchema = z
  .array(tuningSchema)
  .max(MAX_TUNINGS, `A project keeps up to ${MAX_TUNINGS} tunings. Remove old ones in History.`)

export type KeptTuning = z.infer<typeof tuningSchema>
export type GainSet = z.infer<typeof gainSetSchema>
export type Measured = z.infer<typeof measuredSchema>
export type Side = 'before' | 'after'
