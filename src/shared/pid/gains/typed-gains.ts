import { clearerSpellings } from '../../format'
import { significant } from '../../numbers'
import { type GainFormat, misfits } from '../law/gain-format'
import { type GainWords, TERMS, type Term } from '../law/tuning'
import { describeRange } from './compare'

export interface TypedGains {
  /** Left out if any of the three has an error. */
  words?: GainWords
  errors: Partial<Record<Term, string>>
}

/** Gains as a person says them (12.5, not the word 1250), with a decimal point or comma. */
export function readTypedGains(format: GainFormat, typed: Record<Term, string>): TypedGains {
  const words = { kp: 0, ti: 0, td: 0 }
  const errors: TypedGains['errors'] = {}
  for (const term of TERMS) {
    const text = typed[term].trim()
    const { perUnit, isFloat } = format.words[term]
    words[term] = significant(Number(text.replace(',', '.')) * perUnit, 12)
    const error = !/^(\d+[.,]?\d*|[.,]\d+)$/.test(text)
      ? 'Give a number, 0 or more.'
      : (clearerSpellings(text) ??
        (isFloat || Number.isInteger(words[term]) ? undefined : `It goes in steps of ${1 / perUnit}.`))
    if (error) errors[term] = error
  }
  for (const term of misfits(format, words)) errors[term] ??= describeRange(format, term)
  return Object.keys(errors).length > 0 ? { errors } : { words, errors }
}
