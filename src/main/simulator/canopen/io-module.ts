import type { Entry } from '@shared/canopen/dictionary'
import type { Behaviour, Device } from './behaviour'

const ANALOG_INPUTS = 0x6401
const OUTPUTS = [0x6200, 0x6220, 0x6300, 0x6320, 0x6411]
const SAMPLE_MS = 100
/** The simulator's own figures: each analog input swings slowly about a level of its own. */
const SWING = { level: 8000, apart: 2000, counts: 1000, periodMs: 20_000 }

/** CiA 401: analog inputs that move, and outputs that go to 0 when the master is lost. */
export class IoModule implements Behaviour {
  readonly owns = []
  readonly faults = [0x2310, 0x2320, 0x3120]
  private readonly inputs: Entry[]
  private readonly outputs: Entry[]

  constructor(private readonly device: Device) {
    const channels = device.memory.dictionary.entries.filter(({ subIndex }) => subIndex > 0)
    this.inputs = channels.filter(({ index }) => index === ANALOG_INPUTS)
    this.outputs = channels.filter(({ index }) => OUTPUTS.includes(index))
  }

  step(nowMs: number): void {
    const { memory, errors, isHeld } = this.device
    if (errors.codeFrom('watchdog'))
      for (const { index, subIndex } of this.outputs) memory.set(index, subIndex, 0)
    if (nowMs % SAMPLE_MS !== 0) return
    for (const { index, subIndex } of this.inputs) {
      const swing = SWING.counts * Math.sin((2 * Math.PI * nowMs) / SWING.periodMs + subIndex)
      if (!isHeld(index, subIndex))
        memory.set(index, subIndex, SWING.level + SWING.apart * ((subIndex - 1) % 8) + swing)
    }
  }
}
