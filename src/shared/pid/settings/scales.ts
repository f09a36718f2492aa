import { type Address, parseAddress } from '../../address/address'
import { decodeValue, encodeValue, type Value } from '../../address/values'
import { PROFILES } from '../../controllers/profiles'
import { PID_SCALE } from '../../controllers/twido'
import { type Range, significant } from '../../numbers'
import type { Loop } from '../../project/loop'
import { FLOAT_WORD, type GainFormat, plainFormat } from '../law/gain-format'
import { lawOf, type WordScale } from '../law/laws'
import type { Term } from '../law/tuning'
import { USUAL_DEVICE } from './new-loop'
import { type LoopRole, ROLES } from './roles'

/** The controller's own value is `offset + perCount · counts`. */
interface Line {
  perCount: number
  offset: number
}

const SAME: Line = { perCount: 1, offset: 0 }
const TENTHS = 10

export function addressOf(loop: Loop, name: string): Address {
  return parseAddress(name, PROFILES[lawOf(loop).profile])
}

/** Ferrule works in counts of the measurement, and in an output of 0 to 10000. */
export function toWorking(loop: Loop, conversion: Range | null, role: LoopRole, raw: Value): Value {
  if (ROLES[role].kind === 'bit') return Boolean(raw) !== isInverted(loop, role)
  const line = lineOf(loop, conversion, role)
  return line === SAME ? raw : significant((Number(raw) - line.offset) / line.perCount, 10)
}

/** The nearest value that the setting's address can hold. */
export function toRaw(loop: Loop, conversion: Range | null, role: LoopRole, working: Value): Value {
  if (ROLES[role].kind === 'bit') return Boolean(working) !== isInverted(loop, role)
  const { perCount, offset } = lineOf(loop, conversion, role)
  const raw = offset + perCount * Number(working)
  const float = floatAt(loop, role)
  return float ? decodeValue(float, encodeValue(float, raw, [])) : Math.round(raw) + 0
}

/** `filter` and `pwmPeriod` are the PID's words for them, where it has any. */
export function formatOf(
  loop: Loop,
  { filter, pwmPeriod }: Partial<Record<LoopRole, Value>> = {},
): GainFormat {
  const plain = plainFormat(loop.law ?? 'twido')
  const traits = {
    ...plain.traits,
    ...(Number(filter) > 0 && { inputLagSeconds: Number(filter) / TENTHS }),
    ...(Number(pwmPeriod) > 0 && loop.addresses.pwmOutput && { pwmSeconds: Number(pwmPeriod) / TENTHS }),
  }
  if (lawOf(loop).words) return { ...plain, traits }

  const { gainIn, timeUnit, perUnit, derivativeOn, derivativeFilter } = loop.device ?? USUAL_DEVICE
  const scaleOf = (term: Term): WordScale =>
    floatAt(loop, term) ? FLOAT_WORD : { min: 0, max: 32_767, perUnit: perUnit[term] }
  return {
    ...plain,
    words: { kp: scaleOf('kp'), ti: scaleOf('ti'), td: scaleOf('td') },
    gainScale:
      gainIn === 'percent'
        ? PID_SCALE.max / (loop.measurement.max - loop.measurement.min)
        : lineOf(loop, null, 'pv').perCount / lineOf(loop, null, 'output').perCount,
    timeUnitSeconds: timeUnit === 'min' ? 60 : 1,
    derivativeFilter,
    traits: { ...traits, ...(derivativeOn === 'measurement' && { derivativeOnMeasurement: true }) },
  }
}

function lineOf(loop: Loop, conversion: Range | null, role: LoopRole): Line {
  const { scale } = ROLES[role]
  if (scale === 'output') return loop.device ? spanning(loop.device.output) : SAME
  if (scale === 'converted' && conversion) return spanning(conversion)
  // A float holds the value in its units, and a constant is written as the measurement is.
  return scale && floatAt(loop, loop.addresses[role] ? role : 'pv') ? loop.measurement : SAME
}

function spanning({ min, max }: Range): Line {
  return { perCount: (max - min) / PID_SCALE.max, offset: min }
}

function floatAt(loop: Loop, role: LoopRole): Address | undefined {
  const name = loop.addresses[role]
  const address = name && lawOf(loop).profile === 'modbus' ? addressOf(loop, name) : undefined
  return address?.kind === 'float' ? address : undefined
}

function isInverted({ device }: Loop, role: LoopRole): boolean {
  return role === 'manual' && device?.bitMeans === 'automatic'
}
