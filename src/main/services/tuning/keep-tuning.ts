import { randomUUID } from 'node:crypto'
import type { Analysis } from '@shared/pid/analysis'
import type { StepLog } from '@shared/pid/fit/step-log'
import type { Contender } from '@shared/pid/gains/compare'
import type { Proposal } from '@shared/pid/gains/propose'
import { gainSetOf, keptData, shortened } from '@shared/pid/kept-tuning'
import { reportedModel } from '@shared/pid/result'
import type { KeptTuning } from '@shared/project/tunings'

export interface Tuned extends Pick<KeptTuning, 'loop' | 'method' | 'file' | 'isSimulated'> {
  /** The part that was fitted. */
  log: StepLog
  analysis: Analysis
  restOutput?: number
  proposal: Proposal
  /** The gains to keep as its outcome. */
  chosen: Contender
  /** Those that they replaced, where they have been written. */
  replaced?: Contender
}

export function recordOf({
  log,
  analysis,
  restOutput,
  proposal,
  chosen,
  replaced,
  ...about
}: Tuned): KeptTuning {
  const { model, noise, verdict } = analysis.identification
  const present = replaced ?? proposal.contenders.find(({ id }) => id === 'present')
  return {
    ...about,
    id: randomUUID().slice(0, 8),
    at: new Date().toISOString(),
    law: proposal.ground.format.law,
    ts: proposal.ground.ts,
    data: { ...keptData(log), noise: shortened(noise), restOutput: restOutput && shortened(restOutput) },
    model: reportedModel(model),
    fit: verdict.quality,
    warnings: verdict.warnings,
    before: present ? gainSetOf(present) : null,
    after: gainSetOf(chosen),
    by: chosen.name,
  }
}
