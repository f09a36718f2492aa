import type { Address } from '@shared/address/address'
import type { Core } from '@shared/agent/core'
import {
  AT,
  COUNTER_MASK,
  coreSlot,
  PAGE_WORDS,
  PAGED_WORDS,
  type Part,
  type Slot,
  TICKS_PER_SECOND,
} from '@shared/agent/layout'
import { type AgentPlan, isOutput } from '@shared/agent/plan'
import { halvesOf, type Variable } from '@shared/il/variable'
import { FerruleError } from '@shared/problem'
import type { Priority } from '../../modbus/request-queue'
import type { Clock } from '../../system/clock'
import { SerialQueue } from '../../system/serial-queue'
import type { OnOutcome } from '../reader'
import { post, type Request, retried, send, type Wire } from './mailbox'
import { Masters } from './masters'
import { lacksPart, needsAgent, notDriven, notMirrored, notRunning, reservedOutput } from './refusals'
import { AgentWatcher } from './watcher'

export type DeadMan = 'hold' | 'guard'

/** The least that each dead-man timer runs. A link with a long time-out gets that many of those instead. */
const DEAD_MAN = { hold: 2, guard: 5 }
const TIMER_WORDS = { hold: AT.holdLeft, guard: AT.guardLeft }
const MAX_TICKS = 32_767
const PACE_SECONDS = 0.1
const WORDS_PER_READ = 120

/** Ferrule's side of the agent in one controller. It writes nothing but the agent's mailbox and timers. */
export class Agent {
  readonly watcher: AgentWatcher
  readonly masters: Masters
  private readonly requests = new SerialQueue()
  private ticksPerSecond?: number

  constructor(
    private readonly wire: Wire,
    private readonly clock: Clock,
    private readonly timeoutMs: number,
  ) {
    this.watcher = new AgentWatcher(wire.read, clock)
    this.masters = new Masters(this, wire.read, clock)
  }

  /** The core of an agent that is running and may be driven. `what` is what it is needed for. */
  async require(what: string, part?: Part, mayUse = (core: Core): boolean => core.isDriven): Promise<Core> {
    const sighting = await retried(() => this.watcher.look('urgent'))
    if (!sighting) throw needsAgent(what)
    const { core, isRunning } = sighting
    if (!mayUse(core)) throw notDriven(core)
    if (!isRunning) throw notRunning()
    if (part && !core.parts.includes(part)) throw lacksPart(part)
    return core
  }

  /** Runs one request once, and resolves with the agent's words from the mailbox on. */
  ask(what: string, part: Part | undefined, request: Request): Promise<number[]> {
    return this.requests.run(async () => post(this.wire, this.clock, await this.require(what, part), request))
  }

  /** Sends a request once, and waits for no answer. */
  tell(what: string, part: Part, request: Request): Promise<boolean> {
    return this.requests.run(async () => {
      const core = await this.require(what, part)
      return send(this.wire, core, request, 0, core.cells[AT.nextTicket])
    })
  }

  /** Keeps every other request of this session out of the mailbox for as long as `work` takes. */
  alone<T>(work: (ask: (core: Core, request: Request) => Promise<number[]>) => Promise<T>): Promise<T> {
    return this.requests.run(() => work((core, request) => post(this.wire, this.clock, core, request)))
  }

  /** Reports each address once: its value if the mirror is live, and otherwise why not. */
  async refresh(addresses: readonly Address[], priority: Priority, report: OnOutcome): Promise<void> {
    const sighting = await outcomeOf(this.watcher.look(priority))
    const pages = new Map<number, Promise<number[]>>()
    let mirror: Promise<number[]> | undefined
    const read = async (object: Variable): Promise<number> => {
      if (sighting instanceof FerruleError) throw sighting
      if (!sighting) throw needsAgent(object.name)
      const { core, isRunning } = sighting
      if (!core.isReadable) throw notDriven(core)
      if (!isRunning) throw notRunning()
      const inCore = this.slotInCore(object, core)
      if (inCore) return core.at(inCore)
      const plan = this.planOf(core)
      const slot = plan?.extras.find(({ variable }) => variable.key === object.key)?.slot
      if (plan && slot) {
        mirror ??= this.readMirror(plan, priority)
        const word = (await mirror)[slot.offset]
        return slot.bit === undefined ? word : (word >> slot.bit) & 1
      }
      const isPaged = object.family === 'SW' && object.number < PAGED_WORDS[core.base.family]
      if (!isPaged || !core.parts.includes('systemWords')) throw notMirrored(object.name, core)
      const page = Math.floor(object.number / PAGE_WORDS)
      const words = pages.get(page) ?? this.ask(object.name, 'systemWords', { command: 'page', args: [page] })
      pages.set(page, words)
      return (await words)[AT.page + (object.number % PAGE_WORDS)]
    }
    for (const address of addresses) {
      const cells = await outcomeOf(Promise.all((address.inner ? halvesOf(address.inner) : []).map(read)))
      report([address], cells instanceof FerruleError ? cells : { cells, start: 0, atMs: Date.now() })
    }
  }

