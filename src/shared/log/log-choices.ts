import { z } from 'zod'
import type { Scale } from '../format'
import type { Problem } from '../problem'
import { TIME_UNIT_KEYS } from './time-axis'

const column = z.string().max(500)

/** What the user says about a log. Whatever is left out is guessed. */
export const logChoicesSchema = z.strictObject({
  /** Each column is a header name or a number from 1. */
  time: column.optional(),
  output: column.optional(),
  pv: column.optional(),
  /** The row spacing of a log without times. */
  periodSeconds: z.number().positive().optional(),
  timeUnit: z.enum(TIME_UNIT_KEYS).optional(),
  decimalMark: z.enum(['.', ',']).optional(),
  /** For dates such as 02/01/2026. Left out, it is the order that fits, or else the day first. */
  dateOrder: z.enum(['day-first', 'month-first']).optional(),
  /** The output before the first row, in the log's own unit. */
  outputBefore: z.number().optional(),
  /** Controller counts per unit of each column; default 1. */
  outputCounts: z.number().positive().optional(),
  pvCounts: z.number().positive().optional(),
})

/** The part of them that any reading of a log needs. */
export const timeChoicesSchema = logChoicesSchema.pick({
  time: true,
  periodSeconds: true,
  timeUnit: true,
  decimalMark: true,
  dateOrder: true,
})

export type LogChoices = z.infer<typeof logChoicesSchema>
export type TimeChoices = z.infer<typeof timeChoicesSchema>

/** Kp scales with both, so a log in °C and % would otherwise give a Kp that is ten times wrong. */
export function statesCounts({ outputCounts, pvCounts }: LogChoices): boolean {
  return outputCounts !== undefined && pvCounts !== undefined
}

export const UNSCALED_LOG: Problem = {
  code: 'unscaled-log',
  title: 'Kp depends on how the log’s values convert to controller counts.',
  remedy: 'Give the counts per unit of both columns in the Test step: 1 if the log is in counts.',
}

/** Shows a scaled log in its own values again. Their units are not known. */
export function logScales({ pvCounts = 1, outputCounts = 1 }: LogChoices): {
  pvScale: Scale
  outputScale: Scale
} {
  return {
    pvScale: { unit: '', perCount: 1 / pvCounts, offset: 0 },
    outputScale: { unit: '', perCount: 1 / outputCounts, offset: 0 },
  }
}
