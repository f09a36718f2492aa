import { z } from 'zod'
import { parseWatched } from '../canopen/watched-object'
import { count, unusedName } from '../format'
import { UsageError } from '../problem'
import { type WatchRow, watchRowSchema } from '../watch/watch-table'
import { MAX_PENS, penLookSchema, placeAmong } from './pens'
import { triggerSchema } from './triggers'

const MAX_LAYOUTS = 100
export const MAX_TRIGGERS_OF_A_PEN = 4
export const PERIOD_MS = { min: 20, max: 60_000 }

const penSchema = z.strictObject({
  ...watchRowSchema.pick({ address: true, format: true }).shape,
  /** Left out, it is read through the first link that it meets. */
  link: z.string().max(500).optional(),
  ...penLookSchema.shape,
  triggers: z
    .array(triggerSchema)
    .max(MAX_TRIGGERS_OF_A_PEN, `A pen has up to ${MAX_TRIGGERS_OF_A_PEN} triggers.`)
    .optional(),
})

export const trendLayoutsSchema = z
  .array(
    z.strictObject({
      name: z.string().trim().min(1, 'Give it a name.').max(200),
      everyMs: z.number().min(PERIOD_MS.min).max(PERIOD_MS.max),
      /** A recording then holds the time around each trigger, and the marks. */
      keepsEventsOnly: z.boolean().optional(),
      pens: z.array(penSchema).max(MAX_PENS, `A trend has up to ${MAX_PENS} pens.`),
    }),
  )
  .max(MAX_LAYOUTS, `A project holds up to ${MAX_LAYOUTS} trends.`)

export type TrendPen = z.infer<typeof penSchema>
export type TrendLayout = z.infer<typeof trendLayoutsSchema>[number]

export function newLayout(others: readonly TrendLayout[]): TrendLayout {
  return { name: unusedName('Trend', others), everyMs: 100, pens: [] }
}

export function hasPen({ pens }: TrendLayout, address: string, link: string | undefined): boolean {
  const isSameLink = (pen: TrendPen): boolean => pen.link === undefined || pen.link === link
  return pens.some((pen) => pen.address.toUpperCase() === address.toUpperCase() && isSameLink(pen))
}

/** Adds those of the rows that it lacks: all of them, or none if they do not fit. */
export function withPens(
  layout: TrendLayout,
  rows: readonly WatchRow[],
  link: string | undefined,
): TrendLayout {
  const grown = { ...layout, pens: [...layout.pens] }
  for (const { address, symbol, format, scale } of rows) {
    if (hasPen(grown, address, link)) continue
    if (grown.pens.length === MAX_PENS) throw tooManyPens(layout)
    // The other formats are ways to write a number, which a line has no use for.
    const read = format === 'float' || format === 'unsigned' ? format : undefined
    const name = symbol?.trim() || address
    // The CAN adapter is no link.
    const through = parseWatched(address) ? undefined : link
    grown.pens.push({ address, format: read, link: through, name, scale, ...placeAmong(grown.pens, scale) })
  }
  return grown
}

function tooManyPens({ name, pens }: TrendLayout): UsageError {
  const room = MAX_PENS - pens.length
  return new UsageError(
    `A trend has up to ${MAX_PENS} pens, and ${name} ${room === 0 ? 'is full' : `has room for ${count(room, 'more pen')}`}.`,
    'Remove some, or start a new trend.',
  )
}
