import { DIALECTS } from '../dialects'
import { allocatedWords } from '../references'
import type { Program } from '../syntax'
import { isInput, type Variable } from '../variable'
import { type Access, accessTo } from './access'
import { Calendar } from './calendar'
import { Compiled, type Peripherals } from './compile'
import { Events } from './events'
import { execute } from './execute'
import { type MachineCommand, type MachineState, STATE_WORDS, stateAfter } from './states'
import { SYSTEM_BITS as S, Store, SYSTEM_WORDS as SW } from './store'
import { advanceTimeBases } from './time-bases'

export interface MachineOptions extends Peripherals {
  /** How long a cyclic scan takes, unless its instructions take longer. */
  cycleMs: number
  /** What its clock shows at power-up. */
  wallMs: number
  /** The %MW to allocate, unless the program names more. */
  words: number
  /** Called once a cold start has cleared everything, for the system words that are not the scan's. */
  onColdStart?(): void
}

/** The codes of %SW58. */
export const STOP_CAUSE = { input: 1, watchdog: 2, command: 3, powerCut: 4 }

/** The simulator's own figure: no manual here gives execution times. */
const INSTRUCTIONS_PER_MS = 1000
/** The system bits that a cold start sets to 1. */
const INITIALLY_SET = [0, 8, 10, 21, 31, 38, 118, 119]

/** A controller's processor: its states, its scan, and the system bits and words that they keep. */
export class Machine {
  readonly store = new Store()
  state: MachineState = 'NCF'
  /** When the next scan starts, since power-up. */
  nowMs = 0
  /** From the start of the last scan to the start of the next. */
  scanMs: number
  private readonly calendar: Calendar
  private program?: Program
  private running?: { compiled: Compiled; events: Events }
  private lastStartMs = 0
  /** Which of %S0 and %S1 the system has set for the coming scan. Any other is the program's request. */
  private starting: 'cold' | 'warm' | undefined

  constructor(private readonly options: MachineOptions) {
    this.scanMs = options.cycleMs
    this.calendar = new Calendar(this.store, options.wallMs)
  }

  /** A download. It ends in STP, or in NEX if the program has faults. */
  load(program: Program): void {
    const canRun = program.faults.length === 0
    this.program = canRun ? program : undefined
    this.running = undefined
    this.store.allocated.words = Math.max(this.options.words, allocatedWords(program))
    this.store.allocated.constants = DIALECTS[program.dialect].counts.KW ?? 512
    this.enter(canRun ? 'load' : 'load-faulty')
    this.initialise()
  }

  /** Each of these gives whether it was legal in the present state. */
  run(): boolean {
    if (!this.enter('run')) return false
    this.store.cells[S + 13] = 1
    return true
  }

  stop(cause = STOP_CAUSE.command): boolean {
    const wasRunning = this.state === 'RUN'
    if (!this.enter('stop')) return false
    if (wasRunning) this.recordStop(cause)
    return true
  }

  /** With `initialise`, the operator's INI; otherwise power coming back with no battery. */
  coldStart(command: 'initialise' | 'cold-start' = 'cold-start'): boolean {
    if (!this.enter(command)) return false
    this.initialise()
    return true
  }

  /** Power coming back, with the data kept. */
  powerCycle(): void {
    if (this.state === 'RUN') this.recordStop(STOP_CAUSE.powerCut)
    this.store.cells[S + 13] = 1
    this.warmStart()
  }

  /** Reads and writes any object. Writing an input stands for the field, and can raise an event. */
  access(variable: Variable): Access {
    const access = accessTo(this.store, variable)
    if (!isInput(variable) || variable.type !== 'bit') return access
    const set = (value: number): void => {
      if (value !== access.get() && this.state === 'RUN')
        this.running?.events.inputChanged(variable, value !== 0)
      access.set(value)
    }
    return { get: access.get, set }
  }

  /** Whether the outputs' images reach their terminals. */
  get drivesOutputs(): boolean {
    return this.state === 'RUN' && !this.store.cells[S + 9]
  }

