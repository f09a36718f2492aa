import type { Analysis } from '@shared/pid/analysis'
import { type Certainty, type Estimate, judgeCertainty } from '@shared/pid/experiment/certainty'
import type { StepRecorder } from '@shared/pid/experiment/step-recorder'
import { FerruleError, toProblem } from '@shared/problem'
import type { Analyst } from '../analysis/analyst'

const FIRST_FIT_SECONDS = 1
/** Each fit waits for this share more data, so their number grows only with the log of the time. */
const REFIT_SHARE = 0.08
const MIN_REFIT_SECONDS = 0.4

export type SearchState =
  | { kind: 'nothing-yet'; reason: FerruleError; lastSeenSeconds: number }
  | ({ kind: 'model'; analysis: Analysis } & Certainty)

/** Refits a running test in the background, so that watching the limits never waits for a fit. */
export class ModelSearch {
  state?: SearchState
  private readonly estimates: Estimate[] = []
  private nextFitSeconds = FIRST_FIT_SECONDS
  private busy = false

  constructor(
    private readonly analyst: Analyst,
    private readonly recorder: StepRecorder,
  ) {}

  /** Starts a fit if one is due `seconds` after the step. */
  update(seconds: number, usedRoom: number): void {
    if (this.busy || seconds < this.nextFitSeconds) return
    this.busy = true
    this.nextFitSeconds = seconds + Math.max(MIN_REFIT_SECONDS, REFIT_SHARE * seconds)
    void this.fit(seconds, usedRoom)
  }

  private async fit(seconds: number, usedRoom: number): Promise<void> {
    try {
      const analysis = await this.analyst.run('analyse', this.recorder.toLog(), { allowSettling: true })
      this.estimates.push({ seconds, identification: analysis.identification })
      this.state = { kind: 'model', analysis, ...judgeCertainty(this.estimates, usedRoom) }
    } catch (error) {
      const lastSeenSeconds = this.estimates.at(-1)?.seconds ?? 0
      this.state = { kind: 'nothing-yet', reason: FerruleError.from(toProblem(error)), lastSeenSeconds }
    } finally {
      this.busy = false
    }
  }
}
