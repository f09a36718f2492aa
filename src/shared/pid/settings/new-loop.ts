import { PID_SCALE } from '../../controllers/twido'
import { RAW_COUNTS } from '../../format'
import type { Device, Loop } from '../../project/loop'
import { isBuiltIn, LAWS, type LawId, lawOf } from '../law/laws'
import { EXTRA_ROLES, rolesOf } from './roles'

export const USUAL_DEVICE: Device = {
  output: { ...PID_SCALE },
  gainIn: 'percent',
  timeUnit: 's',
  perUnit: { kp: 100, ti: 10, td: 10 },
  derivativeOn: 'error',
  derivativeFilter: 0,
  bitMeans: 'manual',
}

/** Each further loop's addresses start this much higher. */
const STRIDE = { words: 30, bits: 4 }

/** The first loop has the addresses of the Twido guide's quick start, with the measurement copied to %MW1. */
export function quickStartLoop(controller: string, law: LawId = 'twido', number = 0): Loop {
  return {
    id: `loop-${number + 1}`,
    name: `PID ${number}`,
    controller,
    ...(law !== 'twido' && { law }),
    addresses: usualAddresses(law, number),
    samplingPeriod: 1,
    measurement: { ...RAW_COUNTS, ...PID_SCALE },
    output: { ...PID_SCALE },
    limits: { ...PID_SCALE },
  }
}

/** Whether it is still the loop that every new project has, and so only a guess at where things are. */
export function isUntouched(loop: Loop): boolean {
  const { name, addresses, measurement } = quickStartLoop(loop.controller, loop.law)
  const roles = Object.keys(addresses) as (keyof Loop['addresses'])[]
  const isAsNew = loop.name === name && loop.measurement.unit === measurement.unit
  return isAsNew && roles.every((role) => loop.addresses[role] === addresses[role])
}

function usualAddresses(law: LawId, number: number): Loop['addresses'] {
  const [wordPrefix, bitPrefix, firstBit] = (
    {
      twido: ['%MW', '%M', 0],
      m221: ['%MW', '%M', 0],
      td240: ['V', 'M', 1],
      modbus: ['HR', 'CO', 0],
    } as const
  )[LAWS[law].profile]
  const word = (offset: number): string => `${wordPrefix}${number * STRIDE.words + offset}`
  const bit = (offset: number): string => `${bitPrefix}${firstBit + number * STRIDE.bits + offset}`
  const switches = isBuiltIn({ law })
    ? { mode: word(17), enable: bit(0), action: bit(1) }
    : { mode: null, enable: null, action: null }
  return {
    pv: word(1),
    setpoint: word(0),
    output: word(15),
    kp: word(10),
    ti: word(11),
    td: word(12),
    manual: bit(2),
    manualOutput: word(18),
    ...switches,
  }
}

/** The n of `[PID n]`. `loops` are its controller's. */
export function numberOf(loop: Loop, loops: readonly Loop[]): number {
  return loop.number ?? loops.findIndex(({ id }) => id === loop.id)
}

/** Addresses carry over between laws that spell them alike, and otherwise start afresh. */
export function withLaw(loop: Loop, law: LawId): Loop {
  const isAlike = isBuiltIn(loop) ? isBuiltIn({ law }) : lawOf(loop).profile === LAWS[law].profile
  if (!isAlike) {
    const { constants, device, ...kept } = loop
    const samplingPeriod = typeof loop.samplingPeriod === 'number' ? loop.samplingPeriod : 1
    return { ...kept, law, samplingPeriod, addresses: usualAddresses(law, loop.number ?? 0) }
  }
  const changed = structuredClone({ ...loop, law })
  for (const role of EXTRA_ROLES.filter((each) => !rolesOf(changed).includes(each))) {
    delete changed.addresses[role]
    delete changed.constants?.[role]
  }
  return changed
}
