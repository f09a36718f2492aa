import { parseAddress } from '@shared/address/address'
import type { Value } from '@shared/address/values'
import { dialectOfController } from '@shared/agent/plan'
import { modelOf, PROFILES } from '@shared/controllers/profiles'
import { TD240_UNIT_WORDS } from '@shared/controllers/td240'
import { PID_SCALE } from '@shared/controllers/twido'
import { STOP_CAUSE } from '@shared/il/run/machine'
import { clamp } from '@shared/numbers'
import { isBuiltIn } from '@shared/pid/law/laws'
import { addressesOf } from '@shared/pid/loop-values'
import { toRaw, toWorking } from '@shared/pid/settings/scales'
import type { Loop } from '@shared/project/loop'
import type { Controller, Project } from '@shared/project/project'
import type { PlantSettings, Simulation } from '@shared/project/simulation'
import { symbolKey } from '@shared/project/symbols'
import { Field } from './field'
import { type Cell, Memory } from './memory'
import { PidBlock } from './pid/pid-block'
import { Plant } from './pid/plant'
import { Processor } from './processor'
import { Slave } from './slave'

/** For a project that describes no plant: memory and the program, with nothing wired to them. */
const BARE: Simulation = { allocatedWords: 3000, scanMs: 50, memory: {}, plants: [] }
/** For a simulation that names no product. The Twido's and the M221's strings are ones seen in public. */
const USUAL = {
  twido: { bits: 256, identity: { vendor: 'TELEMECANIQUE', product: 'TWDLCAE40DRF', revision: '05.40' } },
  m221: {
    bits: 512,
    identity: { vendor: 'Schneider Electric', product: 'TM221CE16R', revision: 'V1.6.2.0' },
  },
  td240: { bits: 0, identity: undefined },
  modbus: { bits: 256, identity: undefined },
}
const SCANS_BETWEEN_CHECKS = 64

/** One controller and its plants. Modbus requests and the bench are the only ways in. */
export class SimulatedController {
  readonly name: string
  readonly profileId: Controller['profile']
  readonly configuredUnit: number
  readonly slave: Slave
  /** Undefined on a device that runs no Instruction List. */
  readonly processor?: Processor
  /** Undefined on a device that has no such switch. */
  readonly runSwitch?: Cell
  readonly field = new Field((name) => this.cell(name))
  /** By their loops' ids. */
  readonly plants = new Map<string, Plant>()
  private readonly memory: Memory
  /** What moves beside the program, once every `stepMs`. */
  private readonly tasks: (() => void)[] = []
  private readonly stepMs: number
  private steps = 0
  private slippedMs = 0

  /** `now` gives the simulated seconds since power-up. Past `patienceMs` of catching up, time slips. */
  constructor(
    controller: Controller,
    project: Project,
    private readonly now: () => number,
    private readonly patienceMs: number,
  ) {
    const { name, base, profile: profileId, simulation = BARE } = controller
    const profile = PROFILES[profileId]
    const usual = USUAL[profileId]
    const { allocatedWords: words, holes = [] } = simulation
    const identity =
      simulation.identity ??
      (usual.identity && { ...usual.identity, product: base ?? usual.identity.product })
    const model = modelOf(profile, identity?.product ?? '')
    const dialect = dialectOfController(controller)
    this.name = name
    this.profileId = profileId
    this.configuredUnit = simulation.unit ?? 1
    this.stepMs = simulation.scanMs
    this.processor = dialect && new Processor(dialect, simulation)
    this.memory = new Memory(
      profile,
      { words, bits: model?.bits ?? usual.bits, holes },
      this.processor?.machine.store,
    )
    const { functions } = model ?? profile
    this.slave = new Slave(this.memory, { profile, functions, diagnostics: profile.diagnostics, identity })

    if (this.processor) this.runSwitch = switchOf(this.processor)
    else if (profile.runBit) this.runSwitch = this.memory.cell(profile.runBit)
    if (profileId === 'td240') this.startTd240()
    if (!this.processor) this.runSwitch?.set(true)
    this.download(controller, project, controller.agent !== undefined)
    if (profileId !== 'modbus') this.tasks.push(() => this.field.step())
    for (const loop of project.loops.filter((each) => each.controller === controller.id)) {
      const plant = simulation.plants.find((candidate) => candidate.loop === loop.id)
      if (isBuiltIn(loop) ? this.processor : plant) this.fitLoop(loop, plant)
    }
  }

  /** Its address on the serial line. */
  get unit(): number {
    return this.processor?.unit ?? this.configuredUnit
  }

  get isRunning(): boolean {
    return this.runSwitch?.get() !== false
  }

