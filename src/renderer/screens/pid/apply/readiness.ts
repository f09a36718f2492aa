import type { AppliedGains, AppState } from '@shared/api/state'
import { statesCounts, UNSCALED_LOG } from '@shared/log/log-choices'
import { constantInTheWay } from '@shared/pid/apply-plan'
import { POOR_FIT } from '@shared/pid/fit/verdict'
import { type Contender, UNSTABLE_GAINS } from '@shared/pid/gains/compare'
import { isSameWords } from '@shared/pid/law/tuning'
import type { Problem } from '@shared/problem'

/** The gains in the controller, unless the user has chosen different ones since. */
export function appliedGains({ applied }: AppState, chosen: Contender | null): AppliedGains | null {
  return applied && (!chosen || isSameWords(applied.words, chosen.words)) ? applied : null
}

export function obstacleTo(
  { model, log, sample, workspace }: AppState,
  chosen: Contender,
): Problem | undefined {
  if (model?.analysis.identification.verdict.quality === 'poor') return POOR_FIT
  if (log && !statesCounts(log.choices)) return UNSCALED_LOG
  if (!chosen.prediction.stable) return UNSTABLE_GAINS
  if (sample?.quality !== 'good') return undefined
  return constantInTheWay(workspace.loop, sample.values, chosen.words, chosen.prediction.tuning.action)
}
