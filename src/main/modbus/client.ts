import { EventEmitter } from 'node:events'
import { FerruleError } from '@shared/problem'
import ModbusRTU from 'modbus-serial'
import { EXCEPTION_FLAG, toRtuFrame } from './frames'
import type { ModbusLine } from './line'

/** A gateway's way of saying that the device behind it is silent. */
const GATEWAY_CODES = [10, 11]
const EXCEPTION_NAMES = new Map([
  [1, 'function not supported'],
  [2, 'no such address'],
  [3, 'value not allowed'],
  [4, 'device failure'],
  [6, 'device busy'],
])

/** The device heard the request and refused it, so the link itself is good. */
export class ModbusException extends FerruleError {
  constructor(
    readonly exceptionCode: number,
    title = `The controller refused the request: exception ${exceptionCode}, ${EXCEPTION_NAMES.get(exceptionCode) ?? 'unknown'}.`,
    remedy = 'Check that it is the right device and that it holds a valid program.',
  ) {
    super('exception', title, remedy)
  }
}

/** The port that modbus-serial believes in. It only hands frames over: the line does the real work. */
class CodecPort extends EventEmitter {
  readonly isOpen = true
  written: Buffer = Buffer.alloc(0)

  open(done: () => void): void {
    done()
  }

  write(frame: Buffer): void {
    this.written = frame
  }
}

/** Requests to one unit on a line. Cells are unsigned registers, or 0 and 1 for bits. */
export class ModbusClient {
  constructor(
    private readonly line: ModbusLine,
    private readonly unit: number,
    private readonly timeoutMs: number,
  ) {}

  async read(table: 'bits' | 'words', start: number, count: number): Promise<number[]> {
    const { data } = await this.request<{ data: (number | boolean)[] }>((codec) =>
      table === 'bits' ? codec.readCoils(start, count) : codec.readHoldingRegisters(start, count),
    )
    return data.slice(0, count).map(Number)
  }

  async write(table: 'bits' | 'words', start: number, cells: number[]): Promise<void> {
    await this.request<unknown>((codec) => {
      if (table === 'bits') return codec.writeCoil(start, cells[0] === 1)
      return cells.length === 1 ? codec.writeRegister(start, cells[0]) : codec.writeRegisters(start, cells)
    })
  }

  /** A codec for each request, so that none can be handed another's reply. */
  private async request<T>(send: (codec: ModbusRTU) => Promise<T>): Promise<T> {
    const port = new CodecPort()
    const codec = new ModbusRTU(port)
    codec.open()
    const decoded = send(codec)
    const pdu = await this.line.exchange(
      { unit: this.unit, pdu: port.written.subarray(1, -2) },
      this.timeoutMs,
    )
    if (pdu[0] & EXCEPTION_FLAG)
      throw GATEWAY_CODES.includes(pdu[1]) ? this.silentTarget() : new ModbusException(pdu[1])
    port.emit('data', toRtuFrame({ unit: port.written[0], pdu }))
    return decoded
  }

  private silentTarget(): FerruleError {
    return new FerruleError(
      'no-answer',
      `The gateway got no answer from unit ${this.unit}.`,
      'Check the unit number, and the line behind the gateway.',
    )
  }
}
