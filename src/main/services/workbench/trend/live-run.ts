import type { LiveTrend, PenReading } from '@shared/api/trend'
import type { Problem } from '@shared/problem'
import { gapRow } from '@shared/trend/file/rows'
import type { Happening } from '@shared/trend/marks'
import type { RecordedPen } from '@shared/trend/pens'
import { TriggerWatch } from '@shared/trend/triggers'
import type { Clock } from '../../../system/clock'
import { Timeline } from '../../../system/timeline'
import { clockMark } from '../../recording/notices'
import { Recorder } from '../../recording/recorder'
import { startSampling } from '../../recording/sampler'
import { SteadyRows } from '../../recording/steady-rows'
import type { PenSources, Placed, Source } from './pen-sources'

/** A pen that is being read. */
export interface LivePen extends Placed {
  recorded: RecordedPen
}

interface Feed {
  pens: LivePen[]
  /** What it was started for. A change of it starts it again. */
  plan: string
  stop(): void
}

/** A value is old when this long has passed beyond its period. */
const OVERDUE_MS = 2500
const OLD: Problem = { code: 'old', title: 'The last read is taking long.', remedy: 'Check the link.' }

let lastId = 0

/** One unbroken time axis: the pens' samplers, their triggers, and the recorder that they feed. */
export class LiveRun {
  readonly id = ++lastId
  readonly timeline = new Timeline()
  readonly recorder = new Recorder()
  /** Whether the axis has ever run in a simulated plant's time. */
  isSimulatedTime = false
  private readonly feeds = new Map<Source, Feed>()
  private readonly latest = new Map<number, { reading: number | Problem; oldAtMs: number }>()
  private watches = new Map<number, { plan: string; triggers: TriggerWatch[] }>()

  constructor(private readonly sources: Pick<PenSources, 'readerOf'>) {
    this.timeline.onClockSet = (bySeconds) => this.mark(clockMark(bySeconds))
  }

  /** Makes the samplers match the pens. One whose own pens are as they were is not disturbed. */
  read(pens: readonly LivePen[], everyMs: number, plantClock: Clock | undefined): void {
    const bySource = new Map<Source, LivePen[]>()
    for (const pen of pens)
      if (pen.source) bySource.set(pen.source, [...(bySource.get(pen.source) ?? []), pen])
    const hasValues = ({ source, recorded }: LivePen): boolean =>
      source !== undefined || this.recorder.whole.pens.has(recorded.channel)
    this.recorder.setPens(pens.filter(hasValues).map(({ recorded }) => recorded))
    this.watchTriggers(pens)
    const isOtherClock = plantClock !== this.timeline.plantClock
    if (isOtherClock) this.timeline.follow(plantClock)
    this.isSimulatedTime ||= plantClock !== undefined
    const planOf = (own: LivePen[] = []): string =>
      JSON.stringify([everyMs, own.map(({ recorded, address }) => [recorded.channel, address])])

    for (const [source, feed] of this.feeds) {
      if (!isOtherClock && feed.plan === planOf(bySource.get(source))) continue
      feed.stop()
      this.feeds.delete(source)
      const staying = new Set(channelsOf(bySource.get(source) ?? []))
      this.closeLines(channelsOf(feed.pens).filter((channel) => !staying.has(channel)))
    }
    for (const [source, own] of bySource)
      if (!this.feeds.has(source))
        this.feeds.set(source, { pens: own, plan: planOf(own), stop: this.startFeed(source, own, everyMs) })
  }

  stop(): void {
    for (const feed of this.feeds.values()) feed.stop()
    this.feeds.clear()
  }

  mark(happening: Happening): void {
    this.recorder.addMark({ ...happening, seconds: this.timeline.now() })
  }

  /** With nothing being read, the axis stops at the last row. */
  describe(pens: readonly LivePen[]): Pick<LiveTrend, 'id' | 'extent' | 'readings'> {
    const { extent } = this.recorder
    const lastMarkSeconds = this.recorder.whole.marks.at(-1)?.seconds ?? -Infinity
    const nowSeconds = this.feeds.size > 0 ? this.timeline.now() : lastMarkSeconds
    return {
      id: this.id,
      extent: extent ? { min: extent.min, max: Math.max(extent.max, nowSeconds) } : null,
      readings: Object.fromEntries(pens.map((pen) => [pen.recorded.channel, this.readingOf(pen)])),
    }
  }

  private readingOf({ problem, recorded }: LivePen): PenReading | undefined {
    if (problem) return { problem }
    const { reading, oldAtMs = 0 } = this.latest.get(recorded.channel) ?? {}
    if (typeof reading !== 'number') return reading && { problem: reading }
    if (!Number.isFinite(reading))
      return {
        problem: { code: 'not-finite', title: `It reads ${reading}.`, remedy: 'Check the word order.' },
      }
    return performance.now() > oldAtMs ? { problem: OLD } : { value: reading }
  }

  private startFeed(source: Source, pens: LivePen[], everyMs: number): () => void {
    const { timeline, recorder } = this
    const channels = channelsOf(pens)
    const rows = new SteadyRows(recorder)
    const onRead = (readings: (number | Problem)[], periodSeconds: number): void => {
      const seconds = timeline.now()
      const values = readings.map((reading) => (typeof reading === 'number' ? reading : Number.NaN))
      recorder.periodSeconds = periodSeconds
      rows.add({ seconds, channels, values }, periodSeconds)
      channels.forEach((channel, at) => {
        this.latest.set(channel, { reading: readings[at], oldAtMs: performance.now() + everyMs + OVERDUE_MS })
        for (const watch of this.watches.get(channel)?.triggers ?? []) {
          const event = watch.see(seconds, values[at])
          if (event) recorder.addMark(event)
        }
      })
    }
    const read = this.sources.readerOf(source, pens)
    return startSampling({ read, size: pens.length, periodSeconds: everyMs / 1000, timeline, onRead })
  }

  private closeLines(channels: number[]): void {
    const drawn = channels.filter((channel) => this.latest.delete(channel))
    if (drawn.length > 0) this.recorder.addRow(gapRow(this.timeline.now(), drawn))
  }

  /** A trigger that is as it was keeps its last value, and its hold-off. */
  private watchTriggers(pens: readonly LivePen[]): void {
    const before = this.watches
    this.watches = new Map()
    for (const { pen, recorded } of pens) {
      const { name, scale, triggers = [] } = pen
      const plan = JSON.stringify([name, scale, triggers])
      const kept = before.get(recorded.channel)
      const fresh = { plan, triggers: triggers.map((trigger) => new TriggerWatch(pen, trigger)) }
      this.watches.set(recorded.channel, kept?.plan === plan ? kept : fresh)
    }
    const triggers = pens.flatMap(({ pen }) => pen.triggers ?? [])
    this.recorder.beforeSeconds = Math.max(0, ...triggers.map(({ beforeSeconds }) => beforeSeconds))
  }
}

function channelsOf(pens: readonly LivePen[]): number[] {
  return pens.map(({ recorded }) => recorded.channel)
}
