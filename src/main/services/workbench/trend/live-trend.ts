import type { LiveTrend as Status } from '@shared/api/trend'
import type { Problem } from '@shared/problem'
import type { TrendLayout } from '@shared/trend/layout'
import type { Happening } from '@shared/trend/marks'
import { lookOf } from '@shared/trend/pens'
import { type Clock, PacedClock } from '../../../system/clock'
import { type LivePen, LiveRun } from './live-run'
import { isBit, isLink, type PenSources, type Placed } from './pen-sources'

/** A trend that nobody has looked at for this long stops taking up the line, unless it is being recorded. */
const UNWATCHED_MS = 10 * 60_000
const SIMULATED_TIME: Problem = {
  code: 'simulated-time',
  title: 'This recording runs in a simulated plant’s time.',
  remedy: 'Stop it, to read real values.',
}

/** Decides when the pens are read, and on which time axis. */
export class LiveTrend {
  pens: LivePen[] = []
  /** While set, the run is neither stopped nor started afresh. */
  isRecorded = false
  run?: LiveRun
  private wantedUntilMs = 0
  private readonly channels = new Map<string, number>()

  constructor(private readonly sources: PenSources) {}

  want(): void {
    this.wantedUntilMs = performance.now() + UNWATCHED_MS
  }

  /** Call after any change of the layout or of the links, and now and then. */
  follow({ pens, everyMs }: TrendLayout): void {
    const placed = pens.map((pen) => this.admitted(this.sources.place(pen)))
    this.pens = placed.map((each, at) => this.withChannel(each, placed.slice(0, at)))
    if (!this.isRecorded && performance.now() > this.wantedUntilMs) {
      this.end()
      return
    }
    const plantClock = this.plantClock()
    if (this.isOnWrongAxis(plantClock)) this.end()
    this.run ??= new LiveRun(this.sources)
    // An axis that began in real time stays in it.
    const mayFollow = this.run.isSimulatedTime || !this.run.recorder.extent
    this.run.read(this.pens, everyMs, mayFollow ? plantClock : undefined)
  }

  /** Forgets what was read. */
  end(): void {
    this.run?.stop()
    this.run = undefined
  }

  shutDown(): void {
    this.wantedUntilMs = 0
    this.end()
  }

  /** The time axis begins with the first row, so what came before it has no place. */
  mark(happening: Happening): void {
    if (this.run?.recorder.extent) this.run.mark(happening)
  }

  pace(): Status['pace'] {
    const speed = Math.max(1, ...this.clocks().map((clock) => clock?.speed ?? 1))
    if (speed === 1 || !this.run) return null
    const of = this.run.timeline.plantClock ? 'axis' : 'plant'
    return { of, speed, periodSeconds: this.run.recorder.periodSeconds }
  }

  /** An axis that has parted from the laptop's clock must not be handed on to the next recording. */
  private isOnWrongAxis(plantClock: Clock | undefined): boolean {
    const timeline = this.run?.timeline
    if (!timeline?.isOffTheClock || this.isRecorded || !this.pens.some(({ source }) => source)) return false
    return plantClock === undefined || plantClock !== timeline.plantClock
  }

  /** A real value must not be stamped with a simulated plant's time. */
  private admitted(placed: Placed): Placed {
    const isBarred = this.isRecorded && this.run?.isSimulatedTime && placed.source && !placed.isSimulated
    return isBarred ? { ...placed, source: undefined, problem: SIMULATED_TIME } : placed
  }

  /** A simulated plant keeps its own time, which the axis takes if every pen lives in it. */
  private plantClock(): Clock | undefined {
    const clocks = this.clocks()
    return clocks[0] instanceof PacedClock && clocks.every((clock) => clock === clocks[0])
      ? clocks[0]
      : undefined
  }

  private clocks(): (Clock | undefined)[] {
    return this.pens
      .filter(({ source }) => source)
      .map(({ source }) => (isLink(source) ? source.connection.clock : undefined))
  }

  private withChannel(placed: Placed, earlier: Placed[]): LivePen {
    const { pen, address, sourceName, isSimulated } = placed
    // Two pens may come to read the same value, and each keeps its own name and scale.
    const key = `${placed.key} ${earlier.filter((other) => other.key === placed.key).length}`
    const channel = this.channels.get(key) ?? this.channels.size
    this.channels.set(key, channel)
    const about = {
      address: address?.name ?? pen.address,
      source: sourceName,
      isBit: isBit(placed),
      isSimulated,
    }
    return { ...placed, recorded: { ...lookOf(pen), channel, ...about } }
  }
}
