import { Core, hasSignature } from '@shared/agent/core'
import { AT, CORE_WORDS, DEFAULT_START, HEADER_WORDS, READ_WORDS } from '@shared/agent/layout'
import type { AgentPlan } from '@shared/agent/plan'
import { ModbusException } from '../../modbus/failures'
import type { Priority } from '../../modbus/request-queue'
import type { Clock } from '../../system/clock'

export type ReadWords = (start: number, count: number, priority: Priority) => Promise<number[]>

export interface Sighting {
  core: Core
  /** False for another version's too, whose heartbeat cannot be found. */
  isRunning: boolean
}

/** A scan lasts at most the watchdog's 500 ms, so a heartbeat that stands still for longer has stopped. */
const FROZEN_SECONDS = 0.6
/** The oldest that a mirror may be and still count as live. */
const LIVE_SECONDS = 1
const PAUSE_SECONDS = 0.025

/** Finds the agent, and tells from its heartbeat whether its mirror is live. */
export class AgentWatcher {
  /** The project's agent. Without it, only the usual place is looked at. */
  expected?: AgentPlan
  private start?: number
  /** The last heartbeat: when it was first and last read, and a time after which a scan is known to have run. */
  private beat?: { value: number; firstSeconds: number; lastSeconds: number; aliveSeconds: number }

  constructor(
    private readonly read: ReadWords,
    private readonly clock: Clock,
  ) {}

  /** The words of the agent that was last seen. Of any but the project's, only the core is known. */
  get block(): { start: number; size: number } | undefined {
    if (this.start === undefined) return undefined
    return this.expected?.isChosen && this.expected.start === this.start
      ? this.expected
      : { start: this.start, size: CORE_WORDS }
  }

  /** Null where there is no agent. It reads again, for up to `FROZEN_SECONDS`, until it can tell. */
  async look(priority: Priority): Promise<Sighting | null> {
    for (let reads = 1; ; reads++) {
      const askedSeconds = this.clock.seconds()
      const core = await this.readCore(priority)
      if (!core?.isReadable) return core && { core, isRunning: false }
      const hasMoved = this.noteBeat(core.cells[AT.heartbeat], askedSeconds)
      const { firstSeconds = 0, aliveSeconds = 0 } = this.beat ?? {}
      const ageSeconds = this.clock.seconds() - aliveSeconds
      if (hasMoved ? reads > 1 || ageSeconds <= LIVE_SECONDS : ageSeconds <= FROZEN_SECONDS)
        return { core, isRunning: true }
      if (!hasMoved && askedSeconds - firstSeconds >= FROZEN_SECONDS) return { core, isRunning: false }
      await this.clock.sleep(PAUSE_SECONDS * reads)
    }
  }

  /** One reading, with no word on whether it is live. */
  async readCore(priority: Priority): Promise<Core | null> {
    const places = new Set([this.expected?.start ?? DEFAULT_START, DEFAULT_START])
    const known =
      this.start !== undefined && places.has(this.start) ? await this.coreAt(this.start, priority) : null
    // A leftover at the usual place must not hide the project's own agent.
    if (known && (places.size === 1 || known.start !== DEFAULT_START)) return known
    for (const start of places) {
      if (start === known?.start) return known
      const header = await this.words(start, HEADER_WORDS, priority)
      if (!hasSignature(header)) continue
      this.start = start
      this.beat = undefined
      const unread = new Core(start, header, this.expected)
      return unread.isReadable ? this.coreAt(start, priority) : unread
    }
    this.start = undefined
    return null
  }

  private async coreAt(start: number, priority: Priority): Promise<Core | null> {
    const cells = await this.words(start, READ_WORDS, priority)
    return hasSignature(cells) ? new Core(start, cells, this.expected) : null
  }

  /** Words that the program does not allocate hold no agent. */
  private async words(start: number, count: number, priority: Priority): Promise<number[]> {
    try {
      return await this.read(start, count, priority)
    } catch (error) {
      if (error instanceof ModbusException) return []
      throw error
    }
  }

  private noteBeat(value: number, askedSeconds: number): boolean {
    const { beat } = this
    if (beat?.value === value) {
      beat.lastSeconds = askedSeconds
      return false
    }
    const aliveSeconds = beat?.lastSeconds ?? -Infinity
    this.beat = { value, firstSeconds: this.clock.seconds(), lastSeconds: askedSeconds, aliveSeconds }
    return beat !== undefined
  }
}
