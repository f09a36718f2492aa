import { formatDuration } from '@shared/format'
import type { Recording } from '@shared/trend/file/recording'
import { gapRow, type Row } from '@shared/trend/file/rows'

const LEAST_PAUSE_SECONDS = 2
const PERIODS_TO_PAUSE = 3

/** Passes one link's rows on, with a gap wherever they paused, as when the laptop slept. */
export class SteadyRows {
  private last?: Row
  private usualSeconds = 0

  constructor(private readonly target: Pick<Recording, 'addRow' | 'addMark'>) {}

  add(row: Row, periodSeconds: number): void {
    const { last, target } = this
    const step = row.seconds - (last ?? row).seconds
    const usual = Math.max(periodSeconds, this.usualSeconds)
    const isPause = step > Math.max(LEAST_PAUSE_SECONDS, PERIODS_TO_PAUSE * usual)
    this.last = row
    // A line that is always slow is soon taken as it is, but one long sleep must not excuse the next.
    this.usualSeconds = isPause ? Math.max(LEAST_PAUSE_SECONDS, 2 * usual) : step
    if (isPause) target.addRow(gapRow(row.seconds, row.channels))
    // A read that failed has a reason of its own.
    if (isPause && [last, row].every((each) => each?.values.some(Number.isFinite))) {
      const text = `Nothing was read for ${formatDuration(step)}: the laptop slept, or it or the line was busy.`
      target.addMark({ seconds: row.seconds, kind: 'clock', text })
    }
    target.addRow(row)
  }
}
