import { mkdir, rename, stat } from 'node:fs/promises'
import { dirname } from 'node:path'
import { Recording } from '@shared/trend/file/recording'
import type { Mark } from '@shared/trend/marks'
import { formatStamp } from '@shared/trend/moments'
import type { RecordedPen } from '@shared/trend/pens'
import { notSaved } from '../../system/files'
import { GrowingFile } from '../../system/growing-file'
import { SteadyRows } from './steady-rows'

/** What `record` writes its rows to. Null is a read that failed. */
export interface RowWriter {
  addRow(seconds: number, values: readonly (number | null)[]): void
  addMark?(mark: Mark): void
  end?(): void
}

/** An earlier recording of that name is kept beside it. */
export async function createFile(path: string): Promise<GrowingFile> {
  try {
    await mkdir(dirname(path), { recursive: true })
    const earlier = await stat(path).catch(() => undefined)
    if (earlier?.isFile() && earlier.size > 0) await rename(path, `${path}.bak`)
    return GrowingFile.open(path, 'w')
  } catch (error) {
    throw notSaved(path, error)
  }
}

export function csvWriter(file: GrowingFile, names: readonly string[]): RowWriter {
  const addLine = (line: string): void => file.append(Buffer.from(`${line}\n`))
  addLine(['time', ...names].join(','))
  file.flush()
  // Formatting a date costs more than a read on a fast link, so each millisecond's is kept.
  let stamp = { seconds: 0, text: '' }
  return {
    addRow: (seconds, values) => {
      if (seconds !== stamp.seconds) stamp = { seconds, text: formatStamp(seconds) }
      addLine(`${stamp.text},${values.join(',')}`)
    },
  }
}

export function trendWriter(
  file: GrowingFile,
  pens: readonly RecordedPen[],
  periodSeconds: number,
): RowWriter {
  const recording = Recording.create(file)
  for (const pen of pens) recording.describe(pen)
  file.flush()
  const channels = pens.map(({ channel }) => channel)
  const rows = new SteadyRows(recording)
  return {
    addRow: (seconds, values) =>
      rows.add({ seconds, channels, values: values.map((value) => value ?? Number.NaN) }, periodSeconds),
    addMark: (mark) => recording.addMark(mark),
    end: () => recording.end(),
  }
}
