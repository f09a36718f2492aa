import type { Value } from '../address/values'
import { PID_MODE, PID_WORDS } from '../controllers/twido'
import type { Loop, LoopRole } from '../project/loop'
import { type Action, type GainWords, type Tuning, tuningOf } from './twido-law'

/** One reading of a loop, in raw counts. Null where the loop has no address for it. */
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
  tsSeconds: number
}

/** A value to put at one of the loop's addresses. */
export interface LoopChange {
  role: LoopRole
  address: string
  from: Value
  to: Value
}

export function addressesOf(loop: Loop): string[] {
  return [...Object.values(loop.addresses), loop.samplingPeriod].filter(
    (address) => typeof address === 'string',
  )
}

export function loopValuesFrom(loop: Loop, read: (address: string) => Value): LoopValues {
  const { addresses, samplingPeriod } = loop
  const number = (address: string): number => Number(read(address))
  return {
    pv: number(addresses.pv),
    setpoint: number(addresses.setpoint),
    output: number(addresses.output),
    kp: number(addresses.kp),
    ti: number(addresses.ti),
    td: number(addresses.td),
    manual: read(addresses.manual) === true,
    manualOutput: number(addresses.manualOutput),
    mode: addresses.mode === null ? null : number(addresses.mode),
    enable: addresses.enable === null ? null : read(addresses.enable) === true,
    action: addresses.action === null ? null : read(addresses.action) === true,
    tsSeconds:
      typeof samplingPeriod === 'number' ? samplingPeriod : number(samplingPeriod) / PID_WORDS.ts.perUnit,
  }
}

export function hasRegulatingMode({ mode }: LoopValues): boolean {
  return mode === null || mode === PID_MODE.pid || mode === PID_MODE.pi
}

/** Whether the PID drives its output at all, in manual or in automatic. */
export function isRunning(values: LoopValues): boolean {
  return values.enable !== false && hasRegulatingMode(values)
}

export function describeMode(values: LoopValues): 'Off' | 'Manual' | 'Automatic' | 'Auto-tuning' {
  if (values.enable === false) return 'Off'
  if (values.mode === PID_MODE.autoTune || values.mode === PID_MODE.autoTuneThenPid) return 'Auto-tuning'
  if (!hasRegulatingMode(values)) return 'Off'
  return values.manual ? 'Manual' : 'Automatic'
}

/** The gains in force. An action held as a constant cannot be read, so `assumed` stands in for it. */
export function presentTuning(values: LoopValues, assumed: Action): Tuning {
  const fromBit = values.action ? 'direct' : 'reverse'
  return tuningOf(
    values,
    values.tsSeconds,
    values.action === null ? assumed : fromBit,
    values.mode ?? undefined,
  )
}

/** The writes that take the loop to `wanted`, in that order, without those that would change nothing. */
export function changesTo(
  loop: Loop,
  values: LoopValues,
  wanted: [LoopRole, Value | undefined][],
): LoopChange[] {
  return wanted.flatMap(([role, to]) => {
    const address = loop.addresses[role]
    const from = values[role]
    return address === null || from === null || to === undefined || from === to
      ? []
      : [{ role, address, from, to }]
  })
}

/** How long the output may take to follow a manual value: the PID's next sample, and room for a slow line. */
export function followSeconds({ tsSeconds }: LoopValues): number {
  return 2 * tsSeconds + 2
}
