import { z } from 'zod'
import type { Range } from '../numbers'

/** In order of weight: where marks are too close to tell apart, the first kind shows. */
export const MARK_NAMES = {
  trigger: 'Trigger',
  note: 'Note',
  link: 'Link',
  state: 'State',
  gains: 'Gains',
  clock: 'Clock',
  write: 'Write',
} as const

export type MarkKind = keyof typeof MARK_NAMES
export const MARK_KINDS = Object.keys(MARK_NAMES) as MarkKind[]

export const MAX_MARKS_OF_A_KIND = 10_000
export const MAX_MARK_CHARACTERS = 500

export const markSchema = z.strictObject({
  seconds: z.number(),
  kind: z.enum(MARK_KINDS),
  text: z.string().max(MAX_MARK_CHARACTERS),
  /** The time before and after a trigger. */
  kept: z.strictObject({ min: z.number(), max: z.number() }).optional(),
})

/** Something that happened, at its place on the time axis. */
export type Mark = z.infer<typeof markSchema>

/** A mark that has not been given its time yet. */
export type Happening = Omit<Mark, 'seconds'>

/** A mark, and how many others it stands for. */
export interface ShownMark extends Mark {
  others: number
}

/** No more than one for each of `slots` equal parts of the time. */
export function thinMarks(marks: readonly Mark[], time: Range, slots: number): ShownMark[] {
  const slotSeconds = (time.max - time.min) / slots
  const bySlot = new Map<number, { mark: Mark; others: number }>()
  for (const mark of marks) {
    if (mark.seconds < time.min || mark.seconds > time.max) continue
    const slot = Math.floor(mark.seconds / slotSeconds)
    const shown = bySlot.get(slot) ?? { mark, others: -1 }
    if (MARK_KINDS.indexOf(mark.kind) < MARK_KINDS.indexOf(shown.mark.kind)) shown.mark = mark
    shown.others++
    bySlot.set(slot, shown)
  }
  return [...bySlot.values()].map(({ mark, others }) => ({ ...mark, others }))
}

const BETWEEN_MARKS = new RegExp(` / (?=(?:${Object.values(MARK_NAMES).join('|')}): )`)

/** As one cell of a CSV file. */
export function cellOfMarks(marks: readonly Mark[]): string {
  return marks.map(({ kind, text }) => `${MARK_NAMES[kind]}: ${text.replace(/\s+/g, ' ')}`).join(' / ')
}

/** Any other text in such a cell is a note. */
export function marksInCell(cell: string, seconds: number): Mark[] {
  return cell.split(BETWEEN_MARKS).flatMap((part): Mark[] => {
    const kind = MARK_KINDS.find((each) => part.startsWith(`${MARK_NAMES[each]}: `))
    if (kind) return [{ seconds, kind, text: part.slice(MARK_NAMES[kind].length + 2) }]
    return part === '' ? [] : [{ seconds, kind: 'note', text: part }]
  })
}
