import { addressesOf, isRunning, loopValuesFrom, presentTuning } from '@shared/pid/loop-values'
import { TwidoPid } from '@shared/pid/twido-law'
import type { Loop } from '@shared/project/loop'
import type { Cell, Memory } from './memory'

/** The instruction `[PID n]`, configured as the loop describes it. The on-board auto-tune is not simulated. */
export class PidBlock {
  private readonly cells: Record<string, Cell>
  private readonly law: TwidoPid
  private scansToWait = 0

  constructor(
    private readonly loop: Loop,
    memory: Memory,
    private readonly scanSeconds: number,
  ) {
    this.cells = Object.fromEntries(addressesOf(loop).map((address) => [address, memory.cell(address)]))
    this.law = new TwidoPid(Number(this.cells[loop.addresses.output].get()), loop.output)
  }

  scan(): void {
    if (--this.scansToWait > 0) return
    const values = loopValuesFrom(this.loop, (address) => this.cells[address].get())
    // The real period is a whole number of scans.
    this.scansToWait = Math.max(1, Math.round(values.tsSeconds / this.scanSeconds))
    const error = values.setpoint - values.pv
    if (!isRunning(values)) {
      this.law.follow(values.output, error)
      return
    }
    const tuning = { ...presentTuning(values, 'reverse'), ts: this.scansToWait * this.scanSeconds }
    const output = values.manual ? this.law.follow(values.manualOutput, error) : this.law.step(error, tuning)
    this.cells[this.loop.addresses.output].set(Math.round(output))
  }
}
