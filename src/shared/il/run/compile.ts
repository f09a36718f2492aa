import { referencesOf } from '../references'
import type { BusCommand, Contact, Instruction, Operand, Program } from '../syntax'
import { isBlockFamily, isInput } from '../variable'
import { accessOf, plainBit } from './access'
import { Blocks } from './blocks'
import { type Code, code, Op } from './code'
import { compileComparison, compileOperation } from './evaluate'
import { Grafcet } from './grafcet'
import { STEP_BITS, type Store } from './store'

/** Gives what `[PID n]` does. That is called on every scan, with the accumulator. */
export type PidFor = (loop: number) => (isEnabled: boolean) => void

/** What the instructions reach outside the processor. */
export interface Peripherals {
  pidFor: PidFor
  /** Hands a bus instruction's words to the master at this position. */
  commandBus?(position: number, words: Int16Array): void
}

type Of<Kind extends Instruction['kind']> = Instruction & { kind: Kind }

const CONTACTS = { LD: Op.Load, AND: Op.And, OR: Op.Or, XOR: Op.Xor }
const OPENINGS = { LD: Op.Load, AND: Op.OpenAnd, OR: Op.OpenOr, XOR: Op.OpenXor }
const COILS = { ST: Op.Store, STN: Op.Store, S: Op.Set, R: Op.Reset }
const BARE: Partial<Record<Instruction['kind'], Op>> = {
  close: Op.Close,
  not: Op.Not,
  push: Op.Push,
  peek: Op.Peek,
  pop: Op.Pop,
  return: Op.Return,
}

/** A program without faults, made ready to run on one store. Blocks and edges start as at a cold start. */
export class Compiled {
  readonly code: Code[] = []
  readonly blocks: Blocks
  readonly grafcet: Grafcet
  /** Where each label, subroutine and branch starts. */
  private readonly places = new Map<string, number>()
  private readonly links: [Code, ...places: string[]][] = []
  /** Inputs whose edges are tested, with their values in the scan before. */
  private readonly history: { get(): number; before: number }[] = []
  private step?: { number: number; skip: Code }
  private isInSubroutine = false

  constructor(
    private readonly store: Store,
    { instructions, settings }: Program,
    private readonly peripherals: Peripherals,
  ) {
    const initialSteps = instructions.flatMap((each) =>
      each.kind === 'step' && each.isInitial ? each.number : [],
    )
    this.blocks = new Blocks(store, settings)
    this.grafcet = new Grafcet(store.cells, initialSteps)
    for (const instruction of instructions) {
      for (const { variable } of referencesOf(instruction)) {
        if (isBlockFamily(variable.family))
          this.blocks.get({ family: variable.family, number: variable.number })
      }
      this.add(instruction)
    }
    this.closeSection()
    for (const [jump, ...places] of this.links)
      jump.target = places.map((place) => this.places.get(place)).find((at) => at !== undefined) ?? 0
  }

  startOf(subroutine: number): number {
    return this.places.get(`subroutine ${subroutine}`) ?? 0
  }

  /** After each scan. */
  rememberInputs(): void {
    for (const input of this.history) input.before = input.get()
  }

  private add(instruction: Instruction): void {
    switch (instruction.kind) {
      case 'contact':
        this.emit((instruction.opens ? OPENINGS : CONTACTS)[instruction.logic], this.testOf(instruction))
        break
      case 'coil':
        this.addCoil(instruction)
        break
      case 'operation': {
        const { operation } = instruction
        if (operation.kind === 'pid') this.emit(Op.Drive, { act: this.peripherals.pidFor(operation.loop) })
        else if (operation.kind === 'bus') this.addBusCommand(operation)
        else this.emit(Op.Operate, { act: compileOperation(this.store, operation) })
        break
      }
      case 'pin':
        this.emit(Op.Drive, { act: this.blocks.pin(instruction.block, instruction.pin) })
        break
      case 'edge':
        this.emit(Op.Filter, { filter: edgeDetector(instruction.rising) })
        break
      case 'step':
      case 'post':
      case 'transition':
        this.addToChart(instruction)
        break
      default:
        this.addFlow(instruction)
    }
  }

