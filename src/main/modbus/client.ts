import { EventEmitter } from 'node:events'
import type { Identity, Table } from '@shared/controllers/profile'
import ModbusRTU from 'modbus-serial'
import { bitsOf, wordsOf } from './cells'
import { printable } from './describe'
import { ModbusException, silentBehindGateway } from './failures'
import type { ModbusLine, RequestOptions } from './line'
import { DIAGNOSTICS, IDENTIFICATION, identificationObjects, isException } from './replies'
import type { Priority } from './request-queue'

/** A gateway's way of saying that the device behind it is silent. */
const GATEWAY_CODES = [10, 11]
const READ_FUNCTIONS: Record<Table, number> = { bits: 1, 'input-bits': 2, words: 3, 'input-words': 4 }
const MEI_DEVICE_IDENTIFICATION = 14
const BASIC_OBJECTS = { code: 1, count: 3 }

/** Requests to one unit on a line. Cells are unsigned registers, or 0 and 1 for bits. */
export class ModbusClient {
  constructor(
    readonly line: ModbusLine,
    readonly unit: number,
    readonly timeoutMs: number,
  ) {}

  async read(table: Table, start: number, count: number, priority: Priority = 'urgent'): Promise<number[]> {
    const code = READ_FUNCTIONS[table]
    const reply = await this.request(withTwoWords(code, start, count), {
      timeoutMs: this.timeoutMs,
      priority,
    })
    return code <= 2 ? bitsOf(reply, 2, count) : wordsOf(reply, 2)
  }

  /** Whether the line would turn this read away now. */
  isConfusable(table: Table, start: number, count: number): boolean {
    const pdu = withTwoWords(READ_FUNCTIONS[table], start, count)
    return this.line.confusableForMs({ unit: this.unit, pdu }) > 0
  }

  /** Resolves with nothing but the fact that the unit answered this read. */
  async probe(table: Table, start: number, count: number): Promise<void> {
    await this.request(withTwoWords(READ_FUNCTIONS[table], start, count), {
      timeoutMs: this.timeoutMs,
      priority: 'urgent',
      isProbe: true,
    })
  }

  async write(table: Table, start: number, cells: number[]): Promise<void> {
    await this.request(
      encode((codec, ignore) => {
        if (table === 'bits') codec.writeFC5(1, start, cells[0] === 1, ignore)
        else if (cells.length === 1) codec.writeFC6(1, start, cells[0], ignore)
        else codec.writeFC16(1, start, cells, ignore)
      }),
    )
  }

  /** Function 23: the write happens first. */
  async writeThenRead(writeAt: number, cells: number[], readAt: number, count: number): Promise<number[]> {
    const pdu = encode((codec, ignore) =>
      codec.writeFC23(1, readAt, count, writeAt, cells.length, cells, ignore),
    )
    return wordsOf(await this.request(pdu), 2)
  }

  /** Function 8: resolves with the reply's data word, which for a counter is its count. */
  async diagnose(subFunction: number, data = 0): Promise<number> {
    return (await this.request(withTwoWords(DIAGNOSTICS, subFunction, data))).readUInt16BE(3)
  }

  /** Function 43's basic objects, from as many replies as the device spreads them over. */
  async identify(timeoutMs = this.timeoutMs): Promise<Identity> {
    const found = new Map<number, string>()
    for (let next = 0; next < BASIC_OBJECTS.count; ) {
      const pdu = Buffer.of(IDENTIFICATION, MEI_DEVICE_IDENTIFICATION, BASIC_OBJECTS.code, next)
      const reply = await this.request(pdu, { timeoutMs, priority: 'urgent' })
      for (const [id, text] of identificationObjects(reply).objects) found.set(id, printable(text))
      const [moreFollows, nextObject] = reply.subarray(4)
      next = moreFollows && nextObject > next ? nextObject : BASIC_OBJECTS.count
    }
    return { vendor: found.get(0) ?? '', product: found.get(1) ?? '', revision: found.get(2) ?? '' }
  }

  private async request(
    pdu: Buffer,
    options: RequestOptions = { timeoutMs: this.timeoutMs, priority: 'urgent' },
  ): Promise<Buffer> {
    const reply = await this.line.exchange({ unit: this.unit, pdu }, options)
    if (!isException(reply)) return reply
    const code = reply[reply.length - 1]
    throw GATEWAY_CODES.includes(code) ? silentBehindGateway(this.unit) : new ModbusException(code)
  }
}

/** modbus-serial writes to a port of ours that only keeps the frame. The line checks the acknowledgement. */
function encode(send: (codec: ModbusRTU, ignore: () => void) => void): Buffer {
  let pdu: Buffer = Buffer.alloc(0)
  const write = (frame: Buffer): void => {
    pdu = frame.subarray(1, -2)
  }
  send(new ModbusRTU(Object.assign(new EventEmitter(), { isOpen: true, write })), () => {})
  return pdu
}

/** Reads skip the library: it would work out two CRCs for each that the line has no use for. */
function withTwoWords(code: number, first: number, second: number): Buffer {
  const pdu = Buffer.allocUnsafe(5)
  pdu[0] = code
  pdu.writeUInt16BE(first, 1)
  pdu.writeUInt16BE(second, 3)
  return pdu
}
