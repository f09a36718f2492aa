import type { ModelState } from '@shared/api/state'
import { OUTPUT_PERCENT } from '@shared/format'
import { type LogChoices, logScales } from '@shared/log/log-choices'
import { checkLogBytes } from '@shared/log/table'
import { type Analysis, prepare } from '@shared/pid/analysis'
import type { TestOptions } from '@shared/pid/experiment/methods'
import type { StepLog } from '@shared/pid/fit/step-log'
import type { FitChoices } from '@shared/pid/fit/trim'
import { logOf } from '@shared/pid/kept-tuning'
import { FerruleError } from '@shared/problem'
import type { KeptTuning } from '@shared/project/tunings'
import { decodeText } from '../../system/decode-text'
import type { Analyst } from '../analysis/analyst'
import type { Workspace } from '../project/workspace'
import { runTest } from '../tuning/experiments/run-test'
import type { LinkService } from './link-service'
import type { Store } from './store'

/** The data behind the model, which stays in main. */
interface Data extends Omit<ModelState, 'analysis'> {
  log: StepLog
  /** The noise is known to be no less, though a fit to these rows may think so. */
  leastNoise: number
}

/** A log as text, with what Ferrule knows of one that it cut from a trend. */
export interface LogSource {
  name: string
  text: string
  isSimulated?: boolean
  /** Set where its values are in the loop's own counts. */
  isInCounts?: boolean
}

export const TOO_EARLY = new FerruleError(
  'too-early',
  'An earlier step of the wizard is not done.',
  'Go back to it.',
)

/** The wizard's first half: from a test, a log or a kept tuning to a model. */
export class ModelService {
  private data?: Data
  private logSource?: LogSource
  /** Counts the fits asked for, so that a slow one cannot land on top of a later one. */
  private requests = 0

  constructor(
    private readonly analyst: Analyst,
    private readonly link: LinkService,
    private readonly workspace: Workspace,
    private readonly store: Store,
  ) {}

  /** The rows that the model was fitted to. */
  get fittedLog(): StepLog {
    if (!this.data) throw TOO_EARLY
    return prepare(this.data.log, this.store.state.fitChoices).log
  }

  async runTest(options: TestOptions): Promise<void> {
    const { analysis, log, restOutput, onboard } = await this.link.runJob('test', (live) =>
      runTest(live, options, (test) => this.store.set({ test })).finally(() =>
        this.store.set({ test: null }),
      ),
    )
    const { method = 'step' } = options
    const isSimulated = this.link.connection.simulator !== undefined
    const source = {
      kind: 'test',
      method,
      loopKey: this.link.loopKey ?? '',
      isSimulated,
      restOutput,
      onboard,
    } as const
    this.forget()
    this.data = { source, log, leastNoise: analysis.identification.noise, ...this.loopScales }
    this.show(this.data, analysis, { unsettled: true })
  }

  async openLog(name: string, bytes: Uint8Array): Promise<void> {
    checkLogBytes(bytes.length)
    await this.readLog({ name, text: decodeText(bytes) }, {}, {})
  }

  async readLog(source: LogSource, choices: LogChoices, fitChoices: FitChoices): Promise<void> {
    this.link.requireIdle()
    const { name, text, isSimulated, isInCounts } = source
    const request = ++this.requests
    const { log, ...reading } = await this.analyst.run('analyseLog', text, choices, fitChoices)
    if (request !== this.requests) return
    this.logSource = source
    const isUnscaled = choices.pvCounts === 1 && choices.outputCounts === 1
    const scales = isInCounts && isUnscaled ? this.loopScales : logScales(choices)
    this.data = log && { source: { kind: 'log', name, isSimulated }, log, leastNoise: 0, ...scales }
    this.store.set({ log: { name, choices, reading }, fitChoices, model: null, proposal: null })
    if (this.data && reading.analysis) this.show(this.data, reading.analysis, fitChoices)
  }

  async chooseForLog(choices: LogChoices): Promise<void> {
    this.link.requireIdle()
    const { log, fitChoices } = this.store.state
    if (!log || !this.logSource) throw TOO_EARLY
    // Shown at once, so that a second correction builds on this one and no old gains can be written meanwhile.
    this.store.set({ log: { ...log, choices }, model: null, proposal: null })
    this.store.flush()
    await this.readLog(this.logSource, choices, fitChoices)
  }

  async openKept(tuning: KeptTuning): Promise<void> {
    this.link.requireIdle()
    const { loop, method, file, isSimulated, data, model } = tuning
    const source = { kind: 'kept', loop, method, file, isSimulated, restOutput: data.restOutput } as const
    const choices = { unsettled: true, kind: model.kind }
    const log = logOf(tuning)
    const analysis = await this.analyst.run('analyse', log, choices)
    this.forget()
    this.data = { source, log, leastNoise: data.noise, ...this.loopScales }
    this.show(this.data, analysis, choices)
  }

  /** A stretch that gives no model leaves the last one standing. */
  async refit(choices: FitChoices): Promise<void> {
    this.link.requireIdle()
    const { data } = this
    if (!data) throw TOO_EARLY
    const request = ++this.requests
    const analysis = await this.analyst.run('analyse', data.log, choices)
    if (request !== this.requests) return
    const { log } = this.store.state
    if (log?.reading.problem)
      this.store.set({ log: { ...log, reading: { ...log.reading, problem: undefined } } })
    this.show(data, analysis, choices)
  }

  forget(): void {
    this.requests++
    this.data = undefined
    this.logSource = undefined
    this.store.set({ log: null, model: null, proposal: null, check: null, fitChoices: {} })
  }

  private get loopScales(): Pick<ModelState, 'pvScale' | 'outputScale'> {
    return { pvScale: this.workspace.loop.measurement, outputScale: OUTPUT_PERCENT }
  }

  private show(
    { source, pvScale, outputScale, leastNoise }: Data,
    fitted: Analysis,
    fitChoices: FitChoices,
  ): void {
    const { noise, model } = fitted.identification
    // Only a kept tuning's rows are averaged. In any other, the noise cannot be more than the fit's error.
    const least = source.kind === 'kept' ? leastNoise : Math.min(leastNoise, model.rmse)
    const analysis = {
      ...fitted,
      identification: { ...fitted.identification, noise: Math.max(noise, least) },
    }
    this.store.set({
      model: { source, analysis, pvScale, outputScale },
      fitChoices,
      proposal: null,
      check: null,
    })
  }
}
