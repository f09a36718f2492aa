import { type Problem, UsageError } from '../../problem'
import {
  convertTo,
  type GainFormat,
  type Gains,
  misfits,
  tuningOf,
  withinRange,
  wordsOf,
} from '../law/gain-format'
import { LAWS } from '../law/laws'
import { type Action, actionFor, type GainWords, type Structure, type Term, type Tuning } from '../law/tuning'
import type { ProcessModel } from '../model'
import { type Prediction, predict, type Trial } from './predict'
import { gainsByRule, RULE_IDS, RULES, type RuleId, reactionCurveOf } from './rules'

const OWN_NAMES = {
  present: 'Present',
  ferrule: 'Ferrule',
  onboard: 'On-board',
  typed: 'By hand',
} as const

export type ContenderId = keyof typeof OWN_NAMES | RuleId
export const CONTENDER_IDS = [...Object.keys(OWN_NAMES), ...RULE_IDS] as ContenderId[]

/** One row of the comparison: a set of words, judged on the model. */
export interface Contender {
  id: ContenderId
  name: string
  words: GainWords
  prediction: Prediction
  /** Its own gains do not fit the law's words, and these are the nearest that do. */
  isAltered?: boolean
}

/** What every contender is judged on. */
export interface Ground {
  model: ProcessModel
  noise: number
  format: GainFormat
  ts: number
  trial: Trial
}

export const UNSTABLE_GAINS: Problem = {
  code: 'unstable-gains',
  title: 'These gains are unstable on the model.',
  remedy: 'Choose other gains.',
}

/** Past the fast end of Ferrule's own range, as two decimals show it. */
export function isFragile(ms: number): boolean {
  return ms >= 2.005
}

/** The row that the user chose, or the words that they typed, which take the action that the model needs. */
export function chooseContender(
  { ground, contenders }: { ground: Ground; contenders: Contender[] },
  { id, words }: { id: ContenderId; words?: GainWords },
): Contender {
  const listed = contenders.find((contender) => contender.id === id)
  if (listed) return listed
  if (id !== 'typed' || !words)
    throw new UsageError('The comparison has no such gains.', 'Choose one of its rows.')
  const [misfit] = misfits(ground.format, words)
  if (misfit) throw new UsageError(describeRange(ground.format, misfit), 'Correct it.')
  return judgeWords(ground, id, words, actionFor(ground.model.gain))
}

export function describeRange(format: GainFormat, term: Term): string {
  const { min, max, perUnit } = format.words[term]
  const low = term === 'kp' && min === 0 ? 'above 0, up' : `from ${min / perUnit}`
  return `${LAWS[format.law].names[term]} must be ${low} to ${max / perUnit}.`
}

export function judgeWords(ground: Ground, id: ContenderId, words: GainWords, action: Action): Contender {
  return judgeTuning(ground, id, words, tuningOf(ground.format, words, ground.ts, action))
}

export function judgeTuning(ground: Ground, id: ContenderId, words: GainWords, tuning: Tuning): Contender {
  const name = id in OWN_NAMES ? OWN_NAMES[id as keyof typeof OWN_NAMES] : RULES[id as RuleId].name
  return { id, name, words, prediction: predict(ground.model, tuning, ground.trial, ground.noise) }
}

export function judgeRules(ground: Ground, structure: Structure, action: Action): Contender[] {
  const { model, format, ts } = ground
  const curve = reactionCurveOf(model)
  // Every rule divides by the dead time, and a sampled loop has at least half a period of it.
  const sampledCurve = { ...curve, l: Math.max(curve.l, ts / 2) }
  return RULE_IDS.map((id) => {
    const gains = gainsByRule(id, sampledCurve, structure)
    const exact = convertTo(format, gains, ts)
    const words = exact ?? wordsOf(format, nearestSeries(gains), ts)
    const isAltered = !exact || misfits(format, words, gains).length > 0
    return { ...judgeWords(ground, id, withinRange(format, words), action), ...(isAltered && { isAltered }) }
  })
}

/** The series form reaches no further than Td = Ti / 4. */
function nearestSeries({ kp, ti }: Gains): Gains {
  return { kp: kp / 2, ti: ti / 2, td: ti / 2 }
}