  /** Stands for the vendor's tool, which sends the program, the modules' settings and the first values. */
  download(controller: Controller, project: Project, addsAgent: boolean): void {
    this.processor?.download(controller, project, addsAgent)
    this.allocate()
    const { plants = [], memory = {} } = controller.simulation ?? {}
    for (const [address, value] of Object.entries(memory)) this.cell(address).set(value)
    this.field.configure(
      controller,
      plants.flatMap(({ input }) => (input ? symbolKey(input) : [])),
    )
  }

  isListening(): boolean {
    return this.isRunning || !this.processor?.conditions.silentInStop
  }

  /** Requests are served between scans, as on the real controller. */
  answer(request: Buffer): Buffer {
    this.catchUp()
    this.allocate()
    return this.slave.answer(request)
  }

  catchUp(): void {
    const { processor, tasks, stepMs } = this
    if (!processor && tasks.length === 0) return
    const dueMs = 1000 * this.now() - this.slippedMs + 1e-3
    const deadlineMs = performance.now() + this.patienceMs
    for (let turns = 1; ; turns++) {
      const [stepAtMs, scanAtMs] = [this.steps * stepMs, processor?.machine.nowMs ?? Infinity]
      const nextMs = Math.min(stepAtMs, scanAtMs)
      if (nextMs > dueMs) return
      if (stepAtMs <= scanAtMs) {
        for (const task of tasks) task()
        this.steps++
      } else processor?.scan()
      if (turns % SCANS_BETWEEN_CHECKS === 0 && performance.now() > deadlineMs) {
        this.slippedMs += dueMs - nextMs
        return
      }
    }
  }

  /** A download can allocate more words. */
  private allocate(): void {
    if (this.processor) this.memory.allocation.words = this.processor.machine.store.allocated.words
  }

  private cell(name: string): Cell {
    const { processor, memory } = this
    if (!processor) return memory.cell(name)
    return parseAddress(name).inner ? processor.cell(name) : memory.cell(name)
  }

  private fitLoop(loop: Loop, plant: PlantSettings | undefined): void {
    // Each must be allocated, or Ferrule could not read the loop.
    for (const address of addressesOf(loop)) this.cell(address)
    if (plant) this.tasks.push(this.wire(loop, plant))
    if (isBuiltIn(loop)) return
    // This stands for a TD240's rungs, or for a device's own firmware.
    const block = new PidBlock(loop, (address) => this.cell(address))
    this.tasks.push(() => block.scan(this.isRunning, this.stepMs / 1000))
  }

  /** With no terminals named, it also stands for the rungs that copy them, and so stops with the program. */
  private wire(loop: Loop, settings: PlantSettings): () => void {
    const { addresses, measurement } = loop
    const output = this.cell(settings.output ?? addresses.pwmOutput ?? addresses.output)
    const pv = this.cell(settings.input ?? addresses.pv)
    const countsOf = (value: Value): number =>
      typeof value === 'boolean'
        ? Number(value) * PID_SCALE.max
        : Number(toWorking(loop, null, 'output', value))
    const rest = this.cell(addresses.output).get()
    const plant = new Plant(settings, this.stepMs / 1000, countsOf(rest))
    this.plants.set(loop.id, plant)
    if (typeof output.get() === 'number') output.set(rest)
    return () => {
      const isDriven = this.processor?.machine.drivesOutputs ?? this.isRunning
      const reading = clamp(
        plant.step(isDriven ? countsOf(output.get()) : 0),
        measurement.min,
        measurement.max,
      )
      if (settings.input || this.isRunning) pv.set(toRaw(loop, null, 'pv', reading))
    }
  }

  /** The special markers that its firmware keeps: its address, its scan times and its one-second clock. */
  private startTd240(): void {
    for (const word of Object.values(TD240_UNIT_WORDS)) this.memory.write('words', word, [this.unit])
    for (const marker of ['SM3', 'SM4', 'SM5']) this.memory.cell(marker).set(10 * this.stepMs)
    // AI1 to AI4 start as 0 to 10 V, and every linear input with a range of 0 to 1000.
    for (let at = 0; at < 6; at++) {
      this.memory.cell(`SM${123 + at}`).set(at < 4 ? 1 : 0)
      this.memory.cell(`SM${135 + at}`).set(1000)
    }
    const [pulse, seconds] = ['SM0.3', 'SM30'].map((name) => this.memory.cell(name))
    this.tasks.push(() => {
      const elapsed = (this.steps * this.stepMs) / 1000
      pulse.set(elapsed % 1 < 0.5)
      seconds.set(Math.floor(elapsed) % 60)
    })
  }
}

/** Stands for a switch on the run/stop input. */
function switchOf({ machine }: Processor): Cell {
  return {
    get: () => machine.state === 'RUN',
    set: (running) => void (running ? machine.run() : machine.stop(STOP_CAUSE.input)),
  }
}