  /** One scan. Time, the clock and the timers move in every state; only RUN runs the program. */
  scan(): void {
    const { cells } = this.store
    const elapsedMs = this.nowMs - this.lastStartMs
    advanceTimeBases(this.store, this.lastStartMs, this.nowMs)
    this.calendar.advance(elapsedMs)
    this.lastStartMs = this.nowMs
    this.running?.compiled.blocks.advance(this.nowMs)
    cells[SW + 6] = STATE_WORDS[this.state]
    cells[S + 12] = Number(this.state === 'RUN')
    this.scanMs =
      this.running && this.state === 'RUN' ? this.runProgram(this.running, elapsedMs) : this.options.cycleMs
    this.nowMs += this.scanMs
  }

  /** Gives the time until the next scan. Events run before the scan rather than in the middle of it. */
  private runProgram(
    { compiled, events }: { compiled: Compiled; events: Events },
    elapsedMs: number,
  ): number {
    const { cells } = this.store
    const [periodMs, watchdogMs] = [cells[SW + 0], this.program?.settings.watchdogMs ?? 0]
    const budget = watchdogMs * INSTRUCTIONS_PER_MS
    let taken = 0
    this.calendar.runSchedules()
    events.run(elapsedMs, (subroutine) => {
      taken += execute(compiled.code, cells, compiled.startOf(subroutine), budget - taken)
    })
    taken += execute(compiled.code, cells, 0, budget - taken)
    compiled.grafcet.end()
    compiled.rememberInputs()
    if (taken > budget) {
      this.halt()
      return watchdogMs
    }

    const workMs = Math.max(Math.ceil(taken / INSTRUCTIONS_PER_MS), periodMs > 0 ? 1 : this.options.cycleMs)
    cells[SW + 30] = workMs
    cells[SW + 31] = Math.max(cells[SW + 31], workMs)
    cells[SW + 32] = Math.min(cells[SW + 32] || workMs, workMs)
    if (periodMs > 0 && workMs > periodMs) cells[S + 19] = 1
    this.endFirstScan()
    return Math.max(workMs, periodMs)
  }

  /** A program that sets %S0 or %S1 asks for that start. */
  private endFirstScan(): void {
    const { cells } = this.store
    const [wantsCold, wantsWarm] = [
      cells[S + 0] && this.starting !== 'cold',
      cells[S + 1] && this.starting !== 'warm',
    ]
    this.starting = undefined
    cells[S + 0] = 0
    cells[S + 1] = 0
    cells[S + 13] = 0
    if (wantsCold) this.initialise()
    else if (wantsWarm) this.warmStart()
  }

  private halt(): void {
    this.enter('halt')
    this.store.cells[S + 11] = 1
    this.recordStop(STOP_CAUSE.watchdog)
  }

  private warmStart(): void {
    if (!this.running || !this.program || this.starting === 'cold') return
    this.starting = 'warm'
    this.store.cells[S + 1] = 1
    this.running.compiled.blocks.warmStart()
    this.running.events = new Events(this.store.cells, this.program.settings)
  }

  /** The last stop's time and cause are kept, or a halt could never be diagnosed. */
  private initialise(): void {
    const { store, program } = this
    const { cells } = store
    const lastStop = cells.slice(SW + 54, SW + 59)
    store.clear()
    cells.set(lastStop, SW + 54)
    if (!program) return
    const { settings } = program
    for (const bit of INITIALLY_SET) cells[S + bit] = 1
    cells[S + 13] = 1
    cells[SW + 0] = settings.periodMs
    cells[SW + 1] = settings.periodicEvent?.periodMs ?? 0
    cells[SW + 6] = STATE_WORDS[this.state]
    cells[SW + 11] = settings.watchdogMs
    cells[SW + 118] = -1
    for (const [constant, value] of settings.constants) accessTo(store, constant).set(value)
    this.calendar.restart(settings.schedules)
    this.running = {
      compiled: new Compiled(store, program, this.options),
      events: new Events(cells, settings),
    }
    this.starting = 'cold'
    this.options.onColdStart?.()
  }

  private recordStop(cause: number): void {
    this.calendar.recordStop()
    this.store.cells[SW + 58] = cause
  }

  private enter(command: MachineCommand): boolean {
    const next = stateAfter(this.state, command)
    if (!next) return false
    this.state = next
    this.store.cells[SW + 6] = STATE_WORDS[next]
    this.store.cells[S + 12] = Number(next === 'RUN')
    return true
  }
}
