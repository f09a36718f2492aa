import type { OnboardOutcome, TestProgress } from '@shared/api/state'
import { formatDuration } from '@shared/format'
import { clamp, mean } from '@shared/numbers'
import { chosenCurve } from '@shared/pid/analysis'
import {
  BASELINE_EXTENSION,
  type Baseline,
  judgeBaseline,
  shortestBaselineSeconds,
} from '@shared/pid/experiment/baseline'
import type { Certainty, Estimate } from '@shared/pid/experiment/certainty'
import { METHOD_NAMES, type TestMethod, type TestOptions } from '@shared/pid/experiment/methods'
import { phasesOf, type TestPhase } from '@shared/pid/experiment/phases'
import { defaultPatienceSeconds } from '@shared/pid/experiment/step-plan'
import { StepRecorder } from '@shared/pid/experiment/step-recorder'
import { type StepLog, toFitData } from '@shared/pid/fit/step-log'
import { lawOf } from '@shared/pid/law/laws'
import { describeMode, type LoopChange, reachable } from '@shared/pid/loop-values'
import { FerruleError } from '@shared/problem'
import type { Loop } from '@shared/project/loop'
import type { Curve } from '@shared/trend/curve'
import { type GoodSample, type GuardedFeed, type LiveLoop, throwIfStopped } from '../guarded-feed'
import { type Fitted, ModelSearch } from './model-search'

export interface TestResult extends Fitted {
  /** The output at which the loop rested before the test. */
  restOutput: number
  onboard?: OnboardOutcome
}

/** How a test goes on from its first move. */
export interface Watch {
  /** The sample in which that move showed. */
  start: GoodSample
  /** Shown once there is a model. */
  phase: TestPhase
  judge(estimates: Estimate[], sample: GoodSample): Certainty
  onSample?(sample: GoodSample, latest?: Estimate): Promise<void>
}

const MIN_BASELINE_ROWS = 12

/** What every kind of test does: it records, reports, measures a baseline and fits until it is certain. */
export class TestRun {
  readonly loop: Loop
  readonly recorder = new StepRecorder()
  readonly warnings: string[] = []
  /** Throws if something else has taken the loop. Each test says what it needs. */
  requireOwn: (sample: GoodSample) => void = () => {}
  /** Set where the output jitters, so that its first reading is not its resting level. */
  outputBefore?: number
  private progress: TestProgress
  private baselineNoise = 0

  constructor(
    readonly live: LiveLoop,
    readonly feed: GuardedFeed,
    readonly options: TestOptions & { method: TestMethod },
    private readonly onProgress: (progress: TestProgress) => void,
  ) {
    this.loop = live.monitor.loop
    const [phase] = phasesOf(options.method, lawOf(this.loop))
    this.progress = { method: options.method, phase, elapsedSeconds: 0, progress: null }
  }

  /** Completes "the ...". */
  get purpose(): string {
    return METHOD_NAMES[this.options.method].toLowerCase()
  }

  get log(): StepLog {
    return this.recorder.toLog(this.outputBefore)
  }

  /** In automatic the output jitters with the noise, and freezing one reading would itself be a step. */
  async findRestOutput(): Promise<{ found: GoodSample; restOutput: number }> {
    let found = await this.feed.next()
    const outputs = [found.output]
    const until = found.seconds + clamp(8 * found.tsSeconds, 0.5, 10)
    while (describeMode(found) === 'Automatic' && found.seconds < until) {
      found = await this.feed.next()
      outputs.push(found.output)
      this.report({})
    }
    const { min, max } = found.outputLimits
    return {
      found,
      restOutput: reachable(this.loop, found, 'output', clamp(Math.round(mean(outputs)), min, max)),
    }
  }

