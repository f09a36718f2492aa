import type { AppState, ModelState } from '@shared/api/state'
import { PID_MODE } from '@shared/controllers/twido'
import { OUTPUT_PERCENT } from '@shared/format'
import { type LogChoices, logScales, statesCounts, UNSCALED_LOG } from '@shared/log/log-choices'
import { checkLogBytes } from '@shared/log/table'
import type { StepOptions } from '@shared/pid/experiment/step-plan'
import { MS_RANGE, type Proposal } from '@shared/pid/gains/propose'
import { FerruleError, toProblem } from '@shared/problem'
import { decodeText } from '../../system/decode-text'
import type { Analyst } from '../analysis/analyst'
import type { Workspace } from '../project/workspace'
import { applyGains, revertGains } from '../tuning/apply-gains'
import { type Preference, proposalRequest, requireTrustedFit, type Target } from '../tuning/proposal-request'
import { runSetpointCheck } from '../tuning/setpoint-check'
import { runStepTest } from '../tuning/step-test'
import type { LinkService } from './link-service'
import type { Store } from './store'

/** The tuning wizard's state: from a test or a log, to a model, to gains, to the controller. */
export class TuningService {
  private logText = ''
  private logRequests = 0

  constructor(
    private readonly analyst: Analyst,
    private readonly link: LinkService,
    private readonly workspace: Workspace,
    private readonly store: Store,
  ) {}

  async runTest(options: StepOptions): Promise<void> {
    const { analysis, restOutput } = await this.link.runJob('test', (live) =>
      runStepTest(live, options, (test) => this.store.set({ test })).finally(() =>
        this.store.set({ test: null }),
      ),
    )
    const source = { kind: 'test', loopKey: this.link.loopKey ?? '', restOutput } as const
    this.logText = ''
    this.store.set({ log: null })
    await this.adopt({
      source,
      analysis,
      pvScale: this.workspace.loop.measurement,
      outputScale: OUTPUT_PERCENT,
    })
  }

  async openLog(name: string, bytes: Uint8Array): Promise<void> {
    checkLogBytes(bytes.length)
    await this.readLog(name, decodeText(bytes), {})
  }

  async chooseForLog(choices: LogChoices): Promise<void> {
    this.link.requireIdle()
    const log = this.need('log')
    // Shown at once, so that a second correction builds on this one and no old gains can be written meanwhile.
    this.store.set({ log: { ...log, choices }, model: null, proposal: null })
    this.store.flush()
    await this.readLog(log.name, this.logText, choices)
  }

  async propose(preference: Preference): Promise<void> {
    const model = this.need('model')
    const request = proposalRequest(model.analysis, preference, this.targetOf(model))
    const proposal = await this.analyst.run('proposeGains', request)
    if (model === this.store.state.model) this.store.set({ proposal })
  }

  async apply(): Promise<void> {
    const { model, proposal } = this.needGainsForThisLoop()
    requireTrustedFit(model.analysis)
    const { log } = this.store.state
    if (log && !statesCounts(log.choices)) throw FerruleError.from(UNSCALED_LOG)
    const applied = await this.link.runJob('write', (live) => applyGains(live, proposal))
    const { found } = this.store.state.applied ?? applied
    this.store.set({ applied: { ...applied, found }, check: null })
  }

  async revert(): Promise<void> {
    const applied = this.need('applied')
    await this.link.stopJob()
    await this.link.runJob('write', (live) => revertGains(live, applied))
    this.store.set({ applied: null, check: null })
  }

  async runCheck(): Promise<void> {
    const { model, proposal } = this.needGainsForThisLoop()
    await this.link.runJob('check', async (live) => {
      try {
        await runSetpointCheck(live, model.analysis.identification, proposal.trial, (check) =>
          this.store.set({ check }),
        )
      } catch (error) {
        this.store.set({ check: null })
        throw error
      }
    })
  }

  private async readLog(name: string, text: string, choices: LogChoices): Promise<void> {
    this.link.requireIdle()
    const request = ++this.logRequests
    const reading = await this.analyst.run('analyseLog', text, choices)
    if (request !== this.logRequests) return
    this.logText = text
    this.store.set({ log: { name, choices, reading }, model: null, proposal: null })
    if (!reading.analysis) return
    await this.adopt({
      source: { kind: 'log', name },
      analysis: reading.analysis,
      ...logScales(choices),
    })
  }

  private async adopt(model: ModelState): Promise<void> {
    this.store.set({ model, proposal: null, check: null })
    const derivative = this.targetOf(model)?.values.mode !== PID_MODE.pi
    // The model is worth showing even where no gains fit the controller's words.
    await this.propose({ ms: MS_RANGE.usual, derivative }).catch((error) =>
      this.store.set({ notice: toProblem(error) }),
    )
  }

  /** The connected loop, if this model may be its own. Gains already applied do not count as "old". */
  private targetOf({ source }: ModelState): Target | undefined {
    const { sample, applied } = this.store.state
    if (sample?.quality !== 'good' || this.isOfAnotherLoop(source)) return undefined
    const values = { ...(applied?.found ?? sample.values), tsSeconds: sample.values.tsSeconds }
    const restOutput = source.kind === 'test' ? source.restOutput : sample.values.output
    return { loop: this.workspace.loop, values, restOutput }
  }

  private isOfAnotherLoop(source: ModelState['source']): boolean {
    return source.kind === 'test' && source.loopKey !== this.link.loopKey
  }

  private needGainsForThisLoop(): { model: ModelState; proposal: Proposal } {
    const model = this.need('model')
    if (this.isOfAnotherLoop(model.source)) {
      throw new FerruleError(
        'other-loop',
        'This model was measured on another controller or other addresses.',
        'Connect to that loop again, or test this one.',
      )
    }
    return { model, proposal: this.need('proposal') }
  }

  private need<Key extends 'log' | 'model' | 'proposal' | 'applied'>(key: Key): NonNullable<AppState[Key]> {
    const section = this.store.state[key]
    if (!section)
      throw new FerruleError('too-early', 'An earlier step of the wizard is not done.', 'Go back to it.')
    return section
  }
}
