import { formatFigure, formatPercent } from '@shared/format'
import type { TestMethod } from '@shared/pid/experiment/methods'
import { chooseContender } from '@shared/pid/gains/compare'
import { describeKick, type PeriodAdvice, type Proposal } from '@shared/pid/gains/propose'
import { isBuiltIn } from '@shared/pid/law/laws'
import { tuningResult } from '@shared/pid/result'
import { FerruleError, toProblem } from '@shared/problem'
import type { KeptTuning } from '@shared/project/tunings'
import { loadProject, saveProject } from '../../../services/project/project-file'
import { applyGains } from '../../../services/tuning/apply-gains'
import type { TestResult } from '../../../services/tuning/experiments/test-run'
import type { LiveLoop } from '../../../services/tuning/guarded-feed'
import { recordOf } from '../../../services/tuning/keep-tuning'
import { readLoop } from '../../../services/tuning/loop-monitor'
import { proposalRequest, requireTrustedFit, usualStructure } from '../../../services/tuning/proposal-request'
import { describeResult, PartialResult, withModelOnly } from '../describe-result'
import type { Terminal } from '../terminal'
import { type GainOptions, preferenceFrom } from './gain-options'

export interface OutcomeOptions extends GainOptions {
  method: TestMethod
  apply?: boolean
  keep?: boolean
  project?: string
}

type Tested = TestResult & { seconds: number; warnings: string[]; isSimulated: boolean }

/** Works the gains out, writes and keeps them if asked to, and prints the result whatever fails. */
export async function reportOutcome(
  terminal: Terminal,
  live: LiveLoop,
  tested: Tested,
  options: OutcomeOptions,
): Promise<void> {
  const { analysis, restOutput, onboard, log, isSimulated } = tested
  const { loop } = live.monitor
  const { analyst } = live.environment
  const values = await readLoop(live.connection, loop)
  const request = {
    ...proposalRequest(analysis, preferenceFrom(options, usualStructure(values)), {
      loop,
      values,
      restOutput,
    }),
    ...(onboard && 'words' in onboard && { onboard }),
  }
  const proposal = await analyst.run('proposeGains', request).catch((error) => {
    throw withModelOnly(analysis.identification, error)
  })
  const advice = await analyst.run('advisePeriod', request)
  const common = tuningResult(analysis.identification, proposal, [...analysis.warnings, ...tested.warnings])
  const result = {
    ...common,
    method: options.method,
    onboard: common.comparison.find(({ id }) => id === 'onboard') ?? null,
    recommendedTs: advice?.seconds ?? null,
    applied: false,
    testSeconds: Math.round(tested.seconds),
  }
  const keep = async (): Promise<void> => {
    if (!options.keep || !options.project) return
    const chosen = chooseContender(proposal, { id: 'ferrule' })
    const record = recordOf({
      loop: loop.id,
      method: options.method,
      isSimulated,
      log,
      analysis,
      restOutput,
      proposal,
      chosen,
    })
    await keepIn(options.project, { ...record, writtenAt: result.applied ? record.at : undefined })
  }
  const apply = async (): Promise<void> => {
    if (onboard && 'problem' in onboard) throw FerruleError.from(onboard.problem)
    if (!options.apply) return
    requireTrustedFit(analysis)
    result.warnings.push(...(await applyGains(live, proposal.words, proposal.proposed.tuning)).warnings)
    result.applied = true
  }
  await apply()
    .finally(keep)
    .catch((error) => {
      throw new PartialResult(toProblem(error), result, describeResult(result, request.format))
    })

  const coldStart = ' A cold start will clear them: with the agent, "ferrule upkeep --backup" saves them.'
  const ending = result.applied
    ? `The gains are written and read back, and the loop is in automatic.${isBuiltIn(loop) ? coldStart : ''}`
    : 'The loop is as it was. Add --apply to write the gains.'
  terminal.result(
    result,
    [describeResult(result, request.format), ...notesOn(proposal, advice), ending].join('\n'),
  )
}

/** Read again, as the file may have changed during a long test. */
async function keepIn(path: string, tuning: KeptTuning): Promise<void> {
  const project = await loadProject(path)
  await saveProject(path, { ...project, tunings: [...(project.tunings ?? []), tuning] })
}

function notesOn({ smoothStep, ground }: Proposal, advice: PeriodAdvice | null): string[] {
  return [
    smoothStep !== null && describeKick(`${Math.floor(smoothStep)} counts`),
    advice !== null &&
      advice.seconds !== ground.ts &&
      `A sampling period of ${formatFigure(advice.seconds)} s would cut the error by ${formatPercent(1 - advice.iaeShare)}.`,
  ].flatMap((note) => (note ? [`Note    ${note}`] : []))
}
