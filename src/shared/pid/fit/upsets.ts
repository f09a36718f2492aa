import { formatDuration, formatFigure, formatPercent } from '../../format'
import { differences, lowest, rangeOf, shareOf, spanOf, variance } from '../../numbers'
import { effectsOf } from './confidence'
import { type FittedModel, refine, settlingShape } from './fit-model'
import { meanSquaredError, regress } from './regression'
import { durationOf, type FitData, type OutputMoves, staircaseOf, thin } from './step-log'
import { likeliestValve } from './sticking'
import { misfitOf, type Residuals } from './uncertainty'
import { unitResponse } from './unit-response'

/** Something in the data that no linear model at rest can follow. */
export interface Upset {
  kind: 'drift' | 'saturation' | 'disturbance' | 'unequal-gain' | 'sticking'
  warning: string
  /** How much stronger than the model the process is in its stronger direction. */
  gainFactor?: number
}

/** A cause, as the data that would have been logged had it been known. */
interface Suspect {
  data: FitData
  /** Where its fit starts, if not from the model. */
  start?: FittedModel
  /** Undefined if the cause, as fitted, is too small to matter. */
  describe(fit: FittedModel): Upset | undefined
}

const ROWS = 300
/** Below this share of the measurement's variation, a misfit is the model's own simplicity. */
const NOTABLE_MISFIT = 0.02
/** A cause is named only if it explains this share of the misfit's square, at 5 sigma. */
const EXPLAINED = 0.7
const EVIDENCE = 25
const UNEQUAL = 1.2
const ONSETS = 40
const SATURATED_SHARE = 0.05

/** Tries each cause on what the model leaves unexplained, and names the one that explains it best. */
export function findUpsets(data: FitData, model: FittedModel, residuals: Residuals): Upset[] {
  return [...saturationIn(data), ...likeliestCause(data, model, residuals)]
}

function likeliestCause(data: FitData, model: FittedModel, { noise }: Residuals): Upset[] {
  const misfit = misfitOf(model, noise)
  if (misfit < NOTABLE_MISFIT * Math.sqrt(variance(data.pv))) return []
  const sketch = thin(data, ROWS)
  const before = refine(sketch, model).rmse ** 2
  const needed = Math.max(EXPLAINED * misfit ** 2, (EVIDENCE * noise ** 2) / data.pv.length)
  const families = [drifts, disturbances, unequalGains, stickings].map((family) => family(sketch, model))
  const findings = families
    .filter((suspects) => suspects.length > 0)
    .map((suspects) => mostPromising(suspects, model))
    .map((suspect) => ({ suspect, fit: refine(suspect.data, suspect.start ?? model) }))
    .flatMap(({ suspect, fit }) => {
      const upset = before - fit.rmse ** 2 > needed ? suspect.describe(fit) : undefined
      // A disturbance at a free moment can imitate the others, so it must clearly beat them.
      return upset ? [{ upset, error: fit.rmse * (upset.kind === 'disturbance' ? 1.15 : 1) }] : []
    })
  return findings.length > 0 ? [lowest(findings, ({ error }) => error).upset] : []
}

/** Lets the dynamics move a little for each, which a full fit of each would take too long to do. */
function mostPromising(suspects: Suspect[], model: FittedModel): Suspect {
  if (suspects.length === 1) return suspects[0]
  const effects = new Map<OutputMoves, Float64Array[]>()
  return lowest(suspects, ({ data }) => {
    const own = effects.get(data.moves) ?? effectsOf(data, model).map(({ column }) => column)
    effects.set(data.moves, own)
    const columns = [
      ...own,
      ...(data.settling ? [settlingShape(data.times, model)] : []),
      ...(data.otherInput ? [unitResponse(data.times, data.otherInput, model)] : []),
    ]
    return meanSquaredError(regress(columns, new Float64Array(data.pv)).curve, data.pv)
  })
}

