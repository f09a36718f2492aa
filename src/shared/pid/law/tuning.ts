/** `reverse` suits a measurement that rises with the output (heating). The action bit is 1 for `direct`. */
export type Action = 'reverse' | 'direct'

export const TERMS = ['kp', 'ti', 'td'] as const
export type Term = (typeof TERMS)[number]

/** What stands at a loop's three gain addresses, in its own law's units. */
export type GainWords = Record<Term, number>

/** How a controller differs from the Twido, which has none of these. */
export interface Traits {
  /** It keeps its integral as a sum, and does not add changes to the last output. */
  isPositional?: boolean
  /** A setpoint step then gives no derivative kick. */
  derivativeOnMeasurement?: boolean
  /** A first-order filter on the measurement, inside the PID. */
  inputLagSeconds?: number
  pwmSeconds?: number
}

/** What any law's words mean, in the ideal form. `kp` is positive, in counts per count, and the times are seconds. */
export interface Tuning extends Traits {
  kp: number
  ti: number
  td: number
  ts: number
  action: Action
  /** The time constant of the derivative's filter. */
  filterSeconds?: number
}

export const STRUCTURES = ['P', 'PI', 'PID'] as const
export type Structure = (typeof STRUCTURES)[number]

export function actionFor(processGain: number): Action {
  return processGain > 0 ? 'reverse' : 'direct'
}

export function isSameWords(one: GainWords, other: GainWords): boolean {
  return TERMS.every((term) => one[term] === other[term])
}
