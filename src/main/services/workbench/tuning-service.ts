import { setTimeout as sleep } from 'node:timers/promises'
import type { HandlersOf, Input } from '@shared/api/contract'
import type { GainChoice, TUNING_INPUTS } from '@shared/api/pid'
import type { AppliedGains, ModelState } from '@shared/api/state'
import { type LogChoices, statesCounts, UNSCALED_LOG } from '@shared/log/log-choices'
import { type Contender, chooseContender, judgeWords, UNSTABLE_GAINS } from '@shared/pid/gains/compare'
import {
  type Preference,
  type Proposal,
  type ProposalRequest,
  USUAL_PREFERENCE,
} from '@shared/pid/gains/propose'
import { obstacleToWriting } from '@shared/pid/kept-tuning'
import type { GainWords, Tuning } from '@shared/pid/law/tuning'
import { actingWords, actionOf, type LoopValues } from '@shared/pid/loop-values'
import { formatOf } from '@shared/pid/settings/scales'
import { FerruleError, toProblem, UsageError } from '@shared/problem'
import type { Analyst } from '../analysis/analyst'
import type { OpenProject } from '../project/open-project'
import type { Workspace } from '../project/workspace'
import { applyGains, revertGains } from '../tuning/apply-gains'
import { recordOf } from '../tuning/keep-tuning'
import { proposalRequest, requireTrustedFit, type Target, usualStructure } from '../tuning/proposal-request'
import { runSetpointCheck } from '../tuning/setpoint-check'
import type { LinkService } from './link-service'
import { type LogSource, ModelService, TOO_EARLY } from './model-service'
import type { Store } from './store'
import { TuningHistory } from './tuning-history'

const OWN: GainChoice = { id: 'ferrule' }
const ADVICE_DELAY_MS = 1500

/** The wizard's second half: from a model to gains, to the controller and to the project. */
export class TuningService {
  readonly handlers: HandlersOf<keyof typeof TUNING_INPUTS | 'log.open'>
  private readonly models: ModelService
  private readonly history: TuningHistory
  private shown: { project: OpenProject; loopId: string }

  constructor(
    private readonly analyst: Analyst,
    private readonly link: LinkService,
    private readonly workspace: Workspace,
    private readonly store: Store,
  ) {
    const models = new ModelService(analyst, link, workspace, store)
    const history = new TuningHistory(workspace)
    this.models = models
    this.history = history
    this.shown = { project: workspace.shown, loopId: workspace.loop.id }
    this.handlers = {
      'test.run': async (options) => {
        await this.afterNewData(models.runTest(options))
        await this.keepQuietly(OWN)
      },
      'log.open': ({ name, base64 }) =>
        this.afterNewData(models.openLog(name, Buffer.from(base64, 'base64'))),
      'log.choose': (choices) => this.afterNewData(models.chooseForLog(choices)),
      'model.refit': async (choices) => {
        const preference = store.state.proposal?.preference
        await models.refit(choices)
        await this.proposeQuietly(preference)
      },
      'gains.propose': (input) => this.propose(preferenceOf(input)),
      'gains.apply': (choice = OWN) => this.apply(choice),
      'gains.keep': (choice) => this.keep(choice),
      'gains.revert': () => this.revert(),
      'check.run': () => this.runCheck(),
      'tuning.get': (id) => history.require(id),
      'tuning.open': (id) => this.afterNewData(models.openKept(history.require(id))),
      'tuning.remove': (id) => history.remove(id),
      'tuning.putBack': (input) => this.putBack(input),
    }
  }

  /** A stretch of a trend, which the wizard then treats as any log. */
  openStretch(source: LogSource, choices: LogChoices): Promise<void> {
    return this.afterNewData(this.models.readLog(source, choices, {}))
  }

  /** A test's model belongs to its loop, and is in that loop's history. A log's may be meant for any. */
  noteShownLoop(): void {
    const { shown: project, loop } = this.workspace
    const isOther = project !== this.shown.project || loop.id !== this.shown.loopId
    this.shown = { project, loopId: loop.id }
    if (!isOther) return
    this.history.workOn(undefined)
    if (!this.store.state.log) this.models.forget()
    else this.store.set({ proposal: null })
  }

  private async afterNewData(loading: Promise<void>): Promise<void> {
    await loading
    this.history.workOn(undefined)
    await this.proposeQuietly()
  }

  /** The model is worth showing even where no gains fit the controller's words. */
  private async proposeQuietly(preference?: Preference): Promise<void> {
    const { model } = this.store.state
    if (!model) return
    const usual = { ...USUAL_PREFERENCE, structure: usualStructure(this.targetOf(model)?.values) }
    await this.propose(preference ?? usual).catch((error) => this.store.set({ notice: toProblem(error) }))
  }

  private async propose(preference: Preference): Promise<void> {
    const { model } = this.store.state
    if (!model) throw TOO_EARLY
    const { loop } = this.workspace
    const target = this.targetOf(model)
    const found = model.source.kind === 'test' ? model.source.onboard : undefined
    const request = {
      ...proposalRequest(model.analysis, preference, target ?? formatOf(loop, loop.constants)),
      ...(target && found && 'words' in found && { onboard: found }),
    }
    const proposal = await this.analyst.run('proposeGains', request)
    if (model !== this.store.state.model) return
    this.store.set({ proposal, periodAdvice: null })
    if (target) void this.advise(request, proposal).catch(() => {})
  }

  /** It takes longer than the gains, so it waits until the user has stopped asking for others. */
  private async advise(request: ProposalRequest, proposal: Proposal): Promise<void> {
    await sleep(ADVICE_DELAY_MS, undefined, { ref: false })
    if (proposal !== this.store.state.proposal) return
    const periodAdvice = await this.analyst.run('advisePeriod', request)
    if (proposal === this.store.state.proposal) this.store.set({ periodAdvice })
  }

