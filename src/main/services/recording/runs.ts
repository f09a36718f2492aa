import { basename } from 'node:path'
import { count } from '@shared/format'
import type { TimeChoices } from '@shared/log/log-choices'
import { checkLogBytes } from '@shared/log/table'
import type { Range } from '@shared/numbers'
import { FerruleError } from '@shared/problem'
import { type CsvStyle, csvLines } from '@shared/trend/csv'
import { type Bytes, MemoryBytes } from '@shared/trend/file/bytes'
import { RECORDING_EXTENSION, type Recording } from '@shared/trend/file/recording'
import { isRecording, reopen } from '@shared/trend/file/reopen'
import type { RecordedPen } from '@shared/trend/pens'
import { decodeText } from '../../system/decode-text'
import { notRead, saveStream } from '../../system/files'
import { GrowingFile } from '../../system/growing-file'
import type { Analyst } from '../analysis/analyst'

/** Small enough that polling goes on between two of them. */
const EXPORT_PIECE_CHARACTERS = 64 * 1024

const DAMAGED_WITHIN = 'Part of it is damaged, and shows as a gap when you zoom in.'

/** A recording or a log, opened to be looked at. */
export interface Run {
  name: string
  recording: Recording
  /** Set for a recording that is read from the disk as it is needed. */
  path?: string
  isLog: boolean
  /** Whether it ends as a recording that was stopped does. */
  isWhole: boolean
  /** What was guessed, left out or found damaged. */
  remarks: string[]
  close(): Promise<void>
}

export async function openRunFile(path: string, choices: TimeChoices, analyst: Analyst): Promise<Run> {
  let file: GrowingFile | undefined
  try {
    const opened = GrowingFile.open(path, 'r')
    file = opened
    const run = await openRun(basename(path), opened, choices, analyst)
    if (run.recording.bytes === opened) return { ...run, path, close: () => opened.close() }
    await opened.close()
    return run
  } catch (error) {
    await file?.close()
    throw notRead(path, error)
  }
}

/** What it is shows in its first bytes, whatever it is called. */
export async function openRun(
  name: string,
  bytes: Bytes,
  choices: TimeChoices,
  analyst: Analyst,
): Promise<Run> {
  const close = async (): Promise<void> => {}
  if (isRecording(bytes) || name.toLowerCase().endsWith(RECORDING_EXTENSION)) {
    const { recording, unreadBytes } = reopen(bytes, name)
    const isWhole = recording.isEnded && unreadBytes === 0
    return { name, recording, isLog: false, isWhole, remarks: describeEnd(recording, unreadBytes), close }
  }
  checkLogBytes(bytes.size)
  const log = await analyst.run('convertLog', decodeText(bytes.read(0, bytes.size)), choices)
  return {
    name,
    recording: reopen(new MemoryBytes(log.bytes), name).recording,
    isLog: true,
    isWhole: true,
    remarks: log.remarks,
    close,
  }
}

/** Damage within a file is found only as that part is read. */
export function remarksOf({ remarks, recording }: Run): string[] {
  return recording.isDamaged ? [...remarks, DAMAGED_WITHIN] : remarks
}

/** Resolves with the number of rows. */
export async function exportCsv(
  path: string,
  recording: Recording,
  { pens, time, style }: { pens: readonly RecordedPen[]; time: Range; style: CsvStyle },
): Promise<number> {
  let lines = 0
  await saveStream(path, async function* () {
    let piece = ''
    for (const line of csvLines(recording, pens, time, style)) {
      lines++
      piece += line
      if (piece.length < EXPORT_PIECE_CHARACTERS) continue
      yield piece
      piece = ''
    }
    if (lines === 1)
      throw new FerruleError('no-rows', 'There are no samples in that time.', 'Choose a longer time.')
    yield piece
  })
  return lines - 1
}

function describeEnd({ isEnded }: Recording, unreadBytes: number): string[] {
  if (unreadBytes > 0)
    return [`It is shown up to where it is damaged. The last ${count(unreadBytes, 'byte')} cannot be read.`]
  return isEnded
    ? []
    : ['It was cut short, as by a crash, a power cut or a full disk, or it is still being recorded.']
}
