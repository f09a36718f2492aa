import { z } from 'zod'
import { rangeSchema } from '../analog/settings'
import { cablesSchema } from '../asi/settings'
import { TWIDO } from '../controllers/twido'
import { nameSchema } from './loop'

/** What stands behind one loop on the simulator. Counts and seconds throughout. */
const plantSchema = z.strictObject({
  loop: nameSchema,
  /** The terminals that it is wired to. Left out, it is wired straight to the loop's words. */
  input: z.string().max(40).optional(),
  output: z.string().max(40).optional(),
  /** The measurement with the output at 0. */
  ambient: z.number(),
  gain: z.number(),
  lagsSeconds: z.array(z.number().positive()).min(1).max(8),
  deadTimeSeconds: z.number().min(0).max(3600),
  /** A standard deviation. */
  noise: z.number().min(0),
  /** The converter's step. */
  quantum: z.int().min(1),
  /** Makes it a level: from `ambient`, it moves by `gain` a second for each count of output above this. */
  balancedAt: z.number().optional(),
})

/** What a hand at the bench does to a plant, in counts of its output. */
export const plantUpsetSchema = z.strictObject({
  /** Added to what the actuator gives. */
  load: z.number().min(-10_000).max(10_000),
  /** How far the output must be from the actuator before that jumps to it. */
  stiction: z.number().min(0).max(10_000),
})

export const WIRINGS = {
  sound: 'Sound',
  open: 'Open wire',
  reversed: 'Reversed',
  stuck: 'Sensor stuck',
  swapped: 'Swapped with its neighbour',
} as const

/** What is wired to one analog channel. */
export const fieldSchema = z.strictObject({
  /** Where the process stands, in the sensor's span. */
  percent: z.number().min(-25).max(125).optional(),
  wiring: z.enum(Object.keys(WIRINGS) as (keyof typeof WIRINGS)[]).optional(),
  /** The signal that the sensor really gives; default the one that the channel is scaled for. */
  gives: rangeSchema.optional(),
  /** Percentages of the span: the error at 0 %, the error at 100 %, and a standard deviation. */
  zeroError: z.number().optional(),
  spanError: z.number().optional(),
  noise: z.number().min(0).optional(),
})

const identityText = z.string().max(60)

export const simulationSchema = z.strictObject({
  /** Default 1. A controller after the first is simulated only if it has one. */
  unit: z.int().min(1).max(247).optional(),
  /** What function 43 answers. A Twido's product code also picks its base. */
  identity: z
    .strictObject({ vendor: identityText, product: identityText, revision: identityText })
    .optional(),
  gateway: z.literal('twidoport').optional(),
  allocatedWords: z.int().min(1).max(0x10000),
  /** Ranges that answer with exception 02, such as `40021:10`. */
  holes: z.array(z.string()).max(100).optional(),
  scanMs: z.int().min(2).max(150),
  /** Whether it stops answering Modbus outside RUN, as one line of the Twido's guide says. */
  silentInStop: z.boolean().optional(),
  /** Memory and inputs at power-up, by address. Each plant starts at rest on its loop's output word. */
  memory: z.record(z.string(), z.union([z.number(), z.boolean()])),
  plants: z.array(plantSchema).max(TWIDO.maxLoops),
  /** By channel. One that is not listed has a sound sensor. */
  field: z.record(z.string().max(40), fieldSchema).optional(),
  asi: cablesSchema.optional(),
})

export type Simulation = z.infer<typeof simulationSchema>
export type PlantSettings = z.infer<typeof plantSchema>
export type FieldSettings = z.infer<typeof fieldSchema>
export type PlantUpset = z.infer<typeof plantUpsetSchema>
