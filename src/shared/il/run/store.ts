import { FerruleError } from '../../problem'
import { halvesOf, isInput, NUMBERED, PDO_CHANNELS, type Variable } from '../variable'

const MEMORY_CELLS = 0x10000
/** Where each numbered family starts. Double words and floats lie over their words. */
const STARTS = { MW: 0, M: MEMORY_CELLS, KW: 0x20000, S: 0x20200, SW: 0x20300, X: 0x20400 }
/** Terminals and blocks get a cell from here on, the first time that they are named. */
const FIRST_NAMED = 0x20500
const NAMED_CELLS = 0x4000
const SMALLEST_FLOAT = 1.175494e-38

export const SYSTEM_BITS = STARTS.S
export const SYSTEM_WORDS = STARTS.SW
export const STEP_BITS = STARTS.X

/** The bits of %SW17. */
export const FLOAT_FAULT = { invalid: 1, dividedByZero: 4, overflow: 8 }

/** Every object of one controller, each in a 16-bit cell of one array. */
export class Store {
  readonly cells = new Int16Array(FIRST_NAMED + NAMED_CELLS)
  /** %MW and %M as Modbus sees them. */
  readonly words = new Uint16Array(this.cells.buffer, 2 * STARTS.MW, MEMORY_CELLS)
  readonly bits = new Uint16Array(this.cells.buffer, 2 * STARTS.M, MEMORY_CELLS)
  /** How many %MW and %KW an index may reach. */
  readonly allocated = { words: 0, constants: 0 }
  private readonly named = new Map<string, number>()
  private readonly inputs = new Set<number>()
  private readonly scratch = new DataView(new ArrayBuffer(4))

  cellOf(variable: Variable): number {
    const { family, number } = variable
    if (NUMBERED[family]) return STARTS[family.replace(/[DF]$/, 'W') as keyof typeof STARTS] + number
    if (/^[IQ]WC/.test(family)) this.placePdo(variable)
    const cell = this.cellNamed(halvesOf(variable)[0].key)
    if (isInput(variable)) this.inputs.add(cell)
    return cell
  }

  /** Side by side, so that a double word can lie over two. */
  private placePdo({ family, module }: Variable): void {
    for (let channel = 0; channel < PDO_CHANNELS; channel++)
      this.cellNamed(`%${family[0]}WC${module}.${channel}`)
  }

  cellNamed(key: string): number {
    const cell = this.named.get(key) ?? FIRST_NAMED + this.named.size
    if (cell >= this.cells.length) {
      const title = `The program names more than ${NAMED_CELLS} terminals and block values.`
      throw new FerruleError('program-too-long', title, 'Check that it is the right file.')
    }
    this.named.set(key, cell)
    return cell
  }

  /** Inputs keep their values: they are the field's, not the controller's. */
  clear(): void {
    const inputs = [...this.inputs].map((cell) => [cell, this.cells[cell]])
    this.cells.fill(0)
    for (const [cell, value] of inputs) this.cells[cell] = value
  }

  /** The low word comes first. */
  double(cell: number): number {
    return (this.cells[cell + 1] << 16) | (this.cells[cell] & 0xffff)
  }

  setDouble(cell: number, value: number): void {
    this.cells[cell] = value
    this.cells[cell + 1] = value >> 16
  }

  float(cell: number): number {
    this.scratch.setInt32(0, this.double(cell))
    return this.scratch.getFloat32(0)
  }

  setFloat(cell: number, value: number): void {
    this.scratch.setFloat32(0, value)
    this.setDouble(cell, this.scratch.getInt32(0))
  }

  /** Sets %S18, which stays set until the program resets it. */
  overflow(): void {
    this.cells[SYSTEM_BITS + 18] = 1
  }

  floatFault(cause: number): void {
    this.overflow()
    this.cells[SYSTEM_WORDS + 17] |= cause
  }

  /** A result as a word or a double word holds it: wrapped, with %S18 set, if it does not fit. */
  fitWhole(value: number, type: 'word' | 'double'): number {
    const wrapped = type === 'word' ? (value << 16) >> 16 : value | 0
    if (wrapped !== value) this.overflow()
    return wrapped
  }

  fitFloat(value: number): number {
    const single = Math.fround(value)
    if (!Number.isFinite(single))
      this.floatFault(Number.isNaN(single) ? FLOAT_FAULT.invalid : FLOAT_FAULT.overflow)
    return Math.abs(single) < SMALLEST_FLOAT ? 0 : single
  }
}
