import type { Analysis } from '@shared/pid/analysis'
import type { Estimate } from '@shared/pid/experiment/certainty'
import type { StepLog } from '@shared/pid/fit/step-log'
import { FerruleError, toProblem } from '@shared/problem'
import type { Clock } from '../../../system/clock'
import type { Analyst } from '../../analysis/analyst'

const FIRST_FIT_SECONDS = 1
/** Each fit waits for this share more data, so their number grows only with the log of the time. */
const REFIT_SHARE = { usual: 0.08, farFromTheEnd: 0.25 }
const MIN_REFIT_SECONDS = 0.4

export interface Fitted {
  analysis: Analysis
  log: StepLog
}

export type SearchState =
  { kind: 'nothing-yet'; reason: FerruleError; lastSeenSeconds: number } | ({ kind: 'model' } & Fitted)

/** Refits a running test in the background, so that watching the limits never waits for a fit. */
export class ModelSearch {
  state?: SearchState
  /** Oldest first. */
  readonly estimates: Estimate[] = []
  private nextFitSeconds = FIRST_FIT_SECONDS
  private fitting?: Promise<void>

  constructor(
    private readonly analyst: Analyst,
    private readonly clock: Clock,
    private readonly logSoFar: () => StepLog,
  ) {}

  /** Starts a fit if one is due `seconds` after the first move. */
  update(seconds: number, isFarFromTheEnd: boolean): void {
    if (seconds < this.nextFitSeconds) return
    if (this.fitting) {
      // A hurried simulation would otherwise run on, and make the test longer than a real one.
      this.clock.waitFor?.(this.fitting)
      return
    }
    const share = REFIT_SHARE[isFarFromTheEnd ? 'farFromTheEnd' : 'usual']
    this.nextFitSeconds = seconds + Math.max(MIN_REFIT_SECONDS, share * seconds)
    this.fitting = this.fit(seconds).finally(() => {
      this.fitting = undefined
    })
  }

  private async fit(seconds: number): Promise<void> {
    try {
      const log = this.logSoFar()
      const analysis = await this.analyst.run('analyse', log, { unsettled: true })
      this.estimates.push({ seconds, identification: analysis.identification })
      this.state = { kind: 'model', analysis, log }
    } catch (error) {
      const lastSeenSeconds = this.estimates.at(-1)?.seconds ?? 0
      this.state = { kind: 'nothing-yet', reason: FerruleError.from(toProblem(error)), lastSeenSeconds }
    }
  }
}