  async measureBaseline(first: GoodSample): Promise<Baseline> {
    const shortest = shortestBaselineSeconds(first.tsSeconds)
    let sample = first
    for (let wanted = shortest, rows = 0; ; wanted += shortest / 2) {
      for (; sample.seconds - first.seconds < wanted || rows < MIN_BASELINE_ROWS; rows++)
        sample = await this.record()
      const { times, pv } = toFitData(this.log)
      const baseline = judgeBaseline(times, pv)
      this.baselineNoise = baseline.noise
      this.report({ noise: baseline.noise })
      if (baseline.steady) return baseline
      if (wanted >= BASELINE_EXTENSION * shortest) {
        this.warnings.push(
          'The measurement was still drifting before the step. The fit allows for it, but a test from rest is surer.',
        )
        return baseline
      }
      this.recorder.dropBefore((first.seconds + sample.seconds) / 2)
      rows = 0
    }
  }

  async watch({ start, phase, judge, onSample }: Watch): Promise<Fitted> {
    const patience = this.options.patienceSeconds ?? defaultPatienceSeconds(this.loop, start)
    const search = new ModelSearch(this.live.environment.analyst, this.live.connection.clock, () => this.log)
    for (let seen = search.state; ; ) {
      const sample = await this.record()
      const seconds = sample.seconds - start.seconds
      const { state, estimates } = search
      if (state?.kind === 'model' && state !== seen) {
        const { certain, progress } = judge(estimates, sample)
        if (certain) return this.finished(state)
        const fitted: Curve = chosenCurve(state.analysis).map(([time, pv]) => [
          time + this.recorder.startSeconds,
          pv,
        ])
        this.report({ phase, progress, model: state.analysis.identification.model, fitted })
      }
      if (state?.kind === 'nothing-yet')
        giveUpIfHopeless(state.reason, seconds - state.lastSeenSeconds, patience)
      seen = state
      await onSample?.(sample, estimates.at(-1))
      search.update(seconds, (this.progress.progress ?? 1) < 0.6)
    }
  }

  /** A sensor that holds its value between polls looks quieter to the fit than it is. */
  finished({ analysis, log }: Fitted): Fitted {
    const { model, noise } = analysis.identification
    const heldNoise = Math.min(this.baselineNoise, model.rmse)
    const identification = { ...analysis.identification, noise: Math.max(heldNoise, noise) }
    return {
      log,
      analysis: { ...analysis, identification, warnings: [...this.warnings, ...analysis.warnings] },
    }
  }

  async next(): Promise<GoodSample> {
    const sample = await this.feed.next()
    this.requireOwn(sample)
    return sample
  }

  async record(): Promise<GoodSample> {
    const sample = await this.next()
    this.recorder.add(sample)
    this.report({})
    return sample
  }

  /** Records on until a sample shows every write made so far. */
  recordFresh(): Promise<GoodSample> {
    return this.feed.nextFresh((sample) => this.recorder.add(sample))
  }

  async write(changes: Pick<LoopChange, 'address' | 'to'>[], why: string): Promise<void> {
    for (const { address, to } of changes) {
      throwIfStopped(this.live.signal)
      await this.live.connection.session.write(address, to, `${METHOD_NAMES[this.options.method]}: ${why}`)
    }
  }

  report(changed: Partial<TestProgress>): void {
    const elapsedSeconds = this.live.connection.clock.seconds() - this.feed.startSeconds
    this.progress = { ...this.progress, ...changed, elapsedSeconds }
    this.onProgress(this.progress)
  }
}

export function takenOver(from: string): FerruleError {
  return new FerruleError(
    'taken-over',
    `Something else took the loop out of ${from} during the test.`,
    'Check that neither the program nor an operator panel writes the manual bit, the enable bit or the mode.',
  )
}

function giveUpIfHopeless(reason: FerruleError, silentSeconds: number, patienceSeconds: number): void {
  if (reason.code === 'unexpected' || reason.code === 'sticking') throw reason
  if (silentSeconds <= patienceSeconds) return
  throw new FerruleError(
    reason.code,
    `No usable response after ${formatDuration(patienceSeconds)}. ${reason.title}`,
    `${reason.remedy} If the process is simply slower, wait longer for a response (--patience).`,
  )
}
