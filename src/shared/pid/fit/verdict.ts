import { formatDuration, formatPercent } from '../../format'
import { variance } from '../../numbers'
import type { Problem } from '../../problem'
import { apparentDelay, totalLag } from '../model'
import type { FittedModel } from './fit-model'
import { type FitData, rowSpacingSeconds } from './step-log'
import { misfitOf, seesDeadTime } from './uncertainty'

export interface Verdict {
  quality: 'good' | 'fair' | 'poor'
  summary: string
  warnings: string[]
}

/** Misfit beyond the noise, as a share of the measurement's own variation. */
export const GOOD_MISFIT = 0.1
const FAIR_MISFIT = 0.25
const DOUBTFUL_GAIN = 0.2
/** A lag that is still a straight line after this many dead times may as well be an integrator. */
const RAMP_DELAYS = 5

const SUMMARIES = {
  good: 'The model follows the measurement closely.',
  fair: 'The model is usable, with care.',
  poor: 'The model does not describe this process.',
}

export const POOR_FIT: Problem = {
  code: 'poor-fit',
  title: 'The model fits too poorly for its gains to be written.',
  remedy: 'Repeat the test with a small step while nothing disturbs the process.',
}

export function judgeFit(
  data: FitData,
  model: FittedModel,
  noise: number,
  gainUncertainty: number,
  upsets: string[],
): Verdict {
  const misfit = misfitShare(data, model, noise)
  const warnings = [...misfitWarnings(misfit), ...upsets, ...coverageWarnings(data, model, gainUncertainty)]
  const unflawed = warnings.length === 0 ? 'good' : 'fair'
  const quality = misfit > FAIR_MISFIT ? 'poor' : unflawed
  return { quality, summary: SUMMARIES[quality], warnings }
}

export function misfitShare({ pv }: FitData, model: FittedModel, noise: number): number {
  return misfitOf(model, noise) / Math.sqrt(variance(pv))
}

function misfitWarnings(misfit: number): string[] {
  if (misfit <= GOOD_MISFIT) return []
  const finding = `the model misses ${formatPercent(misfit)} of the measurement's movement`
  const causes = 'The process may be nonlinear, disturbed, or not at rest at the start.'
  return misfit > FAIR_MISFIT
    ? [`Poor fit: ${finding}. ${causes} Do not trust these gains: run one small step in manual instead.`]
    : [`Loose fit: ${finding}. ${causes} Start with gentle gains.`]
}

function coverageWarnings(data: FitData, model: FittedModel, gainUncertainty: number): string[] {
  const { times, moves } = data
  const warnings: string[] = []
  const observedSeconds = times[times.length - 1] - moves.times[0] - model.theta
  // Several swings bend the response often enough to show a lag that one step would not.
  const isPinned = moves.times.length > 3 && gainUncertainty < DOUBTFUL_GAIN
  if (model.kind !== 'integrating' && totalLag(model) > observedSeconds && !isPinned) {
    warnings.push(
      'The measurement had not begun to level off, so the gain and the lag are extrapolated. ' +
        'Only their ratio (the slope) is known, and that is what the gains rest on.',
    )
  } else if (gainUncertainty > DOUBTFUL_GAIN) {
    const doubt = gainUncertainty < 1 ? `known only to ±${formatPercent(gainUncertainty)}` : 'barely known'
    warnings.push(`The gain is ${doubt}. A larger step would help.`)
  }
  if (model.kind === 'integrating' && observedSeconds < RAMP_DELAYS * apparentDelay(model)) {
    warnings.push(
      'The data is too short to tell an integrating process from a slow lag. Only the slope is known, and that is what the gains rest on.',
    )
  }
  const spacing = rowSpacingSeconds(times)
  if (totalLag(model) < 2 * spacing) {
    warnings.push(
      `Rows ${formatDuration(spacing)} apart are too coarse for so quick a response. Log more often.`,
    )
  }
  if (!seesDeadTime(data, model)) {
    warnings.push('The log begins at the step, so any dead time before its first row is unseen.')
  }
  return warnings
}
