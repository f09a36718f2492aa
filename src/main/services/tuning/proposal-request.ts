import { PID_MODE } from '@shared/controllers/twido'
import type { Analysis } from '@shared/pid/analysis'
import { POOR_FIT } from '@shared/pid/fit/verdict'
import type { Preference, ProposalRequest } from '@shared/pid/gains/propose'
import type { GainFormat } from '@shared/pid/law/gain-format'
import { actionFor, type Structure } from '@shared/pid/law/tuning'
import { actingWords, type LoopValues, presentTuning } from '@shared/pid/loop-values'
import { formatOf } from '@shared/pid/settings/scales'
import { FerruleError } from '@shared/problem'
import type { Loop } from '@shared/project/loop'

/** The loop that the gains are for, as it stands. */
export interface Target {
  loop: Loop
  values: LoopValues
  restOutput: number
}

/** With no loop to read, the gains are for a bare law, and Ferrule chooses the period. */
export function proposalRequest(
  analysis: Analysis,
  preference: Preference,
  target: Target | GainFormat,
): ProposalRequest {
  const { identification, outputStep } = analysis
  const request = { identification, outputStep, ...preference }
  if (!('loop' in target)) return { ...request, format: target, ts: null }
  const { loop, values, restOutput } = target
  return {
    ...request,
    format: formatOf(loop, values.raw),
    ts: values.tsSeconds,
    output: { ...values.outputLimits, rest: restOutput },
    present: {
      words: actingWords(values),
      tuning: presentTuning(loop, values, actionFor(identification.model.gain)),
    },
  }
}

/** A loop that was set to PI stays so unless the user says otherwise. */
export function usualStructure(values: LoopValues | undefined): Structure {
  return values?.mode === PID_MODE.pi ? 'PI' : 'PID'
}

export function requireTrustedFit({ identification: { verdict } }: Analysis): void {
  if (verdict.quality === 'poor') throw FerruleError.from(POOR_FIT)
}
