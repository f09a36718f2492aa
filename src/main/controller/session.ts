import { type Address, formatAddress, parseAddress, sizeOf, tableOf } from '@shared/address/address'
import { checkValue, decodeValue, encodeValue, type Value } from '@shared/address/values'
import type { JournalEntry } from '@shared/api/state'
import { FerruleError, toProblem } from '@shared/problem'
import { type ModbusClient, ModbusException } from '../modbus/client'
import { ILLEGAL_ADDRESS } from '../modbus/frames'
import { planReads, type ReadBlock } from '../modbus/read-plan'
import { SerialQueue } from '../system/serial-queue'
import type { Journal } from './journal'

/** Values by address, in its standard spelling. */
export type Values = Record<string, Value>

/** One controller's memory. Read-only until armed. */
export class Session {
  armed = false
  /** A bit of a word is read, changed and written, which two writers must not interleave. */
  private readonly writes = new SerialQueue()

  constructor(
    /** Names the controller in the journal and in restore points. */
    readonly device: string,
    private readonly client: ModbusClient,
    private readonly journal: Journal,
  ) {}

  async read(addresses: readonly string[]): Promise<Values> {
    const readings = await this.readEach(addresses)
    const values: Values = {}
    for (const [name, reading] of readings) {
      if (reading instanceof ModbusException) throw reading
      values[name] = reading
    }
    return values
  }

  /** An address that the controller refuses is marked, and the others are still read. */
  async readEach(addresses: readonly string[]): Promise<Map<string, Value | ModbusException>> {
    const parsed = addresses.map(parseAddress)
    const readings = new Map<string, Value | ModbusException>()
    for (const block of planReads(parsed)) await this.readBlock(block, readings)
    const inGivenOrder = parsed.map(formatAddress).map((name) => [name, readings.get(name)] as const)
    return new Map(
      inGivenOrder.flatMap(([name, reading]) => (reading === undefined ? [] : [[name, reading]])),
    )
  }

  requireArmed(): void {
    if (!this.armed) throw new FerruleError('not-armed', 'The connection is read-only.', 'Arm writing first.')
  }

  /** The one way to change a controller: range check, write, read back, journal. */
  write(name: string, value: Value, why: string): Promise<Value> {
    return this.writes.run(async () => {
      const address = parseAddress(name)
      checkValue(address, value)
      this.requireArmed()

      const before = await this.readCells(address)
      const cells = encodeValue(address, value, before)
      const wanted = decodeValue(address, cells)
      const { outcome, error } = await this.writeAndVerify(address, cells, wanted)
      const old = decodeValue(address, before)
      await this.journal.record({
        device: this.device,
        address: formatAddress(address),
        old,
        new: wanted,
        why,
        outcome,
      })
      if (error) throw error
      return wanted
    })
  }

  private async writeAndVerify(
    address: Address,
    cells: number[],
    wanted: Value,
  ): Promise<{ outcome: JournalEntry['outcome']; error?: FerruleError }> {
    const name = formatAddress(address)
    let unacknowledged: FerruleError | undefined
    try {
      await this.client.write(tableOf(address), address.index, cells)
    } catch (error) {
      if (error instanceof ModbusException) return { outcome: 'refused', error }
      // The write may have landed all the same. Reading finds out; writing again would be blind.
      unacknowledged = FerruleError.from(toProblem(error))
    }

    try {
      const found = decodeValue(address, await this.readCells(address))
      if (found === wanted) return { outcome: 'confirmed' }
      return { outcome: 'not-held', error: unacknowledged ?? overwritten(name, wanted, found) }
    } catch (error) {
      const title = `It is not known whether ${name} took ${wanted}. ${toProblem(error).title}`
      return {
        outcome: 'unknown',
        error: new FerruleError('write-unknown', title, 'Read it when the link is back.'),
      }
    }
  }

  private async readCells(address: Address): Promise<number[]> {
    try {
      return await this.client.read(tableOf(address), address.index, sizeOf(address))
    } catch (error) {
      throw isIllegalAddress(error) ? notAllocated(address) : error
    }
  }

  private async readBlock(block: ReadBlock, readings: Map<string, Value | ModbusException>): Promise<void> {
    const { table, start, count, addresses } = block
    try {
      const cells = await this.client.read(table, start, count)
      for (const address of addresses) {
        readings.set(formatAddress(address), decodeValue(address, cells.slice(address.index - start)))
      }
    } catch (error) {
      if (!isIllegalAddress(error)) throw error
      if (addresses.length === 1) {
        readings.set(formatAddress(addresses[0]), notAllocated(addresses[0]))
        return
      }
      const half = addresses.length >> 1
      const halves = [...planReads(addresses.slice(0, half)), ...planReads(addresses.slice(half))]
      for (const part of halves) await this.readBlock(part, readings)
    }
  }
}

export function overwritten(address: string, wanted: Value, found: Value): FerruleError {
  return new FerruleError(
    'overwritten',
    `${address} was set to ${wanted} but reads ${found}: the program, or another master, writes it too.`,
    'Change the value where the program sets it.',
  )
}

function isIllegalAddress(error: unknown): boolean {
  return error instanceof ModbusException && error.exceptionCode === ILLEGAL_ADDRESS
}

function notAllocated(address: Address): ModbusException {
  return new ModbusException(
    ILLEGAL_ADDRESS,
    `The link is good, but the program does not allocate ${formatAddress(address)} (exception 02).`,
    'Check the address, or allocate more memory in the program.',
  )
}
