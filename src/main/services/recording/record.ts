import { setTimeout as delay, setImmediate as nextTurn } from 'node:timers/promises'
import { type Address, holdsBit } from '@shared/address/address'
import type { RecordingProgress } from '@shared/api/connection-state'
import { isUp } from '@shared/link/link-state'
import { FerruleError, toProblem, UsageError } from '@shared/problem'
import { RECORDING_EXTENSION } from '@shared/trend/file/recording'
import { INKS, type RecordedPen } from '@shared/trend/pens'
import { type OnOutcome, valueIn } from '../../controller/reader'
import { isRefusal, type Session } from '../../controller/session'
import { Timeline } from '../../system/timeline'
import { clockMark, linkMark, recordingStopped } from './notices'
import { createFile, csvWriter, trendWriter } from './row-files'
import { nextOnGrid } from './sampler'

export interface RecordOptions {
  path: string
  /** 0 is as fast as the line goes. */
  everyMs: number
  forMs: number
  signal: AbortSignal
  onProgress(progress: RecordingProgress): void
}

const PROGRESS_MS = 200
const MAX_CHANNELS = 500
/** With nothing to wait for on the line, `--every 0` would fill the disk with empty rows. */
const IDLE_MS = 250

/** Writes a row for each refresh, with a gap wherever a read failed: as CSV, or as a recording if named so. */
export async function record(
  session: Session,
  addresses: readonly Address[],
  options: RecordOptions,
): Promise<RecordingProgress> {
  const { path, everyMs, forMs, signal, onProgress } = options
  const isTrend = path.toLowerCase().endsWith(RECORDING_EXTENSION)
  if (isTrend && addresses.length > MAX_CHANNELS)
    throw new UsageError(
      `A ${RECORDING_EXTENSION} file holds up to ${MAX_CHANNELS} addresses.`,
      'Record to CSV.',
    )
  const file = await createFile(path)
  const writer = isTrend
    ? trendWriter(file, pensOf(session, addresses), everyMs / 1000)
    : csvWriter(
        file,
        addresses.map(({ name }) => name),
      )
  const progress: RecordingProgress = { path, rows: 0, incompleteRows: 0, values: 0, problem: null }
  const columns = new Map(addresses.map((address, column) => [address, column]))
  const cells = addresses.map((): number | null => null)
  let failures: FerruleError[] = []
  const fill: OnOutcome = (read, outcome) => {
    if (outcome instanceof FerruleError) failures.push(outcome)
    else progress.values += read.length
    for (const address of read) {
      cells[columns.get(address) ?? 0] =
        outcome instanceof FerruleError ? null : Number(valueIn(outcome, address))
    }
  }

  const timeline = new Timeline()
  timeline.onClockSet = (bySeconds) => writer.addMark?.({ seconds: timeline.now(), ...clockMark(bySeconds) })
  const startMs = performance.now()
  // Less a hair, so that rounding cannot add a row at the very end.
  const endMs = startMs + forMs - 0.01
  const goesOn = (): boolean => !signal.aborted && !file.failure && session.link.state.phase !== 'closed'
  let reportedMs = startMs
  let wasUp = true
  try {
    for (let dueMs = startMs; dueMs < endMs && goesOn(); ) {
      const valuesBefore = progress.values
      const seconds = timeline.now()
      failures = []
      await session.refresh(addresses, 'background', fill)
      writer.addRow(seconds, cells)
      if (isUp(session.link.state) !== wasUp)
        writer.addMark?.({ seconds, ...linkMark('The link', session.link.state) })
      wasUp = isUp(session.link.state)
      progress.rows++
      if (failures.length > 0)
        Object.assign(progress, {
          incompleteRows: progress.incompleteRows + 1,
          problem: toProblem(failures[0]),
        })

      const nowMs = performance.now()
      const isIdle =
        progress.values === valuesBefore && (session.link.backOffLeftMs > 0 || isRefusal(failures[0]))
      dueMs = everyMs > 0 ? nextOnGrid(dueMs, nowMs, everyMs) : nowMs + (isIdle ? IDLE_MS : 0)
      if (dueMs - reportedMs >= PROGRESS_MS) {
        reportedMs = nowMs
        onProgress({ ...progress })
        // The built-in simulator answers without any I/O, which would leave the disk and Ctrl-C no turn.
        await nextTurn()
      }
      if (dueMs > nowMs && dueMs < endMs)
        await delay(dueMs - performance.now(), undefined, { signal }).catch(() => {})
    }
    writer.end?.()
  } finally {
    await file.close()
  }
  if (file.failure) throw recordingStopped(path, file.failure)
  return progress
}

function pensOf({ device }: Session, addresses: readonly Address[]): RecordedPen[] {
  return addresses.map((address, channel) => ({
    name: address.name,
    lane: channel,
    ink: channel % INKS,
    channel,
    address: address.name,
    source: device.slice(0, 500),
    isBit: holdsBit(address),
    isSimulated: device.startsWith('sim:'),
  }))
}
