import type { Value } from '../address/values'
import { claim, overlaps } from '../agent/claims'
import { PID_STATE } from '../controllers/pid-states'
import { PID_MODE, PID_SCALE, PID_WORDS } from '../controllers/twido'
import type { Range } from '../numbers'
import type { Loop } from '../project/loop'
import { tuningOf } from './law/gain-format'
import type { Action, GainWords, Tuning } from './law/tuning'
import { LOOP_ROLES, type LoopRole, ROLES } from './settings/roles'
import { formatOf, toRaw, toWorking } from './settings/scales'

/** One reading of a loop, in counts, with the gains as their words. Null where a setting is not known. */
export interface LoopValues extends GainWords {
  pv: number
  setpoint: number
  output: number
  manual: boolean
  manualOutput: number
  mode: number | null
  enable: boolean | null
  /** True is direct. */
  action: boolean | null
  /** The state word's bit pattern. */
  state: number | null
  tsSeconds: number
  /** Those in force. */
  outputLimits: Range
  conversion: Range | null
  /** Every setting that is in use, exactly as the controller holds it. */
  raw: Partial<Record<LoopRole, Value>>
}

/** A value to put at one of the loop's addresses, as the controller holds it. */
export interface LoopChange {
  role: LoopRole
  address: string
  from: Value
  to: Value
}

export type LoopMode = 'Off' | 'Manual' | 'Automatic' | 'Auto-tuning'

/** Those that are read. */
export function addressesOf(loop: Loop): string[] {
  return placesOf(
    loop,
    LOOP_ROLES.filter((role) => !ROLES[role].isUnread),
  )
}

export function everyAddressOf(loop: Loop): string[] {
  return placesOf(loop, LOOP_ROLES)
}

/** The first of its addresses that lies in a block of memory words. */
export function addressWithin(
  loop: Loop,
  { start, size }: { start: number; size: number },
): string | undefined {
  return everyAddressOf(loop).find((name) => claim(name, '').some((each) => overlaps(each, start, size)))
}

function placesOf({ addresses, samplingPeriod }: Loop, roles: LoopRole[]): string[] {
  return [...roles.map((role) => addresses[role]), samplingPeriod].filter(
    (place) => typeof place === 'string',
  )
}

export function loopValuesFrom(loop: Loop, read: (address: string) => Value): LoopValues {
  const { addresses, constants, samplingPeriod } = loop
  const raw: LoopValues['raw'] = {}
  for (const role of LOOP_ROLES) {
    const address = addresses[role]
    const value = address && !ROLES[role].isUnread ? read(address) : constants?.[role]
    if (value !== undefined) raw[role] = value
  }
  const conversion = conversionIn(raw)
  const number = (role: LoopRole): number | null => countsOf(loop, { raw, conversion }, role)
  const bit = (role: LoopRole): boolean | null => (raw[role] === undefined ? null : number(role) === 1)
  const limits = { min: number('outputMin') ?? loop.output.min, max: number('outputMax') ?? loop.output.max }
  return {
    pv: number('pv') ?? 0,
    setpoint: number('setpoint') ?? 0,
    output: number('output') ?? 0,
    kp: number('kp') ?? 0,
    ti: number('ti') ?? 0,
    td: number('td') ?? 0,
    manual: bit('manual') ?? false,
    manualOutput: number('manualOutput') ?? 0,
    mode: number('mode'),
    enable: bit('enable'),
    action: bit('action'),
    state: raw.state === undefined ? null : Number(raw.state) & 0xffff,
    tsSeconds:
      typeof samplingPeriod === 'number'
        ? samplingPeriod
        : Number(read(samplingPeriod)) / PID_WORDS.ts.perUnit,
    outputLimits: bit('limitsOn') === false ? PID_SCALE : limits,
    conversion,
    raw,
  }
}

/** The range of the PID's input conversion, from a reading or from a loop's constants. */
export function conversionIn({ conversionMin, conversionMax }: LoopValues['raw'] = {}): Range | null {
  const [min, max] = [Number(conversionMin), Number(conversionMax)]
  return min < max ? { min, max } : null
}

/** Any setting in Ferrule's own counts; null if it is not in use. */
export function countsOf(
  loop: Loop,
  { raw, conversion }: Pick<LoopValues, 'raw' | 'conversion'>,
  role: LoopRole,
): number | null {
  const value = raw[role]
  return value === undefined ? null : Number(toWorking(loop, conversion, role, value))
}

/** The nearest number of counts that the setting's address can hold. */
export function reachable(loop: Loop, { conversion }: LoopValues, role: LoopRole, counts: number): number {
  return Number(toWorking(loop, conversion, role, toRaw(loop, conversion, role, counts)))
}

export function hasRegulatingMode({ mode }: LoopValues): boolean {
  return mode === null || mode === PID_MODE.pid || mode === PID_MODE.pi
}

export function hasAutoTuneMode({ mode }: LoopValues): boolean {
  return mode === PID_MODE.autoTune || mode === PID_MODE.autoTuneThenPid
}

/** Whether the PID drives its output at all, in manual or in automatic. */
export function isRunning(values: LoopValues): boolean {
  return values.enable !== false && hasRegulatingMode(values)
}

export function saysRegulating({ state }: LoopValues): boolean {
  return state === PID_STATE.regulating || state === PID_STATE.atSetpoint
}

export function describeMode(values: LoopValues): LoopMode {
  if (values.enable === false) return 'Off'
  if (hasAutoTuneMode(values) && !saysRegulating(values)) return 'Auto-tuning'
  if (!hasRegulatingMode(values) && !hasAutoTuneMode(values)) return 'Off'
  return values.manual ? 'Manual' : 'Automatic'
}

/** The words that act: in PI mode, Td does not. */
export function actingWords({ kp, ti, td, mode }: LoopValues): GainWords {
  return { kp, ti, td: mode === PID_MODE.pi ? 0 : td }
}

/** An action that is not known cannot be read, so `assumed` stands in for it. */
export function actionOf({ action }: LoopValues, assumed: Action): Action {
  if (action === null) return assumed
  return action ? 'direct' : 'reverse'
}

/** The gains in force. */
export function presentTuning(loop: Loop, values: LoopValues, assumed: Action): Tuning {
  return tuningOf(
    formatOf(loop, values.raw),
    actingWords(values),
    values.tsSeconds,
    actionOf(values, assumed),
  )
}

/** The writes that take the loop to `wanted`, in that order, without those that would change nothing. */
export function changesTo(
  loop: Loop,
  values: LoopValues,
  wanted: [LoopRole, Value | undefined][],
): LoopChange[] {
  return wanted.flatMap(([role, working]) => {
    const [address, from] = [loop.addresses[role], values.raw[role]]
    if (!address || from === undefined || working === undefined) return []
    const to = toRaw(loop, values.conversion, role, working)
    return from === to ? [] : [{ role, address, from, to }]
  })
}

/** Which of the PID's own alarms the measurement has reached. */
export function alarmOf(loop: Loop, values: LoopValues): 'low' | 'high' | null {
  if (values.pv >= (countsOf(loop, values, 'alarmHigh') ?? Infinity)) return 'high'
  return values.pv <= (countsOf(loop, values, 'alarmLow') ?? -Infinity) ? 'low' : null
}

/** How long the output may take to follow a manual value: the PID's next sample, and room for a slow line. */
export function followSeconds({ tsSeconds }: LoopValues): number {
  return 2 * tsSeconds + 2
}
