import { WORD_RANGE } from '../../address/values'
import { PID_SCALE } from '../../controllers/twido'
import type { Range } from '../../numbers'
import { LAW_IDS, type LawId, lawOf } from '../law/laws'

/** As the vendor's tools group a PID's settings. */
export const TABS = ['General', 'Input', 'PID', 'AT', 'Output'] as const
export type Tab = (typeof TABS)[number]

/** One setting of a PID, which the program holds as a constant or at an address. */
export interface Role {
  name: string
  tab: Tab
  kind: 'word' | 'bit'
  laws: readonly LawId[]
  /** What its counts are counts of. A converted value is in the range of the PID's own conversion. */
  scale?: 'measured' | 'converted' | 'output'
  /** The constants that it takes. Left out, it must be an address. */
  constant?: Range
  /** Names for its values, by value. */
  choices?: Partial<Record<number, string>>
  /** The word's unit. */
  unit?: string
  /** What an empty setting means. Left out, it cannot be empty. */
  empty?: string
  /** The PID only writes it, and Ferrule has no need to read it. */
  isUnread?: boolean
}

const BUILT_IN = ['twido', 'm221'] as const
const BIT = { min: 0, max: 1 }
const GAIN = { min: 0, max: 1e6 }
const every = { laws: LAW_IDS }
const builtIn = { laws: BUILT_IN, kind: 'word' } as const
const converted = { ...builtIn, scale: 'converted', constant: WORD_RANGE, empty: 'none' } as const
const discrete = { laws: BUILT_IN, kind: 'bit', empty: 'none', isUnread: true } as const
const outputLimit = { ...builtIn, tab: 'Output', scale: 'output', constant: PID_SCALE } as const

const TABLE = {
  mode: {
    ...builtIn,
    name: 'Mode word',
    tab: 'General',
    constant: { min: 1, max: 4 },
    choices: { 1: 'PID', 2: 'AT + PID', 3: 'AT', 4: 'PI' },
    empty: 'PID',
  },
  enable: {
    ...every,
    name: 'Enable bit',
    tab: 'General',
    kind: 'bit',
    choices: { 0: 'off', 1: 'enabled' },
    empty: 'always on',
  },
  state: { ...builtIn, name: 'State word', tab: 'General', empty: 'none' },
  pv: { ...every, name: 'Measurement', tab: 'Input', kind: 'word', scale: 'measured' },
  conversionMin: { ...builtIn, name: 'Conversion from', tab: 'Input', constant: WORD_RANGE, empty: 'none' },
  conversionMax: { ...builtIn, name: 'Conversion to', tab: 'Input', constant: WORD_RANGE, empty: 'none' },
  filter: {
    name: 'Input filter',
    tab: 'Input',
    kind: 'word',
    laws: ['m221'],
    constant: PID_SCALE,
    unit: '× 0.1 s',
    empty: 'none',
  },
  alarmLow: { ...converted, name: 'Low alarm', tab: 'Input' },
  alarmLowOutput: { ...discrete, name: 'Low alarm bit', tab: 'Input' },
  alarmHigh: { ...converted, name: 'High alarm', tab: 'Input' },
  alarmHighOutput: { ...discrete, name: 'High alarm bit', tab: 'Input' },
  setpoint: {
    ...every,
    name: 'Setpoint',
    tab: 'PID',
    kind: 'word',
    scale: 'converted',
    constant: WORD_RANGE,
  },
  kp: { ...every, name: 'Kp', tab: 'PID', kind: 'word', constant: GAIN },
  ti: { ...every, name: 'Ti', tab: 'PID', kind: 'word', constant: GAIN },
  td: { ...every, name: 'Td', tab: 'PID', kind: 'word', constant: GAIN },
  atLimit: { ...converted, name: 'AT measurement limit', tab: 'AT', laws: ['twido'] },
  atStep: { ...outputLimit, name: 'AT output', tab: 'AT', laws: ['twido'], empty: 'none' },
  atRangeMin: { ...converted, name: 'AT range from', tab: 'AT', laws: ['m221'], empty: '0' },
  atRangeMax: { ...converted, name: 'AT range to', tab: 'AT', laws: ['m221'], empty: '10000' },
  // The manual names the three speeds but gives them no numbers, so these are Ferrule's own.
  atSpeed: {
    name: 'AT dynamic corrector',
    tab: 'AT',
    kind: 'word',
    laws: ['m221'],
    constant: { min: 1, max: 3 },
    choices: { 1: 'fast', 2: 'medium', 3: 'slow' },
    empty: 'medium',
  },
  atTrigger: { name: 'AT trigger', tab: 'AT', kind: 'bit', laws: ['m221'], empty: 'none' },
  action: {
    ...every,
    name: 'Action bit',
    tab: 'Output',
    kind: 'bit',
    constant: BIT,
    choices: { 0: 'reverse', 1: 'direct' },
    empty: 'not known',
  },
  limitsOn: {
    name: 'Limits bit',
    tab: 'Output',
    kind: 'bit',
    laws: BUILT_IN,
    constant: BIT,
    choices: { 0: 'off', 1: 'on' },
    empty: 'on',
  },
  outputMin: { ...outputLimit, name: 'Output from', laws: LAW_IDS, empty: '0' },
  outputMax: { ...outputLimit, name: 'Output to', laws: LAW_IDS, empty: '10000' },
  manual: {
    ...every,
    name: 'Manual bit',
    tab: 'Output',
    kind: 'bit',
    constant: BIT,
    choices: { 0: 'automatic', 1: 'manual' },
    empty: 'no manual',
  },
  manualOutput: {
    ...every,
    name: 'Manual output',
    tab: 'Output',
    kind: 'word',
    scale: 'output',
    constant: PID_SCALE,
    empty: 'none',
  },
  output: { ...every, name: 'Output', tab: 'Output', kind: 'word', scale: 'output' },
  pwmPeriod: {
    ...builtIn,
    name: 'PWM period',
    tab: 'Output',
    constant: { min: 1, max: 500 },
    unit: '× 0.1 s',
    empty: 'no PWM',
  },
  pwmOutput: { ...discrete, name: 'PWM output', tab: 'Output', empty: 'no PWM' },
} satisfies Record<string, Role>

export type LoopRole = keyof typeof TABLE
export const ROLES: Record<LoopRole, Role> = TABLE

/** Those that every loop lists, if only as null, in the order of a project file. */
export const CORE_ROLES = [
  'pv',
  'setpoint',
  'output',
  'kp',
  'ti',
  'td',
  'manual',
  'manualOutput',
  'mode',
  'enable',
  'action',
] as const satisfies LoopRole[]

export type CoreRole = (typeof CORE_ROLES)[number]
export type ExtraRole = Exclude<LoopRole, CoreRole>

const IN_TAB_ORDER = Object.keys(TABLE) as LoopRole[]
export const EXTRA_ROLES = IN_TAB_ORDER.filter(
  (role) => !CORE_ROLES.includes(role as CoreRole),
) as ExtraRole[]
export const LOOP_ROLES: LoopRole[] = [...CORE_ROLES, ...EXTRA_ROLES]

/** The settings that this loop's law has, in the order of the tabs. */
export function rolesOf({ law = 'twido' }: { law?: LawId }): LoopRole[] {
  return IN_TAB_ORDER.filter((role) => ROLES[role].laws.includes(law))
}

/** The three gains go by their own law's names. */
export function roleName(loop: { law?: LawId }, role: LoopRole): string {
  return role === 'kp' || role === 'ti' || role === 'td' ? lawOf(loop).names[role] : ROLES[role].name
}
