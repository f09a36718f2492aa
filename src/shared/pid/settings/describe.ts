import type { Value } from '../../address/values'
import { formatPidState } from '../../controllers/pid-states'
import { formatInUnits, OUTPUT_PERCENT } from '../../format'
import { type Range, significant } from '../../numbers'
import type { Loop } from '../../project/loop'
import type { GainFormat } from '../law/gain-format'
import { LAWS } from '../law/laws'
import { type GainWords, TERMS, type Term } from '../law/tuning'
import { type LoopRole, ROLES } from './roles'
import { formatOf, toWorking } from './scales'

/** A gain's word as a person would say it: 1250 is 12.5. */
export function shownGain(format: GainFormat, term: Term, word: number): number {
  return significant(word / format.words[term].perUnit, 10)
}

export function unitOfGain({ law, timeUnitSeconds }: GainFormat, term: Term): string {
  const { form, countsCalls } = LAWS[law]
  if (term === 'kp') return form === 'band' ? 'counts' : ''
  const unit = countsCalls ? 'calls' : timeUnitSeconds === 1 ? 's' : 'min'
  return form === 'parallel' && term === 'ti' ? `/${unit}` : unit
}

export function describeGain(format: GainFormat, term: Term, word: number): string {
  return `${shownGain(format, term, word)} ${unitOfGain(format, term)}`.trim()
}

export function describeGains(format: GainFormat, words: GainWords): string {
  return TERMS.map(
    (term) => `${LAWS[format.law].names[term]} ${describeGain(format, term, words[term])}`,
  ).join(', ')
}

/** What a value means, as the controller holds it for one of the loop's settings. */
export function describeSetting(loop: Loop, conversion: Range | null, role: LoopRole, raw: Value): string {
  const { scale, choices } = ROLES[role]
  const working = Number(toWorking(loop, conversion, role, raw))
  if (scale) return formatInUnits(working, scale === 'output' ? OUTPUT_PERCENT : loop.measurement)
  if (role === 'kp' || role === 'ti' || role === 'td') return describeGain(formatOf(loop), role, working)
  if (role === 'filter' || role === 'pwmPeriod') return `${working / 10} s`
  if (role === 'state') return formatPidState(working)
  if (role === 'mode') return `${working}: ${choices?.[working] ?? (working === 0 ? 'none' : 'invalid')}`
  const isNamed = role !== 'atSpeed' || !loop.addresses.atSpeed
  return (isNamed && choices?.[working]) || String(working)
}
