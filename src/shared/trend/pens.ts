import { z } from 'zod'
import { type Scale, UNSCALED } from '../format'
import { watchRowSchema } from '../watch/watch-table'

export const MAX_PENS = 16
/** How many colours there are. Pens past these repeat them, and every line carries its number. */
export const INKS = 8

/** How a pen is shown. None of it changes what is recorded, which is raw values. */
export const penLookSchema = z.strictObject({
  name: z.string().trim().min(1, 'Give it a name.').max(100, 'Keep a name within 100 characters.'),
  scale: watchRowSchema.shape.scale,
  /** Pens with one number share an axis. A bit always has a lane to itself. */
  lane: z.int().min(0),
  ink: z
    .int()
    .min(0)
    .max(INKS - 1),
  isHidden: z.boolean().optional(),
  /** The ends of its axis, in its unit. One that is left out follows the values. */
  axisMin: z.number().optional(),
  axisMax: z.number().optional(),
})

/** A pen as a recording knows it. */
export const recordedPenSchema = penLookSchema.extend({
  /** Its number in the rows. */
  channel: z.int().min(0).max(0xffff),
  /** Empty for a log's column. */
  address: z.string().max(100),
  /** The name of the link that it was read through. */
  source: z.string().max(500),
  isBit: z.boolean(),
  isSimulated: z.boolean(),
})

export type PenLook = z.infer<typeof penLookSchema>
export type RecordedPen = z.infer<typeof recordedPenSchema>

export function lookOf({ name, scale, lane, ink, isHidden, axisMin, axisMax }: PenLook): PenLook {
  return { name, scale, lane, ink, isHidden, axisMin, axisMax }
}

export function scaleOf({ scale }: Pick<PenLook, 'scale'>): Scale {
  return scale ?? UNSCALED
}

export function nameWithUnit(pen: PenLook): string {
  const { unit } = scaleOf(pen)
  return unit === '' ? pen.name : `${pen.name} [${unit}]`
}

/** A new pen joins those that have its unit, or else starts a lane, in the colour that is least used. */
export function placeAmong(
  others: readonly PenLook[],
  scale: Scale | undefined,
): Pick<PenLook, 'lane' | 'ink'> {
  const hasUnit = scale !== undefined && scale.unit !== '' && scale.unit !== 'counts'
  const alike = hasUnit ? others.find((other) => other.scale?.unit === scale.unit) : undefined
  const uses = Array.from({ length: INKS }, (_, ink) => others.filter((other) => other.ink === ink).length)
  return { lane: alike?.lane ?? freeLane(others), ink: uses.indexOf(Math.min(...uses)) }
}

export function freeLane(pens: readonly PenLook[]): number {
  return Math.max(-1, ...pens.map(({ lane }) => lane)) + 1
}

/** Hides those that a chart has no room for. */
export function withinLimit<Pen extends PenLook>(pens: readonly Pen[]): Pen[] {
  const shown = new Set(pens.filter(({ isHidden }) => !isHidden).slice(0, MAX_PENS))
  return pens.map((pen) => (shown.has(pen) ? pen : { ...pen, isHidden: true }))
}
