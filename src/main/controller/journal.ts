import { existsSync } from 'node:fs'
import { appendFile, mkdir, open } from 'node:fs/promises'
import { dirname } from 'node:path'
import type { JournalEntry } from '@shared/api/state'
import { messageOf, type Problem } from '@shared/problem'

const RECENT_BYTES = 64 * 1024

/** Every write ever made from this laptop, one JSON object a line. */
export class Journal {
  /** Hears each entry as it is made. */
  onEntry?: (entry: JournalEntry) => void

  constructor(
    private readonly path: string,
    private readonly onFailure: (problem: Problem) => void,
  ) {}

  /** Never throws: a full disk must not stop a loop from being put back. */
  async record(entry: Omit<JournalEntry, 'version' | 'time'>): Promise<void> {
    const stamped: JournalEntry = { version: 1, time: new Date().toISOString(), ...entry }
    this.onEntry?.(stamped)
    try {
      await mkdir(dirname(this.path), { recursive: true })
      // A crash can leave half a line, which must not swallow this one.
      const endsTorn = /[^\n]$/.test(await this.readTail(1))
      await appendFile(this.path, `${endsTorn ? '\n' : ''}${JSON.stringify(stamped)}\n`)
    } catch (error) {
      this.onFailure({
        code: 'not-journalled',
        title: `The write to ${entry.address} is missing from the journal (${messageOf(error)}).`,
        remedy: 'Check that the disk has room.',
      })
    }
  }

  /** The last few hundred entries, newest first. */
  async recent(): Promise<JournalEntry[]> {
    const lines = (await this.readTail(RECENT_BYTES)).split('\n')
    return lines.flatMap(parseLine).reverse()
  }

  private async readTail(bytes: number): Promise<string> {
    if (!existsSync(this.path)) return ''
    const file = await open(this.path)
    try {
      const position = Math.max(0, (await file.stat()).size - bytes)
      const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(bytes), position })
      return buffer.toString('utf8', 0, bytesRead)
    } finally {
      await file.close()
    }
  }
}

/** The tail starts mid-line, and a crash can tear the last one. */
function parseLine(line: string): JournalEntry[] {
  try {
    const entry = JSON.parse(line)
    return entry?.version === 1 ? [entry] : []
  } catch {
    return []
  }
}
