import { parseAddress } from '@shared/address/address'
import { checkValue } from '@shared/address/values'
import { hashOf } from '@shared/agent/layout'
import { withAgent } from '@shared/agent/listing'
import type { ProjectParts } from '@shared/agent/plan'
import { planAgent, wholeObjects } from '@shared/agent/plan'
import { wallTimeOf } from '@shared/controllers/clock-words'
import { BUS_INSTRUCTIONS, type Bus, mastersOf } from '@shared/hardware/masters'
import { describeFault, parseProgram } from '@shared/il/parse/parse'
import { referencesOf } from '@shared/il/references'
import { Machine } from '@shared/il/run/machine'
import { SYSTEM_BITS as S, SYSTEM_WORDS as SW } from '@shared/il/run/store'
import type { Dialect, Operation, Program } from '@shared/il/syntax'
import { following, isInput, parseVariable, type Variable, variable } from '@shared/il/variable'
import type { BenchConditions } from '@shared/link/line-faults'
import { isBuiltIn } from '@shared/pid/law/laws'
import { numberOf } from '@shared/pid/settings/new-loop'
import { UsageError } from '@shared/problem'
import type { Loop } from '@shared/project/loop'
import type { Controller } from '@shared/project/project'
import type { Simulation } from '@shared/project/simulation'
import { AsiMaster } from './asi/master'
import type { BusMaster, MasterSite } from './bus-master'
import { canopenMaster } from './canopen/master'
import { Eeprom } from './eeprom'
import type { Cell } from './memory'
import { PidBlock } from './pid/pid-block'

/** %SW7: configuration good, valid in internal memory and in RAM, ready to run. */
const READY = 0b1101_0000_0000_0010
const MODULE_MISSING = 1 << 13

const MASTERS: Record<Bus, (site: MasterSite) => BusMaster> = {
  'AS-Interface': (site) => new AsiMaster(site),
  CANopen: canopenMaster,
}

/** A Twido's or an M221's processor: the IL machine, with the firmware and the PID blocks around it. */
export class Processor {
  readonly machine: Machine
  conditions: BenchConditions
  /** Port 1's Modbus address. */
  unit: number
  /** Why the program cannot run. */
  fault: string | null = null
  program?: Program
  /** The inputs that the program or its agent reads. */
  inputs: Variable[] = []
  /** By position. */
  masters = new Map<number, BusMaster>()
  private readonly eeprom: Eeprom
  private readonly configuredUnit: number
  /** By PID number. */
  private loops = new Map<number, Loop>()
  private signature = 0
  private wasChangingAddress = false

  constructor(
    private readonly dialect: Dialect,
    {
      scanMs,
      allocatedWords,
      unit = 1,
      silentInStop = false,
    }: Pick<Simulation, 'scanMs' | 'allocatedWords' | 'unit' | 'silentInStop'>,
  ) {
    this.machine = new Machine({
      cycleMs: scanMs,
      wallMs: wallTimeOf(new Date()),
      words: allocatedWords,
      pidFor: (number) => this.pidFor(number),
      commandBus: (position, words) => this.masters.get(position)?.command(words),
      onColdStart: () => this.coldStart(),
    })
    this.eeprom = new Eeprom(this.machine.store, dialect)
    this.conditions = { batteryLow: false, moduleMissing: false, silentInStop }
    this.unit = unit
    this.configuredUnit = unit
  }

  /** Loads the controller's program, and runs it if it can. With no program, each of its loops gets a rung. */
  download(controller: Controller, project: ProjectParts, addsAgent: boolean): void {
    const loops = project.loops.filter((loop) => loop.controller === controller.id)
    this.loops = new Map(loops.filter(isBuiltIn).map((loop) => [numberOf(loop, loops), loop]))
    const listing =
      controller.program?.listing ?? [...this.loops.keys()].flatMap((number) => ['LD 1', `[PID ${number}]`])
    const own = parseProgram(listing, this.dialect)
    const program =
      addsAgent && own.faults.length === 0
        ? parseProgram(withAgent(own, planAgent(project, controller)), this.dialect)
        : own
    for (const { line, column, ...instruction } of program.instructions) {
      const lack = instruction.kind === 'operation' && this.lackOf(instruction.operation, controller)
      if (lack) program.faults.push({ line, column, ...lack })
    }
    this.fitMasters(controller, project)
    this.program = program
    const read = program.instructions.flatMap(referencesOf).filter(({ variable }) => isInput(variable))
    this.inputs = wholeObjects(
      read.flatMap(({ variable, length }) =>
        Array.from({ length }, (_, at) => following(variable, at) ?? variable),
      ),
    ).sort((a, b) => a.key.localeCompare(b.key, 'en', { numeric: true }))
    this.fault = program.faults.length > 0 ? describeFault(program.faults[0]) : null
    this.signature = hashOf(program.instructions.map(({ text }) => text).join('\n'))
    this.eeprom.saveProgram()
    this.machine.load(program)
    this.machine.run()
  }

