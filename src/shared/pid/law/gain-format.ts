import { PID_SCALE } from '../../controllers/twido'
import { clamp, significant } from '../../numbers'
import { LAWS, type LawId, type WordScale } from './laws'
import { type Action, type GainWords, TERMS, type Term, type Traits, type Tuning } from './tuning'

/** A law as one loop has it: all that turns its words into gains and back. */
export interface GainFormat {
  law: LawId
  words: Record<Term, WordScale>
  /** The counts of output per count of error that a gain of 1 stands for. */
  gainScale: number
  /** The seconds in one unit of its times, unless the law counts calls. */
  timeUnitSeconds: number
  /** N in the derivative's filter time Td / N; 0 for no filter. */
  derivativeFilter: number
  traits: Traits
}

/** A gain in counts per count and two times in seconds, in the law's own form: ideal, unless that is series. */
export type Gains = Record<Term, number>

const FLOAT_DIGITS = 4
export const FLOAT_WORD: WordScale = { min: 0, max: 1e6, perUnit: 1, isFloat: true }

/** With no loop to say more, a generic law takes seconds, and a gain in counts per count. */
export function plainFormat(law: LawId): GainFormat {
  const { words = { kp: FLOAT_WORD, ti: FLOAT_WORD, td: FLOAT_WORD }, isPositional } = LAWS[law]
  const traits = isPositional ? { isPositional } : {}
  return { law, words, gainScale: 1, timeUnitSeconds: 1, derivativeFilter: 0, traits }
}

/** The gains that the controller really runs with. */
export function tuningOf(format: GainFormat, words: GainWords, ts: number, action: Action): Tuning {
  return tuningWith(format, gainsOf(format, words, ts), ts, action)
}

export function tuningWith(format: GainFormat, gains: Gains, ts: number, action: Action): Tuning {
  const filterSeconds = format.derivativeFilter > 0 ? gains.td / format.derivativeFilter : 0
  const ideal = LAWS[format.law].form === 'series' ? seriesToIdeal(gains, filterSeconds) : gains
  return { ...ideal, ts, action, ...format.traits, ...(filterSeconds > 0 && { filterSeconds }) }
}

export function gainsOf(format: GainFormat, words: GainWords, ts: number): Gains {
  const { form, fallbackGainWord } = LAWS[format.law]
  const unit = timeUnitOf(format, ts)
  const [first, second, third] = TERMS.map((term) => {
    const word = term === 'kp' && words.kp <= 0 ? (fallbackGainWord ?? 0) : words[term]
    return Math.max(0, word) / format.words[term].perUnit
  })
  // A band of 0 is on/off control, and a parallel law may have no proportional term at all.
  const gain = form === 'band' ? PID_SCALE.max / Math.max(first, 1) : Math.max(first, 1e-9)
  const [ti, td] = form === 'parallel' ? [second && gain / second, third / gain] : [second, third]
  return { kp: gain * format.gainScale, ti: ti * unit, td: td * unit }
}

/** The nearest words, or with `cautious` the nearest that give no more gain. They may be out of range. */
export function wordsOf(format: GainFormat, gains: Gains, ts: number, cautious = false): GainWords {
  const { form } = LAWS[format.law]
  const unit = timeUnitOf(format, ts)
  const word = (term: Term, value: number, round = Math.round): number =>
    roundedTo(format.words[term], value, cautious ? round : Math.round)
  const gain = gains.kp / format.gainScale
  const kp = form === 'band' ? word('kp', PID_SCALE.max / gain, Math.ceil) : word('kp', gain, Math.floor)
  const [ti, td] = [gains.ti / unit, gains.td / unit]
  if (form !== 'parallel') return { kp, ti: word('ti', ti), td: word('td', td) }
  const rounded = kp / format.words.kp.perUnit
  return { kp, ti: word('ti', ti && rounded / ti, Math.floor), td: word('td', rounded * td) }
}

/** An ideal-form tuning as this law would hold it. Undefined where the series form has no equal. */
export function convertTo(format: GainFormat, ideal: Gains, ts: number): GainWords | undefined {
  const gains = LAWS[format.law].form === 'series' ? idealToSeries(ideal) : ideal
  return gains && wordsOf(format, gains, ts)
}

/** The terms whose words are out of range, or have lost their action in rounding. */
export function misfits(format: GainFormat, words: GainWords, wanted?: Gains): Term[] {
  return TERMS.filter((term) => {
    const { min, max } = format.words[term]
    const isLost = words[term] === 0 && (term === 'kp' || (term === 'ti' && Boolean(wanted?.ti)))
    return words[term] < min || words[term] > max || isLost
  })
}

export function withinRange(format: GainFormat, words: GainWords): GainWords {
  const [kp, ti, td] = TERMS.map((term) => clamp(words[term], format.words[term].min, format.words[term].max))
  return { kp, ti, td }
}

/** The largest gain that its word holds, in counts per count. */
export function largestKp(format: GainFormat): number {
  const { min, max } = format.words.kp
  return gainsOf(format, { kp: LAWS[format.law].form === 'band' ? min : max, ti: 0, td: 0 }, 1).kp
}

/** The smallest gain above 0 that its word holds. */
export function smallestKp(format: GainFormat): number {
  const { max, isFloat } = format.words.kp
  const word = LAWS[format.law].form === 'band' ? max : isFloat ? 1e-6 : 1
  return gainsOf(format, { kp: word, ti: 0, td: 0 }, 1).kp
}

/** The times that can be tried for Ti or Td: whole multiples of `seconds`, up to `count` of them. */
export function timeSteps(
  format: GainFormat,
  term: 'ti' | 'td',
  ts: number,
): { seconds: number; count: number } {
  const { perUnit, max, isFloat } = format.words[term]
  const isFree = isFloat || LAWS[format.law].form === 'parallel'
  return isFree
    ? { seconds: ts / 20, count: 2 ** 20 }
    : { seconds: timeUnitOf(format, ts) / perUnit, count: max }
}

export function timeUnitOf({ law, timeUnitSeconds }: GainFormat, ts: number): number {
  return LAWS[law].countsCalls ? ts : timeUnitSeconds
}

function roundedTo({ perUnit, isFloat }: WordScale, value: number, round: (value: number) => number): number {
  // 0.29 × 100 is a hair under 29.
  const word = significant(value * perUnit, 12)
  if (!isFloat || word === 0) return round(word)
  const grain = 10 ** (Math.floor(Math.log10(word)) + 1 - FLOAT_DIGITS)
  return significant(round(significant(word / grain, 12)) * grain, FLOAT_DIGITS)
}

/** Exact, by matching the two forms' numerators over the same filter. */
function seriesToIdeal({ kp, ti, td }: Gains, filterSeconds: number): Gains {
  if (ti === 0) return { kp, ti, td: td - filterSeconds }
  const sum = ti + td - filterSeconds
  return { kp: (kp * sum) / ti, ti: sum, td: (ti * td) / sum - filterSeconds }
}

function idealToSeries({ kp, ti, td }: Gains): Gains | undefined {
  if (ti === 0) return { kp, ti, td }
  if (4 * td > ti * (1 + 1e-9)) return undefined
  const share = (1 + Math.sqrt(Math.max(0, 1 - (4 * td) / ti))) / 2
  return { kp: kp * share, ti: ti * share, td: td / share }
}
