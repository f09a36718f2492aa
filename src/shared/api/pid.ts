import { z } from 'zod'
import { logChoicesSchema } from '../log/log-choices'
import { testOptionsSchema } from '../pid/experiment/methods'
import { fitChoicesSchema } from '../pid/fit/trim'
import { CONTENDER_IDS } from '../pid/gains/compare'
import { GOALS } from '../pid/gains/optimise'
import { MS_RANGE } from '../pid/gains/propose'
import { STRUCTURES } from '../pid/law/tuning'
import { loopSchema } from '../project/loop'
import { plantUpsetSchema } from '../project/simulation'
import type { KeptTuning } from '../project/tunings'
import type { Curve } from '../trend/curve'
import type { LoopSample } from './state'

const nothing = z.undefined()
const id = z.string().max(4096)

/** One row of the comparison. Gains typed by hand bring their words. */
const choiceSchema = z.strictObject({
  id: z.enum(CONTENDER_IDS),
  words: z.strictObject({ kp: z.number(), ti: z.number(), td: z.number() }).optional(),
})

export type GainChoice = z.infer<typeof choiceSchema>

export const LOOP_INPUTS = {
  'loop.follow': nothing,
  'loop.select': id,
  'loop.save': loopSchema,
  'loop.add': nothing,
  'loop.remove': id,
  /** From the faceplate, in Ferrule's own counts. */
  'loop.operate': z.union([
    z.strictObject({ setpoint: z.number() }),
    z.strictObject({ manualOutput: z.number() }),
    z.strictObject({ manual: z.boolean() }),
    z.strictObject({ mode: z.literal(1) }),
  ]),
  'loops.poll': nothing,
  'trend.last': z.number().positive(),
  'bench.plant': plantUpsetSchema.partial(),
}

export const TUNING_INPUTS = {
  'test.run': testOptionsSchema,
  'log.choose': logChoicesSchema,
  'model.refit': fitChoicesSchema,
  /** `structure` says more than `derivative`, and wins. */
  'gains.propose': z.strictObject({
    ms: z.number().min(MS_RANGE.min).max(MS_RANGE.max),
    derivative: z.boolean().optional(),
    structure: z.enum(STRUCTURES).optional(),
    goal: z.enum(GOALS).optional(),
  }),
  /** Default Ferrule's own. */
  'gains.apply': choiceSchema.optional(),
  'gains.keep': choiceSchema,
  'gains.revert': nothing,
  'check.run': nothing,
  'tuning.get': id,
  'tuning.open': id,
  'tuning.remove': id,
  'tuning.putBack': z.strictObject({ id, side: z.enum(['before', 'after']) }),
}

export type LoopPen = 'setpoint' | 'pv' | 'output'

export interface StateChange {
  atMs: number
  state: number
}

/** One of the shown controller's loops, with the states that its state word has been seen in, newest first. */
export interface LoopReading {
  id: string
  sample: LoopSample
  states: StateChange[]
}

export interface PidOutputs {
  'loops.poll': LoopReading[]
  'trend.last': Record<LoopPen, Curve> | null
  'tuning.get': KeptTuning
}
