import type { StepLog } from '../fit/step-log'

interface Row {
  seconds: number
  output: number
  pv: number
}

/** Rows are kept no closer than this share of the time since the output moved, so hours cost little more than minutes. */
const SPACING_SHARE = 1 / 300

/** Collects the rows of a test. */
export class StepRecorder {
  private rows: Row[] = []
  private previous?: Row
  private movedAtSeconds?: number

  get startSeconds(): number {
    return this.rows[0].seconds
  }

  add(row: Row): void {
    const { previous } = this
    this.previous = row
    if (previous && previous.output !== row.output) {
      // The output moved at some moment between the two reads; the middle is the least wrong.
      const seconds = (previous.seconds + row.seconds) / 2
      this.rows.push({ seconds, output: row.output, pv: Number.NaN })
      this.movedAtSeconds = seconds
    }
    const sinceStep = row.seconds - (this.movedAtSeconds ?? row.seconds)
    const sinceKept = row.seconds - (this.rows.at(-1)?.seconds ?? -Infinity)
    if (sinceKept >= SPACING_SHARE * sinceStep)
      this.rows.push({ seconds: row.seconds, output: row.output, pv: row.pv })
  }

  dropBefore(seconds: number): void {
    this.rows = this.rows.filter((row) => row.seconds >= seconds)
  }

  /** `outputBefore` is for an output that jitters about its resting level. */
  toLog(outputBefore = this.rows[0].output): StepLog {
    return {
      timeSeconds: this.rows.map(({ seconds }) => seconds - this.startSeconds),
      output: this.rows.map(({ output }) => output),
      pv: this.rows.map(({ pv }) => pv),
      outputBefore,
    }
  }
}
