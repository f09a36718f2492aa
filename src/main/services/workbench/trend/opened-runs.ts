import type { Input } from '@shared/api/contract'
import type { OpenedRun, Slot } from '@shared/api/trend'
import { rangeOf } from '@shared/numbers'
import { FerruleError } from '@shared/problem'
import { MemoryBytes } from '@shared/trend/file/bytes'
import { reopen } from '@shared/trend/file/reopen'
import type { Mark } from '@shared/trend/marks'
import { lookOf, type PenLook, type RecordedPen, withinLimit } from '@shared/trend/pens'
import { notSaved } from '../../../system/files'
import { GrowingFile } from '../../../system/growing-file'
import { SerialQueue } from '../../../system/serial-queue'
import type { Analyst } from '../../analysis/analyst'
import { openRun, openRunFile, type Run, remarksOf } from '../../recording/runs'

interface Held extends Run {
  id: number
  /** As they are shown. */
  pens: RecordedPen[]
}

/** The file that is looked at, and the one that is laid over. */
export class OpenedRuns {
  private readonly held = new Map<Slot, Held>()
  private readonly changes = new SerialQueue()
  private lastId = 0

  constructor(private readonly analyst: Analyst) {}

  get(slot: Slot): Held {
    const held = this.held.get(slot)
    if (held) return held
    throw new FerruleError('no-run', 'That recording is no longer open.', 'Open it again.')
  }

  /** A file that does not open leaves the one that was there. */
  open({ slot, file, choices = {} }: Input<'trend.open'>): Promise<void> {
    return this.changes.run(async () => {
      const run = await ('path' in file
        ? openRunFile(file.path, choices, this.analyst)
        : openRun(file.name, new MemoryBytes(Buffer.from(file.base64, 'base64')), choices, this.analyst))
      const before = this.held.get(slot)
      this.held.set(slot, { ...run, id: ++this.lastId, pens: withinLimit([...run.recording.pens.values()]) })
      await before?.close()
    })
  }

  close(slot: Slot): Promise<void> {
    return this.changes.run(async () => {
      const held = this.held.get(slot)
      this.held.delete(slot)
      await held?.close()
    })
  }

  async closeAll(path?: string): Promise<void> {
    for (const [slot, held] of this.held) if (path === undefined || held.path === path) await this.close(slot)
  }

  restyle(slot: Slot, looks: readonly PenLook[]): void {
    const held = this.get(slot)
    held.pens = withinLimit(held.pens.map((pen, at) => ({ ...pen, ...lookOf(looks[at] ?? pen) })))
  }

  /** The note is appended to a recording that was stopped in good order. In any other run it lasts while that is open. */
  addNote(slot: Slot, note: Mark): Promise<void> {
    return this.changes.run(async () => {
      const { path, name, isWhole, recording } = this.get(slot)
      if (path !== undefined && isWhole) await appendNote(path, name, note)
      recording.adopt({ mark: note })
    })
  }

  describe(slot: Slot): OpenedRun | null {
    const held = this.held.get(slot)
    if (!held) return null
    const { id, name, path = null, pens, recording, isLog, isWhole } = held
    const { extent, marks } = recording
    // With only the time around events kept, marks may lie outside the rows.
    const ends = [extent?.min, extent?.max, marks.at(0)?.seconds, marks.at(-1)?.seconds].filter(
      (end) => end !== undefined,
    )
    return {
      id,
      name,
      path,
      pens,
      remarks: remarksOf(held),
      marks: marks.length,
      isLog,
      keepsNotes: path !== null && isWhole,
      extent: ends.length > 0 ? rangeOf(ends) : null,
    }
  }
}

async function appendNote(path: string, name: string, note: Mark): Promise<void> {
  let file: GrowingFile | undefined
  try {
    file = GrowingFile.open(path, 'r+')
    const { recording, unreadBytes } = reopen(file, name)
    if (!recording.isEnded || unreadBytes > 0) throw new Error('it has changed since it was opened')
    recording.addMark(note)
    file.flush()
    if (file.failure) throw file.failure
  } catch (error) {
    throw notSaved(path, error)
  } finally {
    await file?.close()
  }
}