  private async apply(choice: GainChoice): Promise<void> {
    const { model, proposal, chosen } = this.needGainsForThisLoop(choice)
    requireTrustedFit(model.analysis)
    this.requireCounts()
    if (!chosen.prediction.stable) throw FerruleError.from(UNSTABLE_GAINS)
    const { tuning } = chosen.prediction
    const found = await this.write(chosen.words, tuning)
    const replaced = judgeWords(
      proposal.ground,
      'present',
      actingWords(found),
      actionOf(found, tuning.action),
    )
    await this.keepQuietly(choice, replaced)
  }

  private async putBack({ id, side }: Input<'tuning.putBack'>): Promise<void> {
    const tuning = this.history.require(id)
    const { loop, ts, isSimulated, [side]: set } = tuning
    if (!set || loop !== this.workspace.loop.id)
      throw new UsageError('That tuning has no such gains for this loop.', 'Choose another.')
    if (isSimulated && !this.link.connection.simulator) throw otherLoop()
    const obstacle = obstacleToWriting(tuning, side)
    if (obstacle) throw FerruleError.from(obstacle)
    await this.write(set.words, { ...set.ideal, ts, action: set.action })
    if (side === 'after') await this.history.noteWritten(id)
  }

  /** Resolves with the loop as it was just before. */
  private async write(words: GainWords, meant: Tuning): Promise<LoopValues> {
    const applied = await this.link.runJob('write', (live) => applyGains(live, words, meant))
    const { found }: AppliedGains = this.store.state.applied ?? applied
    this.store.set({ applied: { ...applied, found }, check: null })
    return applied.found
  }

  private async revert(): Promise<void> {
    const { applied } = this.store.state
    if (!applied) throw TOO_EARLY
    await this.link.stopJob()
    await this.link.runJob('write', (live) => revertGains(live, applied))
    this.store.set({ applied: null, check: null })
  }

  /** Under whichever gains are in force: the old ones give the "before", and new ones the "after". */
  private async runCheck(): Promise<void> {
    const { model, proposal } = this.needGainsForThisLoop(OWN)
    const { words, measured } = await this.link.runJob('check', (live) =>
      runSetpointCheck(live, model.analysis.identification, proposal.ground.trial, (check) =>
        this.store.set({ check }),
      ).catch((error) => {
        this.store.set({ check: null })
        throw error
      }),
    )
    if (!this.history.current) await this.keepQuietly(OWN)
    await this.history.addMeasure(words, measured)
  }

  private async keep(choice: GainChoice, replaced?: Contender): Promise<void> {
    const { model, proposal, chosen } = this.needGains(choice)
    this.requireCounts()
    const { source, analysis } = model
    const about =
      source.kind === 'log'
        ? { method: 'log' as const, file: source.name, isSimulated: source.isSimulated ?? false }
        : { method: source.method, restOutput: source.restOutput, isSimulated: source.isSimulated }
    const record = recordOf({
      ...(source.kind === 'kept' && { file: source.file }),
      ...about,
      loop: this.workspace.loop.id,
      log: this.models.fittedLog,
      analysis,
      proposal,
      chosen,
      replaced,
    })
    await this.history.keep({ ...record, writtenAt: replaced && record.at })
  }

  /** The plant has been moved or the gains written by now, so a record that cannot be kept is no failure of that. */
  private async keepQuietly(choice: GainChoice, replaced?: Contender): Promise<void> {
    if (this.store.state.proposal)
      await this.keep(choice, replaced).catch((error) => this.store.set({ notice: toProblem(error) }))
  }

  private requireCounts(): void {
    const { log } = this.store.state
    if (log && !statesCounts(log.choices)) throw FerruleError.from(UNSCALED_LOG)
  }

  /** The connected loop, if this model may be its own. Gains already applied do not count as "old". */
  private targetOf({ source }: ModelState): Target | undefined {
    const { sample, applied } = this.store.state
    if (sample?.quality !== 'good' || this.isOfAnotherLoop(source)) return undefined
    const { kp, ti, td, mode, action } = applied?.found ?? sample.values
    const restOutput = (source.kind === 'log' ? undefined : source.restOutput) ?? sample.values.output
    return { loop: this.workspace.loop, values: { ...sample.values, kp, ti, td, mode, action }, restOutput }
  }

  private isOfAnotherLoop(source: ModelState['source']): boolean {
    if (source.kind === 'test') return source.loopKey !== this.link.loopKey
    const isLinkSimulated = this.link.links.selected?.connection.simulator !== undefined
    if (source.isSimulated && !isLinkSimulated) return true
    return source.kind === 'kept' && source.loop !== this.workspace.loop.id
  }

  private needGains(choice: GainChoice): { model: ModelState; proposal: Proposal; chosen: Contender } {
    const { model, proposal } = this.store.state
    if (!model || !proposal) throw TOO_EARLY
    return { model, proposal, chosen: chooseContender(proposal, choice) }
  }

  private needGainsForThisLoop(choice: GainChoice): ReturnType<TuningService['needGains']> {
    const { model } = this.store.state
    if (model && this.isOfAnotherLoop(model.source)) throw otherLoop()
    return this.needGains(choice)
  }
}

function preferenceOf({
  ms,
  derivative = true,
  structure,
  goal = 'load',
}: Input<'gains.propose'>): Preference {
  return { ms, goal, structure: structure ?? (derivative ? 'PID' : 'PI') }
}

function otherLoop(): FerruleError {
  return new FerruleError(
    'other-loop',
    'This model was measured on another controller or other addresses.',
    'Connect to that loop again, or test this one.',
  )
}