function drifts(data: FitData): Suspect[] {
  const warning =
    'The measurement was drifting by itself, which bends the model. Start from rest, or have the fit allow for it (--unsettled).'
  return data.settling
    ? []
    : [{ data: { ...data, settling: true }, describe: () => ({ kind: 'drift', warning }) }]
}

function disturbances(data: FitData, model: FittedModel): Suspect[] {
  const swing = swingOf(data.moves)
  return Array.from({ length: ONSETS - 2 }, (_, at) => {
    const seconds = data.times[0] + ((at + 1) / ONSETS) * durationOf(data)
    const otherInput = { times: [seconds - model.theta], levels: [swing] }
    const describe = ({ gain, otherGain = 0 }: FittedModel): Upset | undefined => {
      const share = Math.abs(otherGain / gain)
      const warning = `Something disturbed the process about ${formatDuration(seconds)} into the data, as much as ${formatPercent(share)} of the output’s swing. Trim the data there, or test again.`
      return share > 0.05 ? { kind: 'disturbance', warning } : undefined
    }
    return { data: { ...data, otherInput }, describe }
  })
}

/** The other input is the output's part below its start, or else the sum of its falls. */
function unequalGains(data: FitData, model: FittedModel): Suspect[] {
  const { times, levels } = data.moves
  const steps = differences([0, ...levels])
  const { min, max } = rangeOf(levels)
  const isTwoWay = Math.min(max, -min) > 0.15 * swingOf(data.moves)
  let fallen = 0
  const falls = steps.map((step) => {
    fallen += Math.min(0, step)
    return fallen
  })
  const hasFall = -fallen > 0.15 * swingOf(data.moves) && steps.some((step) => step > 0)
  if (!isTwoWay && !hasFall) return []
  const parts = [...(isTwoWay ? [levels.map((level) => Math.min(0, level))] : []), falls]
  const describe = ({ gain: up, otherGain = 0 }: FittedModel): Upset | undefined => {
    const down = up + otherGain
    const ratio = Math.max(up / down, down / up)
    if (!(ratio > UNEQUAL)) return undefined
    const [stronger, weaker] = up / down > 1 ? ['rises', 'falls'] : ['falls', 'rises']
    return {
      kind: 'unequal-gain',
      warning: `The process answers ${formatFigure(ratio)} times as strongly when the output ${stronger} as when it ${weaker}. The gains allow for the stronger side.`,
      gainFactor: Math.max(up / model.gain, down / model.gain),
    }
  }
  return parts.map((part) => ({ data: { ...data, otherInput: staircaseOf(times, part) }, describe }))
}

function stickings(data: FitData): Suspect[] {
  const valve = likeliestValve(data)
  if (!valve) return []
  const warning = `The actuator seems to stick: it ignores output changes below about ${formatPercent(valve.share)} of their swing here. Have it serviced, as no gains cure the slow cycle that this causes.`
  return [{ data: valve.data, start: valve.fit, describe: () => ({ kind: 'sticking', warning }) }]
}

/** An output that otherwise moves all the time, and rests on one of its extremes. */
function saturationIn(data: FitData): Upset[] {
  const { times, levels } = data.moves
  if (times.length < 30 || new Set(levels).size < 15) return []
  const { min, max } = rangeOf(levels)
  const held = differences([...times, data.times[data.times.length - 1]])
  const secondsAt = (extreme: number): number =>
    held.reduce((sum, seconds, move) => sum + (levels[move] === extreme ? seconds : 0), 0)
  const longest = Math.max(secondsAt(min), secondsAt(max))
  const isUnusual = shareOf(held, (seconds) => seconds > longest / 4) < 0.1
  if (longest < SATURATED_SHARE * durationOf(data) || !isUnusual) return []
  const warning = `The output sat at its highest or lowest for ${formatPercent(longest / durationOf(data))} of the time. If that is a limit, an actuator is seldom linear there: a smaller move gives a surer model.`
  return [{ kind: 'saturation', warning }]
}

function swingOf({ levels }: OutputMoves): number {
  return spanOf([0, ...levels])
}
