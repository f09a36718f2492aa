import { parseAddress, sizeOf, tableOf } from '@shared/address/address'
import { checkValue, decodeValue, encodeValue, type Value } from '@shared/address/values'
import { TWIDO } from '@shared/controllers/twido'
import { FerruleError } from '@shared/problem'

/** One address, resolved once so that a scan does no parsing. */
export interface Cell {
  get(): Value
  set(value: Value): void
}

export class Memory {
  readonly bits: number[] = new Array(TWIDO.maxBits).fill(0)
  readonly words: number[]

  constructor(allocatedWords: number) {
    this.words = new Array(allocatedWords).fill(0)
  }

  cell(name: string): Cell {
    const address = parseAddress(name)
    const table = this[tableOf(address)]
    const end = address.index + sizeOf(address)
    if (end > table.length) {
      throw new FerruleError(
        'bad-simulation',
        `The simulated controller does not allocate ${name}.`,
        'Raise allocatedWords in the project, or use a lower address.',
      )
    }
    const cells = (): number[] => table.slice(address.index, end)
    return {
      get: () => decodeValue(address, cells()),
      set: (value) => {
        checkValue(address, value)
        table.splice(address.index, sizeOf(address), ...encodeValue(address, value, cells()))
      },
    }
  }
}
