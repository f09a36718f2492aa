import {
  closeSync,
  fdatasync,
  fdatasyncSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readSync,
  writeSync,
} from 'node:fs'
import { FerruleError } from '@shared/problem'
import { type Bytes, MemoryBytes } from '@shared/trend/file/bytes'

/** A killed process loses about this much, and a power cut about `SYNC_MS`. */
const FLUSH_MS = 200
const SYNC_MS = 5000
const MOST_PENDING_BYTES = 1024 * 1024

/** A file that grows by whole appends. If the disk refuses one, the file is cut back to the last that it took. */
export class GrowingFile implements Bytes {
  /** Why it stopped growing. */
  failure?: unknown
  onFailure?: () => void
  private written: number
  private pending = new MemoryBytes()
  private timer?: NodeJS.Timeout
  private syncedMs = performance.now()
  private syncing?: Promise<void>
  private closing?: Promise<void>

  private constructor(
    private readonly descriptor: number,
    private readonly isWritable: boolean,
  ) {
    this.written = fstatSync(descriptor).size
  }

  /** `flags` are those of `fs.open`. */
  static open(path: string, flags: 'r' | 'r+' | 'w' | 'w+' | 'wx+'): GrowingFile {
    return new GrowingFile(openSync(path, flags), flags !== 'r')
  }

  get size(): number {
    return this.written + this.pending.size
  }

  append(bytes: Uint8Array): void {
    if (this.failure) return
    this.pending.append(bytes)
    if (this.pending.size > MOST_PENDING_BYTES) this.flush()
    else this.timer ??= setTimeout(() => this.flush(), FLUSH_MS)
  }

  read(offset: number, length: number): Uint8Array {
    // Its descriptor may be another file's by now.
    if (this.closing)
      throw new FerruleError(
        'no-run',
        'The recording was closed while it was being read.',
        'Open it, and try again.',
      )
    const bytes = new Uint8Array(Math.max(0, Math.min(length, this.size - offset)))
    const onDisk = Math.max(0, Math.min(bytes.length, this.written - offset))
    const found = onDisk > 0 ? readSync(this.descriptor, bytes, 0, onDisk, offset) : 0
    if (found < onDisk) return bytes.subarray(0, found)
    if (onDisk < bytes.length)
      bytes.set(this.pending.read(offset + onDisk - this.written, bytes.length - onDisk), onDisk)
    return bytes
  }

  flush(): void {
    clearTimeout(this.timer)
    this.timer = undefined
    const bytes = this.pending.read(0, this.pending.size)
    if (bytes.length === 0) return
    this.pending = new MemoryBytes()
    try {
      this.write(bytes)
      this.written += bytes.length
    } catch (error) {
      this.fail(error)
      return
    }
    if (this.syncing || this.closing || performance.now() - this.syncedMs < SYNC_MS) return
    this.syncedMs = performance.now()
    this.syncing = new Promise((done) =>
      fdatasync(this.descriptor, () => {
        this.syncing = undefined
        done()
      }),
    )
  }

  /** Never rejects: look at `failure`. */
  close(): Promise<void> {
    this.flush()
    this.closing ??= Promise.resolve(this.syncing).then(() => {
      if (this.isWritable) ignoring(() => fdatasyncSync(this.descriptor))
      ignoring(() => closeSync(this.descriptor))
    })
    return this.closing
  }

  private write(bytes: Uint8Array): void {
    // A pipe or a terminal has no positions.
    const start = fstatSync(this.descriptor).isFile() ? this.written : null
    for (let done = 0; done < bytes.length; )
      done += writeSync(
        this.descriptor,
        bytes,
        done,
        bytes.length - done,
        start === null ? null : start + done,
      )
  }

  private fail(error: unknown): void {
    this.failure = error
    ignoring(() => ftruncateSync(this.descriptor, this.written))
    this.onFailure?.()
  }
}

/** For what only a plain file can do. */
function ignoring(attempt: () => void): void {
  try {
    attempt()
  } catch {}
}
