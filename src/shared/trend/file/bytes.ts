/** Where a recording's bytes are. They only ever grow. */
export interface Bytes {
  readonly size: number
  append(bytes: Uint8Array): void
  /** Fewer than asked for at the end. */
  read(offset: number, length: number): Uint8Array
}

const FIRST_CAPACITY = 4096

export class MemoryBytes implements Bytes {
  size: number

  constructor(private held: Uint8Array = new Uint8Array()) {
    this.size = held.length
  }

  append(bytes: Uint8Array): void {
    if (this.size + bytes.length > this.held.length) {
      const grown = new Uint8Array(Math.max(FIRST_CAPACITY, 2 * this.size + bytes.length))
      grown.set(this.held)
      this.held = grown
    }
    this.held.set(bytes, this.size)
    this.size += bytes.length
  }

  read(offset: number, length: number): Uint8Array {
    return this.held.subarray(offset, Math.min(offset + length, this.size))
  }
}

export function viewOf({ buffer, byteOffset, length }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, length)
}
