import { z } from 'zod'
import { formatDuration, toUnits } from '../format'
import type { Mark } from './marks'
import { type PenLook, scaleOf } from './pens'

export const MAX_BEFORE_SECONDS = 600
const MAX_AFTER_SECONDS = 3600
/** A chattering contact makes no more than one event in this. */
const HOLD_OFF_SECONDS = 1

export const CONDITIONS = {
  above: 'rises above',
  below: 'falls below',
  on: 'turns on',
  off: 'turns off',
  changes: 'changes',
} as const

export type Condition = keyof typeof CONDITIONS

const seconds = (most: number): z.ZodNumber => {
  const message = `Give 0 to ${most} s.`
  return z.number(message).min(0, message).max(most, message)
}

export const triggerSchema = z
  .strictObject({
    when: z.enum(Object.keys(CONDITIONS) as Condition[]),
    /** In the pen's unit. */
    level: z.number().optional(),
    /** How far the value must come back from the level before it can fire again. */
    deadBand: z.number().min(0, 'Give 0 or more.').optional(),
    beforeSeconds: seconds(MAX_BEFORE_SECONDS),
    afterSeconds: seconds(MAX_AFTER_SECONDS),
  })
  .refine(({ when, level }) => !needsLevel(when) || level !== undefined, {
    path: ['level'],
    message: 'Give a level.',
  })

export type Trigger = z.infer<typeof triggerSchema>

export function needsLevel(when: Condition): boolean {
  return when === 'above' || when === 'below'
}

export function describeTrigger(pen: PenLook, { when, level }: Trigger): string {
  const threshold = needsLevel(when) ? `${level} ${scaleOf(pen).unit}` : ''
  return `${pen.name} ${CONDITIONS[when]} ${threshold}`.trim()
}

export function describeWindow({ beforeSeconds, afterSeconds, deadBand }: Trigger): string {
  const kept = `${formatDuration(beforeSeconds)} before, ${formatDuration(afterSeconds)} after`
  return deadBand ? `${kept}; dead band ${deadBand}` : kept
}

/** Watches one pen for one trigger. It fires on a crossing, so a value that is past the level from the start does not. */
export class TriggerWatch {
  private last?: number
  private isPast = false
  private quietUntilSeconds = -Infinity

  constructor(
    private readonly pen: PenLook,
    private readonly trigger: Trigger,
  ) {}

  /** A gap is passed over, so that a crossing during one is caught by the first value after it. */
  see(seconds: number, raw: number): Mark | undefined {
    if (Number.isNaN(raw)) return undefined
    const { last, isPast: wasPast, pen, trigger } = this
    this.last = raw
    this.isPast = this.holds(raw, wasPast ? (trigger.deadBand ?? 0) : 0)
    if (last === undefined || seconds < this.quietUntilSeconds) return undefined
    const hasFired = trigger.when === 'changes' ? raw !== last : this.isPast && !wasPast
    if (!hasFired) return undefined

    this.quietUntilSeconds = seconds + HOLD_OFF_SECONDS
    const scale = scaleOf(pen)
    const isEdge = trigger.when === 'on' || trigger.when === 'off'
    const value = isEdge ? '' : `, to ${toUnits(raw, scale)} ${scale.unit}`.trimEnd()
    return {
      seconds,
      kind: 'trigger',
      text: describeTrigger(pen, trigger) + value,
      kept: { min: seconds - trigger.beforeSeconds, max: seconds + trigger.afterSeconds },
    }
  }

  private holds(raw: number, slack: number): boolean {
    const { when, level = 0 } = this.trigger
    if (!needsLevel(when)) return (raw !== 0) === (when === 'on')
    const value = toUnits(raw, scaleOf(this.pen))
    return when === 'above' ? value > level - slack : value < level + slack
  }
}
