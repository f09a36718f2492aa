import { z } from 'zod'
import { formatDuration } from '../../format'
import { differences, median } from '../../numbers'
import { UsageError } from '../../problem'
import { MODEL_KINDS } from '../model'
import type { StepLog } from './step-log'
import { smallestStep } from './uncertainty'

/** What the user says about a fit. Times count from the data's first row. */
export const fitChoicesSchema = z.strictObject({
  fromSeconds: z.number().min(0).optional(),
  toSeconds: z.number().positive().optional(),
  dropsOutliers: z.boolean().optional(),
  /** Allow for a process that was not at rest. A stretch that starts later always does. */
  unsettled: z.boolean().optional(),
  kind: z.enum(MODEL_KINDS).optional(),
})

export type FitChoices = z.infer<typeof fitChoicesSchema>

const NEIGHBOURS = 3
/** In standard deviations of the noise. */
const OUTLIER_DISTANCE = 7
/** The median of |a - b|, for two draws of a normal variable with a standard deviation of 1. */
const MEDIAN_JUMP = 0.954

/** The rows from `fromSeconds` to `toSeconds`, as a log of their own. */
export function stretchOf(log: StepLog, { fromSeconds = 0, toSeconds = Infinity }: FitChoices): StepLog {
  const { timeSeconds, output, pv } = log
  const first = timeSeconds.findIndex((time) => time >= fromSeconds)
  const end = timeSeconds.findLastIndex((time) => time <= toSeconds) + 1
  if (first < 0 || end <= first) {
    throw new UsageError(
      'No rows lie in that stretch.',
      `Give a start before its end, within the data’s ${formatDuration(timeSeconds[timeSeconds.length - 1])}.`,
    )
  }
  return {
    timeSeconds: timeSeconds.slice(first, end).map((time) => time - timeSeconds[first]),
    output: output.slice(first, end),
    pv: pv.slice(first, end),
    outputBefore: first === 0 ? log.outputBefore : output[first - 1],
  }
}

/** Rows far from the median of their neighbours (Hampel's test), which a step or a ramp never is. */
export function findOutliers(pv: number[]): number[] {
  const rows = pv.flatMap((value, row) => (Number.isNaN(value) ? [] : [row]))
  const values = rows.map((row) => pv[row])
  if (values.length <= 2 * NEIGHBOURS) return []
  const jumps = differences(values).map(Math.abs)
  const noise = Math.max(median(jumps) / MEDIAN_JUMP, smallestStep(values) / 2)
  return rows.filter((_, at) => {
    const start = Math.min(Math.max(0, at - NEIGHBOURS), values.length - 2 * NEIGHBOURS - 1)
    const near = values.slice(start, start + 2 * NEIGHBOURS + 1).sort((a, b) => a - b)
    const distance = Math.abs(values[at] - near[NEIGHBOURS])
    // Where the measurement moves fast, its neighbours differ too.
    const pace = (near[NEIGHBOURS + 1] - near[NEIGHBOURS - 1]) / 2
    return distance > OUTLIER_DISTANCE * Math.max(noise, pace)
  })
}

export function withoutRows(log: StepLog, rows: number[]): StepLog {
  const pv = [...log.pv]
  for (const row of rows) pv[row] = Number.NaN
  return { ...log, pv }
}
