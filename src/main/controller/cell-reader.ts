import { setTimeout as delay } from 'node:timers/promises'
import { TABLE_CELLS } from '@shared/address/address'
import { holdsBits, type Table } from '@shared/controllers/profile'
import type { ModbusClient } from '../modbus/client'
import { Confusable, ModbusException } from '../modbus/failures'
import type { Priority } from '../modbus/request-queue'
import type { MemoryMap } from './memory-map'
import type { Supervisor } from './supervisor'

export interface Span {
  table: Table
  start: number
  count: number
}

const RETRY_MS = 100

/**
 * Reads one run of cells in one request. While a reply of that length is owed, it reads a few cells more,
 * so that the late reply cannot pass for the new one.
 */
export class CellReader {
  constructor(
    private readonly client: ModbusClient,
    private readonly supervisor: Supervisor,
    private readonly map: MemoryMap,
  ) {}

  /** Throws `Confusable` when no longer span is free either. */
  async read(span: Span, priority: Priority): Promise<number[]> {
    try {
      return await this.request(span, priority)
    } catch (error) {
      const cells = error instanceof Confusable ? await this.readPadded(span, priority) : undefined
      if (cells) return cells
      throw error
    }
  }

  /** For a span that cannot be split: waits until it can be read. */
  async readPatiently(span: Span, priority: Priority): Promise<number[]> {
    for (;;) {
      try {
        return await this.read(span, priority)
      } catch (error) {
        if (!(error instanceof Confusable)) throw error
        await this.supervisor.resynchronise(priority, span.table)
        await delay(Math.min(error.forMs, RETRY_MS))
      }
    }
  }

  private async readPadded(span: Span, priority: Priority): Promise<number[] | undefined> {
    const { table, start, count } = span
    const step = holdsBits(table) ? 8 : 1
    for (let extra = step; count + extra <= this.map.maxCells(table); extra += step) {
      const padded = this.widen(span, extra)
      if (!padded) return undefined
      // On a noisy line most lengths are owed, and asking costs far less than being turned away.
      if (this.client.isConfusable(table, padded.start, padded.count)) continue
      try {
        const cells = await this.request(padded, priority)
        return cells.slice(start - padded.start, start - padded.start + count)
      } catch (error) {
        if (error instanceof ModbusException)
          this.map.markEdge(table, padded.start < start ? start - 1 : start + count)
        else if (!(error instanceof Confusable)) throw error
      }
    }
    return undefined
  }

  /** Downwards first: a program's memory runs from 0, so the cells below a good one exist. */
  private widen({ table, start, count }: Span, extra: number): Span | undefined {
    const { map } = this
    const last = start + count - 1
    const canGoDown =
      start >= extra && !map.isEdge(table, start - 1) && map.mayJoin(table, start - extra, start)
    if (canGoDown) return { table, start: start - extra, count: count + extra }
    const canGoUp =
      last + extra < TABLE_CELLS && !map.isEdge(table, last + 1) && map.mayJoin(table, last, last + extra)
    return canGoUp ? { table, start, count: count + extra } : undefined
  }

  private request({ table, start, count }: Span, priority: Priority): Promise<number[]> {
    return this.supervisor.run(priority, () => this.client.read(table, start, count, priority))
  }
}
