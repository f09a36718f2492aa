import type { ProfileId } from '../../controllers/profile'
import { PID_WORDS } from '../../controllers/twido'
import type { Range } from '../../numbers'
import type { Term } from './tuning'

export const LAW_IDS = ['twido', 'm221', 'td240', 'ideal', 'parallel', 'series'] as const
export type LawId = (typeof LAW_IDS)[number]

/** A word holds its value times `perUnit`. A float is not rounded to whole numbers. */
export interface WordScale extends Range {
  perUnit: number
  isFloat?: boolean
}

/** All that Ferrule knows of a kind of PID. */
export interface Law {
  title: string
  formula: string
  form: 'ideal' | 'parallel' | 'series' | 'band'
  /** Whose way of writing addresses it takes. */
  profile: ProfileId
  names: Record<Term, string>
  /** Left out, the user gives them. */
  words?: Record<Term, WordScale>
  /** Its times count calls of the function, not seconds. */
  countsCalls?: boolean
  isPositional: boolean
  /** With no integral action it adds half scale to its output. */
  hasHalfScaleOffset: boolean
  /** What it uses in place of a gain word of zero or less. */
  fallbackGainWord?: number
  autoTune?: 'steps' | 'relay'
  /** Where its settings are entered. */
  editor: string
}

const IDEAL = 'u = Kp · (e + ∫e / Ti + Td · de/dt)'
const TIMES = { kp: 'Kp', ti: 'Ti', td: 'Td' }

const TWIDO: Law = {
  title: 'Twido',
  formula: IDEAL,
  form: 'ideal',
  profile: 'twido',
  names: TIMES,
  words: PID_WORDS,
  isPositional: false,
  hasHalfScaleOffset: true,
  fallbackGainWord: 100,
  autoTune: 'steps',
  editor: 'TwidoSuite',
}

const GENERIC = {
  profile: 'modbus',
  isPositional: true,
  hasHalfScaleOffset: false,
  editor: 'the device’s own tool',
} as const

export const LAWS: Record<LawId, Law> = {
  twido: TWIDO,
  m221: {
    ...TWIDO,
    title: 'Modicon M221',
    profile: 'm221',
    words: { ...PID_WORDS, ti: { ...PID_WORDS.ti, max: 36_000 } },
    autoTune: 'relay',
    editor: 'Machine Expert Basic',
  },
  td240: {
    title: 'Pixsys TD240',
    formula: 'u = 100 % / band · (e + ∫e / Ti + Td · de/dt)',
    form: 'band',
    profile: 'td240',
    names: { ...TIMES, kp: 'Band' },
    // The manual gives no ranges, so these are a word's.
    words: {
      kp: { min: 1, max: 32_767, perUnit: 1 },
      ti: { min: 0, max: 32_767, perUnit: 1 },
      td: { min: 0, max: 32_767, perUnit: 10 },
    },
    countsCalls: true,
    isPositional: true,
    hasHalfScaleOffset: true,
    editor: 'PLProg',
  },
  ideal: { ...GENERIC, title: 'Ideal PID', formula: IDEAL, form: 'ideal', names: TIMES },
  parallel: {
    ...GENERIC,
    title: 'Parallel PID',
    formula: 'u = Kp · e + Ki · ∫e + Kd · de/dt',
    form: 'parallel',
    names: { kp: 'Kp', ti: 'Ki', td: 'Kd' },
  },
  series: {
    ...GENERIC,
    title: 'Series PID',
    formula: 'u = Kp · (1 + 1 / (Ti·s)) · (1 + Td·s) · e',
    form: 'series',
    names: TIMES,
  },
}

export function lawOf({ law = 'twido' }: { law?: LawId }): Law {
  return LAWS[law]
}

/** Whether it is the PID instruction of a Twido or an M221, with its five tabs of settings. */
export function isBuiltIn(loop: { law?: LawId }): boolean {
  return lawOf(loop).autoTune !== undefined
}

/** A device that does not say what it is takes the Twido's law, as it takes its addresses. */
export function usualLawOf(profile: ProfileId): LawId {
  return profile === 'modbus' ? 'twido' : profile
}
