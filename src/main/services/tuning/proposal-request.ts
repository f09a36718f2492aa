import type { Analysis } from '@shared/pid/analysis'
import { POOR_FIT } from '@shared/pid/fit/verdict'
import type { ProposalRequest } from '@shared/pid/gains/propose'
import { type LoopValues, presentTuning } from '@shared/pid/loop-values'
import { actionFor } from '@shared/pid/twido-law'
import { FerruleError } from '@shared/problem'
import type { Loop } from '@shared/project/loop'

export interface Preference {
  ms: number
  derivative: boolean
}

/** The loop that the gains are for, as it stands. */
export interface Target {
  loop: Loop
  values: LoopValues
  restOutput: number
}

export function proposalRequest(
  analysis: Analysis,
  preference: Preference,
  target?: Target,
): ProposalRequest {
  const { identification, outputStep } = analysis
  const request = { identification, outputStep, ...preference, ts: null }
  if (!target) return request
  const { loop, values, restOutput } = target
  return {
    ...request,
    ts: values.tsSeconds,
    output: { ...loop.output, rest: restOutput },
    present: presentTuning(values, actionFor(identification.model.gain)),
  }
}

export function requireTrustedFit({ identification: { verdict } }: Analysis): void {
  if (verdict.quality === 'poor') throw FerruleError.from(POOR_FIT)
}