  scan(): void {
    this.machine.scan()
    this.eeprom.serve()
    for (const master of this.masters.values()) master.exchange()
    const { cells } = this.machine.store
    const wanted = cells[SW + 101]
    if (this.wasChangingAddress && !cells[S + 101] && wanted >= 1 && wanted <= 247) this.unit = wanted
    this.wasChangingAddress = cells[S + 101] !== 0
    if (!this.wasChangingAddress) cells[SW + 101] = this.unit
  }

  setConditions(changes: Partial<BenchConditions>): void {
    const { cells } = this.machine.store
    this.conditions = { ...this.conditions, ...changes }
    const { batteryLow, moduleMissing } = this.conditions
    cells[S + 75] = Number(batteryLow)
    cells[S + 10] = Number(!moduleMissing)
    cells[S + 119] = Number(!moduleMissing)
    if (this.dialect === 'm221') return
    cells[SW + 118] = moduleMissing ? ~MODULE_MISSING : -1
    cells[SW + 120] = moduleMissing ? 1 << 1 : 0
  }

  /** Whether a bus master brings this input in, so that only its slave can set it. */
  isFromSlave({ family, module = '' }: Variable): boolean {
    return /^IW?[AC]$/.test(family) && this.masters.has(Number.parseInt(module, 10))
  }

  /** A hand on a terminal. */
  setInput(name: string, value: number): void {
    const input = parseVariable(name)
    if (!input || !isInput(input))
      throw new UsageError(`${name} is not an input.`, 'Give one such as %I0.3 or %IW1.0.')
    this.machine.access(input).set(input.type === 'bit' ? Number(value !== 0) : value)
  }

  cell(name: string): Cell {
    const address = parseAddress(name)
    const object =
      parseVariable(address.name) ?? variable(`%M${address.table === 'bits' ? '' : 'W'}${address.index}`)
    const { get, set } = this.machine.access(object)
    return {
      get: object.type === 'bit' ? () => get() !== 0 : get,
      set: (value) => {
        checkValue(address, value)
        set(Number(value))
      },
    }
  }

  /** What an instruction needs that the project does not have. */
  private lackOf(
    operation: Operation,
    controller: Controller,
  ): { message: string; lacks: string } | undefined {
    if (operation.kind === 'pid' && !this.loops.has(operation.loop)) {
      const lacks = `PID ${operation.loop}`
      return { message: `${lacks} has no loop in the project to give its settings`, lacks }
    }
    if (operation.kind !== 'bus') return undefined
    const { bus, position } = operation
    if (mastersOf(controller).some((master) => master.bus === bus && master.position === position))
      return undefined
    const lacks = `${BUS_INSTRUCTIONS[bus]}${position}`
    return { message: `${lacks} has no ${bus} master at position ${position} of the project’s rack`, lacks }
  }

  private fitMasters(controller: Controller, project: ProjectParts): void {
    const { machine, masters: before } = this
    this.masters = new Map()
    for (const master of mastersOf(controller)) {
      const previous = before.get(master.position)
      this.masters.set(
        master.position,
        MASTERS[master.bus]({ master, machine, controller, project, previous }),
      )
    }
  }

  private pidFor(number: number): (isCalled: boolean) => void {
    const { machine } = this
    const loop = this.loops.get(number)
    const block = loop && new PidBlock(loop, (address) => this.cell(address))
    return (isCalled) => block?.scan(isCalled, machine.scanMs / 1000, machine.store.cells[S + 13] !== 0)
  }

  private coldStart(): void {
    const { cells } = this.machine.store
    this.unit = this.configuredUnit
    cells[SW + 7] = READY
    cells[SW + 94] = this.signature
    cells[SW + 101] = this.unit
    this.eeprom.coldStart()
    for (const master of this.masters.values()) master.restart()
    this.setConditions(this.conditions)
  }
}
