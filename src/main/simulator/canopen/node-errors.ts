import { type Emergency, ERROR_HISTORY, ERROR_REGISTER } from '@shared/canopen/protocol/emergency'
import type { ObjectMemory } from './object-memory'

/** Each raises one error at a time. */
export type ErrorSource = 'bench' | 'watchdog' | 'pdo'

const GENERIC = 1
/** The error register's bit for each group of codes: current, voltage, temperature, communication. */
const REGISTER_BITS: Record<number, number | undefined> = { 2: 1 << 1, 3: 1 << 2, 4: 1 << 3, 8: 1 << 4 }

/** A node's standing errors, with its error register and history. */
export class NodeErrors {
  private readonly standing = new Map<ErrorSource, number>()

  constructor(
    private readonly memory: ObjectMemory,
    private readonly announce: (emergency: Pick<Emergency, 'code' | 'register'>) => void,
  ) {}

  /** 0 where none stands. */
  codeFrom(source: ErrorSource): number {
    return this.standing.get(source) ?? 0
  }

  /** With 0 it clears. Only a change is announced. */
  set(source: ErrorSource, code: number): void {
    if (code === this.codeFrom(source)) return
    if (code === 0) this.standing.delete(source)
    else {
      this.standing.set(source, code)
      this.remember(code)
    }
    const codes = [...this.standing.values()]
    const register = codes.reduce((bits, each) => bits | GENERIC | (REGISTER_BITS[each >> 12] ?? 0), 0)
    this.memory.set(ERROR_REGISTER, 0, register)
    this.announce({ code, register })
  }

  forget(): void {
    this.standing.clear()
    this.memory.set(ERROR_HISTORY, 0, 0)
  }

  /** The newest is at sub-index 1. */
  private remember(code: number): void {
    const { memory } = this
    const before = memory.unsigned(ERROR_HISTORY, 0) ?? 0
    const count = memory.dictionary.find(ERROR_HISTORY, before + 1) ? before + 1 : before
    for (let subIndex = count; subIndex > 1; subIndex--)
      memory.set(ERROR_HISTORY, subIndex, memory.unsigned(ERROR_HISTORY, subIndex - 1) ?? 0)
    memory.set(ERROR_HISTORY, 1, code)
    memory.set(ERROR_HISTORY, 0, count)
  }
}
