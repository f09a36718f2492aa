import type { Bytes } from './bytes'
import { type Entry, encodeEntry, type Fact } from './entries'
import { appendFrame, KIND } from './frames'

const REPEATED_AT_ONCE = 64

/** Appends entries, each pointing to the one before. */
export class EntryChain {
  private unrepeated: Fact[] = []
  private beforeThose: number

  /** `last` is the offset of the last entry, or 0. */
  constructor(
    private readonly bytes: Bytes,
    public last: number,
  ) {
    this.beforeThose = last
  }

  add(fact: Fact): void {
    this.append({ previous: this.last, ...fact })
    if (this.unrepeated.push(fact) < REPEATED_AT_ONCE) return
    this.append({ previous: this.beforeThose, repeated: this.unrepeated })
    this.unrepeated = []
    this.beforeThose = this.last
  }

  private append(entry: Entry): void {
    const offset = this.bytes.size
    appendFrame(this.bytes, KIND.entry, encodeEntry(entry))
    this.last = offset
  }
}