  private addFlow(instruction: Instruction): void {
    const link = (op: Op, negates: boolean, ...places: string[]): void =>
      void this.links.push([this.emit(op, { negates }), ...places])
    switch (instruction.kind) {
      case 'jump': {
        const { condition, number } = instruction
        link(condition === 'always' ? Op.Jump : Op.JumpIf, condition === 'if-false', `label ${number}`)
        break
      }
      case 'end':
        this.emit(instruction.condition === 'always' ? Op.End : Op.EndIf, {
          negates: instruction.condition === 'if-false',
        })
        break
      case 'call':
        link(Op.Call, false, `subroutine ${instruction.number}`)
        break
      case 'then':
        link(Op.JumpIf, true, `else ${instruction.number}`, `end-if ${instruction.number}`)
        break
      case 'else':
        link(Op.Jump, false, `end-if ${instruction.number}`)
        break
      case 'subroutine':
        this.closeSection()
        this.isInSubroutine = true
        break
      default:
        this.emit(BARE[instruction.kind] ?? Op.Nothing)
    }
    if ('number' in instruction)
      this.places.set(`${instruction.kind} ${instruction.number}`, this.code.length)
  }

  private addBusCommand({ position, words: { variable, length = 0 } }: BusCommand): void {
    const first = this.store.cellOf(variable)
    const words = this.store.cells.subarray(first, first + length)
    this.emit(Op.Operate, { act: () => this.peripherals.commandBus?.(position, words) })
  }

  private addCoil({ action, target }: Of<'coil'>): void {
    const plain = plainBit(this.store, target)
    if (plain) {
      this.emit(COILS[action], { ...plain, negates: action === 'STN' })
      return
    }
    const { set } = accessOf(this.store, target)
    if (action === 'S' || action === 'R') this.emit(Op.Operate, { act: () => set(Number(action === 'S')) })
    else this.emit(Op.Drive, { act: (result) => set(Number(result === (action === 'ST'))) })
  }

  /** A step's instructions are jumped over while it is not active. */
  private addToChart(instruction: Instruction): void {
    const { grafcet } = this
    if (instruction.kind === 'transition') {
      const from = this.step?.number ?? 0
      this.emit(Op.Operate, { act: () => grafcet.fire(from, instruction.activates, instruction.deactivates) })
    } else if (instruction.kind === 'step') {
      if (this.step) this.step.skip.target = this.code.length
      else this.emit(Op.Drive, { act: () => grafcet.begin() })
      this.emit(Op.Load, { cell: STEP_BITS + instruction.number, mask: 1 })
      this.step = { number: instruction.number, skip: this.emit(Op.JumpIf, { negates: true }) }
    } else this.closeChart()
  }

  private closeChart(): void {
    if (!this.step) return
    this.step.skip.target = this.code.length
    this.step = undefined
    this.emit(Op.Drive, { act: () => this.grafcet.end() })
  }

  /** Nothing runs on into the next subroutine, with or without its END or RET. */
  private closeSection(): void {
    this.closeChart()
    this.emit(this.isInSubroutine ? Op.Return : Op.End)
  }

  private testOf({ source, modifier }: Contact): Partial<Code> {
    const negates = modifier === 'N'
    // With no mask, a cell always reads 0.
    if (source.kind === 'literal') return { negates: negates !== (source.value === 1) }
    if (source.kind === 'comparison') return { negates, test: compileComparison(this.store, source) }
    if (modifier === 'R' || modifier === 'F') return { test: this.edgeOf(source, modifier === 'R') }
    const { get } = accessOf(this.store, source)
    return { negates, ...(plainBit(this.store, source) ?? { test: () => get() !== 0 }) }
  }

  /** An input's edge lies between two scans. Any other bit's lies between two runs of this instruction. */
  private edgeOf(source: Operand, rising: boolean): () => boolean {
    const { get } = accessOf(this.store, source)
    if (!isInput(source.variable)) {
      const detect = edgeDetector(rising)
      return () => detect(get() !== 0)
    }
    const input = { get, before: 0 }
    this.history.push(input)
    return rising ? () => get() > input.before : () => get() < input.before
  }

  private emit(op: Op, fields?: Partial<Code>): Code {
    const emitted = code(op, fields)
    this.code.push(emitted)
    return emitted
  }
}

function edgeDetector(rising: boolean): (level: boolean) => boolean {
  let before = false
  return (level) => {
    const isEdge = level !== before && level === rising
    before = level
    return isEdge
  }
}
