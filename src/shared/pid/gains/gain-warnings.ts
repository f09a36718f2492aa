import { PID_SCALE } from '../../controllers/twido'
import { formatFigure, formatPercent } from '../../format'
import { largestKp, smallestKp, timeSteps } from '../law/gain-format'
import { LAWS } from '../law/laws'
import { HALF_SCALE } from '../law/sampled-pid'
import { apparentDelay, staticGain } from '../model'
import { type OptimalGains, SLIGHT_OVERSHOOT, skipsSamples } from './optimise'
import type { Prediction } from './predict'
import type { ProposalRequest } from './propose'

/** What the user should know of these gains before writing them. */
export function gainWarnings(
  request: ProposalRequest,
  gains: OptimalGains,
  prediction: Prediction,
): string[] {
  return [
    ...unseenDelayWarnings(request),
    ...(request.structure === 'P' ? [offsetWarning(request, gains)] : []),
    ...pulseWarnings(request, gains),
    ...overshootWarnings(request, prediction),
    ...wordRangeWarnings(request, gains),
  ]
}

function unseenDelayWarnings({ identification: { model, rowSpacingSeconds } }: ProposalRequest): string[] {
  if (apparentDelay(model) >= rowSpacingSeconds / 10) return []
  return ['No dead time shows in the data, so these gains are high. Real loops have some: start gentler.']
}

function offsetWarning(
  { format, output, identification }: ProposalRequest,
  { tuning }: OptimalGains,
): string {
  const { title, hasHalfScaleOffset } = LAWS[format.law]
  if (!hasHalfScaleOffset)
    return 'With no integral action, every change of load or setpoint leaves a lasting error.'
  const law = `With Ti at 0, a ${title} adds half scale to its output: it gives 50 % at zero error.`
  if (!output) return `${law} A process that needs another output settles off its setpoint.`
  const error =
    Math.abs(HALF_SCALE - output.rest) / (tuning.kp + 1 / Math.abs(staticGain(identification.model)))
  return `${law} This process needs ${formatPercent(output.rest / PID_SCALE.max)}, so the output jumps, and the measurement settles about ${formatFigure(error)} counts off its setpoint.`
}

function pulseWarnings({ format, structure }: ProposalRequest, { tuning }: OptimalGains): string[] {
  if (structure !== 'PID' || !skipsSamples(format, tuning.ts)) return []
  return [
    `The PWM period is longer than the sampling period, which turns a derivative’s noise into wander, so these are PI gains. For PID, sample every ${format.traits.pwmSeconds} s.`,
  ]
}

function overshootWarnings(
  { goal, structure, identification }: ProposalRequest,
  { overshoot }: Prediction,
): string[] {
  if (goal !== 'setpoint') return []
  if (identification.model.kind === 'integrating' && structure !== 'P') {
    return [
      'On an integrating process any integral action overshoots, so Ti is very long and a load’s error fades slowly. Ramping the setpoint under gains for loads is often better.',
    ]
  }
  return overshoot > 3 * SLIGHT_OVERSHOOT
    ? [`No gains within the limits avoid overshoot here: these give ${formatPercent(overshoot)}.`]
    : []
}

function wordRangeWarnings(
  { format, structure, identification }: ProposalRequest,
  gains: OptimalGains,
): string[] {
  const { words, tuning } = gains
  const { form, names } = LAWS[format.law]
  const [tiSteps, tdSteps] = [timeSteps(format, 'ti', tuning.ts), timeSteps(format, 'td', tuning.ts)]
  const hasTimeWords = form !== 'parallel' && !format.words.ti.isFloat
  const kpOf = (gain: number): string => formatFigure(gain / format.gainScale)
  const usefulTdSeconds = (apparentDelay(identification.model) + tuning.ts / 2) / 3
  const isWholeGain = !format.words.kp.isFloat
  return [
    form !== 'band' &&
      words.kp === format.words.kp.max &&
      `Kp is at the controller’s limit of ${kpOf(largestKp(format))}. Ti and Td are the best for that Kp.`,
    isWholeGain &&
      words.kp < 10 &&
      (form === 'band'
        ? 'The band is only a few counts wide, so it is coarse and rounded up.'
        : `Kp is near the controller’s smallest step of ${kpOf(smallestKp(format))}, so it is coarse and rounded down.`),
    hasTimeWords &&
      words.ti === tiSteps.count &&
      `Ti is at the controller’s limit of ${formatFigure(tiSteps.count * tiSteps.seconds)} s. ${names.kp} and Td are the best for that Ti.`,
    hasTimeWords &&
      words.ti === 1 &&
      `Ti is at the controller’s smallest value, ${formatFigure(tiSteps.seconds)} s. ${names.kp} is the best for that Ti.`,
    structure === 'PID' &&
      words.td === 0 &&
      usefulTdSeconds < tdSteps.seconds &&
      `A useful Td would be below the controller’s smallest step of ${formatFigure(tdSteps.seconds)} s, so these are PI gains.`,
  ].filter((warning) => warning !== false)
}
