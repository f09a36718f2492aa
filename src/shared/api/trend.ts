import { z } from 'zod'
import { timeChoicesSchema } from '../log/log-choices'
import { LOG_LIMITS } from '../log/table'
import type { Range } from '../numbers'
import type { Problem } from '../problem'
import { csvStyleSchema } from '../trend/csv'
import { newLayout, type TrendLayout, trendLayoutsSchema } from '../trend/layout'
import { MARK_KINDS, MAX_MARK_CHARACTERS, type Mark } from '../trend/marks'
import type { Measurement } from '../trend/measure'
import { MAX_PENS, penLookSchema, type RecordedPen } from '../trend/pens'
import { MAX_COLUMNS, type Picture } from '../trend/picture'
import { MAX_WATCH_ROWS, watchRowSchema } from '../watch/watch-table'
import { MAX_MESSAGE_BYTES } from './limits'

const nothing = z.undefined()
const text = z.string().max(4096)
const base64 = z.string().max(MAX_MESSAGE_BYTES)
/** A file that is looked at in place of the live pens, or laid over what is shown. */
const slot = z.enum(['opened', 'overlay'])
const run = z.enum(['live', ...slot.options])
const channel = z.int().min(0).max(0xffff)
const channels = z.array(channel).max(MAX_PENS)
const time = z
  .strictObject({ min: z.number(), max: z.number() })
  .refine(({ min, max }) => max > min, 'The end must come after the start.')

export type Slot = z.infer<typeof slot>
export type RunId = z.infer<typeof run>

export const TREND_INPUTS = {
  'trend.save': z.strictObject({ layouts: trendLayoutsSchema, shown: z.int().min(0) }),
  'trend.select': z.int().min(0),
  /** `link` defaults to the selected one. */
  'trend.add': z.strictObject({ rows: z.array(watchRowSchema).max(MAX_WATCH_ROWS), link: text.optional() }),
  /** The pens are read for as long as this is asked now and then, or a recording runs. */
  'trend.live': nothing,
  'trend.picture': z.strictObject({ run, channels, time, width: z.int().min(1).max(MAX_COLUMNS) }),
  'trend.measure': z.strictObject({ run, channels, cursors: z.tuple([z.number(), z.number()]) }),
  'trend.marks': z.strictObject({ run, kind: z.enum(MARK_KINDS).optional() }),
  'trend.note': z.strictObject({
    run,
    seconds: z.number(),
    text: z.string().trim().min(1).max(MAX_MARK_CHARACTERS),
  }),
  'trend.record': nothing,
  'trend.stop': nothing,
  'trend.list': nothing,
  'trend.pickFile': nothing,
  'trend.open': z.strictObject({
    slot,
    file: z.union([z.strictObject({ path: text }), z.strictObject({ name: text, base64 })]),
    choices: timeChoicesSchema.optional(),
  }),
  'trend.close': slot,
  /** How a file's pens are shown. The file is not changed. */
  'trend.restyle': z.strictObject({ slot, looks: z.array(penLookSchema).max(LOG_LIMITS.columns) }),
  'trend.delete': text,
  'trend.saveCopy': run,
  'trend.saveCsv': z.strictObject({ run, channels, time, style: csvStyleSchema }),
  'trend.savePng': base64,
  'trend.tune': z.strictObject({ run, output: channel, pv: channel, time }),
}

export interface OpenedRun {
  /** Differs each time a file is opened. */
  id: number
  name: string
  /** Null for a log, and for a file that a browser sent. */
  path: string | null
  isLog: boolean
  /** Whether a note goes into the file. */
  keepsNotes: boolean
  /** Null if it has no rows. */
  extent: Range | null
  pens: RecordedPen[]
  /** How many there are. */
  marks: number
  remarks: string[]
}

export interface TrendState {
  /** Never empty. While a recording runs they are its project's, whichever is shown. */
  layouts: TrendLayout[]
  shown: number
  /** One for each pen of the shown layout, in its order. */
  pens: RecordedPen[]
  recording: { path: string; isEventsOnly: boolean } | null
  opened: OpenedRun | null
  overlay: OpenedRun | null
}

export const NO_TREND: TrendState = {
  layouts: [newLayout([])],
  shown: 0,
  pens: [],
  recording: null,
  opened: null,
  overlay: null,
}

export type PenReading = { value: number } | { problem: Problem }

export interface LiveTrend {
  /** Differs each time the time axis starts afresh. */
  id: number
  /** Up to now. Null until something has been read. */
  extent: Range | null
  /** By channel. */
  readings: Partial<Record<number, PenReading>>
  /** How a simulated plant's time compares with the axis, or the axis with real time, where they differ. */
  pace: { of: 'plant' | 'axis'; speed: number; periodSeconds: number } | null
  /** How many there are. */
  marks: number
  recordedBytes: number
}

export interface KeptRecording {
  path: string
  name: string
  bytes: number
  changedMs: number
}

/** Those that save a file answer with its path, or null when the user cancels. */
export interface TrendOutputs {
  'trend.live': LiveTrend
  'trend.picture': Picture
  'trend.measure': Measurement[]
  /** The newest ones, newest first. */
  'trend.marks': { marks: Mark[]; total: number }
  'trend.list': KeptRecording[]
  'trend.pickFile': { path: string } | null | 'unsupported'
  'trend.saveCopy': string | null
  'trend.saveCsv': string | null
  'trend.savePng': string | null
}
