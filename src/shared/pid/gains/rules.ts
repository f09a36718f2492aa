import { differences, geometricSteps } from '../../numbers'
import { unitResponse } from '../fit/unit-response'
import type { Gains } from '../law/gain-format'
import type { Structure } from '../law/tuning'
import { apparentDelay, type ProcessModel, staticGain, totalLag } from '../model'

/** What the textbook rules start from: a gain, a lag and a dead time. */
export interface ReactionCurve {
  k: number
  t: number
  l: number
}

interface Rule {
  name: string
  /** In the ideal form. A rule that lacks the wanted structure gives its nearest. */
  gains: Partial<Record<Structure, (curve: ReactionCurve) => Gains>>
}

export const RULES = {
  zieglerNichols: {
    name: 'Ziegler-Nichols',
    gains: {
      P: ({ k, t, l }) => ({ kp: t / (k * l), ti: 0, td: 0 }),
      PI: ({ k, t, l }) => ({ kp: (0.9 * t) / (k * l), ti: 3.3 * l, td: 0 }),
      PID: ({ k, t, l }) => ({ kp: (1.2 * t) / (k * l), ti: 2 * l, td: l / 2 }),
    },
  },
  cohenCoon: {
    name: 'Cohen-Coon',
    gains: {
      P: ({ k, t, l }) => ({ kp: (t / l + 1 / 3) / k, ti: 0, td: 0 }),
      PI: ({ k, t, l }) => ({
        kp: ((0.9 * t) / l + 1 / 12) / k,
        ti: (l * (30 * t + 3 * l)) / (9 * t + 20 * l),
        td: 0,
      }),
      PID: ({ k, t, l }) => ({
        kp: ((4 * t) / (3 * l) + 1 / 4) / k,
        ti: (l * (32 * t + 6 * l)) / (13 * t + 8 * l),
        td: (4 * l * t) / (11 * t + 2 * l),
      }),
    },
  },
  simc: {
    name: 'SIMC PI',
    gains: { PI: ({ k, t, l }) => ({ kp: t / (2 * k * l), ti: Math.min(t, 8 * l), td: 0 }) },
  },
  lambda: { name: 'Lambda PI', gains: { PI: lambdaPi } },
  amigo: {
    name: 'AMIGO',
    gains: {
      PI: ({ k, t, l }) => ({
        kp: (0.15 + ((0.35 - (l * t) / (l + t) ** 2) * t) / l) / k,
        ti: 0.35 * l + (13 * l * t ** 2) / (t ** 2 + 12 * l * t + 7 * l ** 2),
        td: 0,
      }),
      PID: ({ k, t, l }) => ({
        kp: (0.2 + (0.45 * t) / l) / k,
        ti: (l * (0.4 * l + 0.8 * t)) / (l + 0.1 * t),
        td: (0.5 * l * t) / (0.3 * l + t),
      }),
    },
  },
} satisfies Record<string, Rule>

export type RuleId = keyof typeof RULES
export const RULE_IDS = Object.keys(RULES) as RuleId[]

export function gainsByRule(id: RuleId, curve: ReactionCurve, structure: Structure): Gains {
  const { gains }: Rule = RULES[id]
  return (gains[structure] ?? RULES[id].gains.PI)(curve)
}

/** With λ at three dead times. Past a hundred of them a lag is tuned as an integrator. */
function lambdaPi({ k, t, l }: ReactionCurve): Gains {
  const lambda = 3 * l
  if (t < 100 * l) return { kp: t / (k * (lambda + l)), ti: t, td: 0 }
  const ti = 2 * lambda + l
  return { kp: (ti * t) / (k * (lambda + l) ** 2), ti, td: 0 }
}

/** The dead time by the steepest tangent, and the lag from there to 63 % of the step. */
export function reactionCurveOf(model: ProcessModel): ReactionCurve {
  const k = Math.abs(staticGain(model))
  const lag = totalLag(model)
  if (model.kind === 'fopdt' || model.kind === 'integrating') return { k, t: lag, l: apparentDelay(model) }

  const times = [0, ...geometricSteps(1e-6 * lag, 5 * lag, 3000)]
  const response = unitResponse(times, { times: [0], levels: [1] }, { ...model, theta: 0 })
  const intervals = differences(times)
  const slopes = differences(response).map((rise, row) => rise / intervals[row])
  const steepest = slopes.indexOf(Math.max(...slopes))
  const foot = times[steepest] - response[steepest] / slopes[steepest]
  const risen = times[response.findIndex((share) => share >= -Math.expm1(-1))]
  return { k, t: risen - foot, l: model.theta + foot }
}