  /** Sets one object, and resolves once the program has had a scan to undo it. An output is overridden. */
  async put(object: Variable, cell: number): Promise<void> {
    const core = await this.require(object.name, isOutput(object) ? 'outputs' : undefined)
    const request = isOutput(object)
      ? await this.overrideOf(object, cell, core)
      : this.setterOf(object, cell, core)
    await this.ask(object.name, undefined, request)
    if (!isOutput(object)) await this.ask(object.name, undefined, { command: 'ping' })
  }

  deadManSeconds(timer: DeadMan): number {
    return DEAD_MAN[timer] * Math.max(1, this.timeoutMs / 1000)
  }

  /**
   * Seconds as the controller's own tenths. A simulator that is hurried counts them faster than this clock
   * runs, and would otherwise give up between two renewals.
   */
  async ticksIn(seconds: number): Promise<number> {
    if (this.ticksPerSecond === undefined) {
      const startSeconds = this.clock.seconds()
      const before = await this.require('A dead-man timer')
      await this.clock.sleep(PACE_SECONDS)
      const after = await this.require('A dead-man timer')
      // Less two, for what a tick and a scan can each round up.
      const ticks = ((after.cells[AT.stamp] - before.cells[AT.stamp]) & COUNTER_MASK) - 2
      this.ticksPerSecond = Math.max(TICKS_PER_SECOND, ticks / (this.clock.seconds() - startSeconds))
    }
    return Math.min(MAX_TICKS, Math.ceil(seconds * this.ticksPerSecond))
  }

  /** A finger on a button keeps real time, however fast the plant's clock runs. */
  holdTicks(): Promise<number> {
    return this.ticksIn(this.deadManSeconds('hold') * (this.clock.speed ?? 1))
  }

  /** Winds a dead-man timer up, or with 0 lets it run out now. Repeating it does no harm. */
  wind({ start }: Core, timer: DeadMan, ticks: number): Promise<void> {
    return this.wire.write(start + TIMER_WORDS[timer], [ticks])
  }

  /** An output that a pulse block has is not mirrored either, and must not read as 0. */
  private slotInCore(object: Variable, core: Core): Slot | undefined {
    const slot = coreSlot(object, core.base)
    if (slot && object.family === 'Q' && core.reservedOutputs.includes(object.number))
      throw reservedOutput(object.name)
    return slot
  }

  private planOf({ standing }: Core): AgentPlan | undefined {
    return standing === 'matched' ? this.watcher.expected : undefined
  }

  /** The words past the core that hold the project's own addresses, each at its offset. */
  private async readMirror({ start, extras }: AgentPlan, priority: Priority): Promise<number[]> {
    const offsets = extras.map(({ slot }) => slot.offset).filter((offset) => offset >= AT.page)
    const words = new Array<number>(Math.min(...offsets)).fill(0)
    for (const end = Math.max(...offsets) + 1; words.length < end; )
      words.push(
        ...(await this.wire.read(
          start + words.length,
          Math.min(WORDS_PER_READ, end - words.length),
          priority,
        )),
      )
    return words
  }

  private setterOf({ key, name }: Variable, cell: number, core: Core): Request {
    const target = this.planOf(core)?.extras.find(({ variable }) => variable.key === key)?.target
    if (target === undefined) throw notMirrored(`${name} for writing`, core)
    return { command: 'set', args: [target, cell] }
  }

  private async overrideOf(output: Variable, cell: number, core: Core): Promise<Request> {
    const plan = this.planOf(core)
    const isThis = ({ variable }: { variable: Variable }): boolean => variable.key === output.key
    const word = plan?.words.findIndex(isThis) ?? -1
    if (word >= 0) return { command: 'holdWord', args: [word, await this.holdTicks(), cell] }
    const position = this.slotInCore(output, core) ? output.number : plan?.bits.find(isThis)?.position
    if (position === undefined) throw notMirrored(output.name, core)
    const mask = 1 << (position & 15)
    return {
      command: 'hold',
      args: [position >> 4, await this.holdTicks(), cell ? mask : 0, cell ? 0 : mask, ~mask],
    }
  }
}

function outcomeOf<T>(attempt: Promise<T>): Promise<T | FerruleError> {
  return attempt.catch((error) => {
    if (error instanceof FerruleError) return error
    throw error
  })
}
