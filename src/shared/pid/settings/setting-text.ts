import { PID_SCALE } from '../../controllers/twido'
import { type Range, significant } from '../../numbers'
import type { Loop } from '../../project/loop'
import { lawOf } from '../law/laws'
import { CORE_ROLES, type CoreRole, type LoopRole, ROLES } from './roles'

const ENDS: Partial<Record<LoopRole, 'min' | 'max'>> = { outputMin: 'min', outputMax: 'max' }

export function constantOf(loop: Loop, role: LoopRole): number | undefined {
  if (loop.addresses[role]) return undefined
  const end = ENDS[role]
  if (!end) return loop.constants?.[role]
  const { min, max } = ownOutputRange(loop)
  return significant(min + ((max - min) * loop.output[end]) / PID_SCALE.max, 10)
}

/** The output's limits are kept in counts, and typed as the device has them. */
function ownOutputRange({ device }: Loop): Range {
  return device?.output ?? PID_SCALE
}

function outputCounts(loop: Loop, typed: number): number {
  const { min, max } = ownOutputRange(loop)
  return Math.round((PID_SCALE.max * (typed - min)) / (max - min))
}

/** A setting as it is typed: its address, its constant, or nothing. */
export function settingText(loop: Loop, role: LoopRole): string {
  const constant = constantOf(loop, role)
  if (constant === undefined) return loop.addresses[role] ?? ''
  return ROLES[role].choices?.[constant] ?? String(constant)
}

/** The loop with that text for one setting. The loop's schema judges the result. */
export function withSettingText(loop: Loop, role: LoopRole, typed: string): Loop {
  const text = typed.trim()
  const constant = constantIn(loop, role, text)
  const { [role]: _address, ...otherAddresses } = loop.addresses
  const { [role]: _constant, ...otherConstants } = loop.constants ?? {}
  const address = constant === undefined && text !== '' ? text : null
  const isListed = address !== null || CORE_ROLES.includes(role as CoreRole)
  const end = ENDS[role]
  const constants = constant === undefined || end ? otherConstants : { ...otherConstants, [role]: constant }
  return {
    ...loop,
    addresses: { ...otherAddresses, ...(isListed && { [role]: address }) } as Loop['addresses'],
    constants: Object.keys(constants).length > 0 ? constants : undefined,
    output: end
      ? { ...loop.output, [end]: constant === undefined ? PID_SCALE[end] : outputCounts(loop, constant) }
      : loop.output,
  }
}

/** On a plain Modbus device five or six digits are a reference, such as 40001, and no constant. */
function constantIn(loop: Loop, role: LoopRole, text: string): number | undefined {
  const { choices = {}, constant, kind } = ROLES[role]
  const plain = (name: string | undefined): string | undefined => name?.toLowerCase().replace(/\s/g, '')
  const named = Object.keys(choices).find((value) => plain(choices[Number(value)]) === plain(text))
  if (named !== undefined) return Number(named)
  const mayBeReference = lawOf(loop).profile === 'modbus' ? /^[0134]\d{4,5}$/ : /^(4\d{4,5}|0\d{4,5})$/
  const isReference = mayBeReference.test(text) && !(ENDS[role] && Number(text) === PID_SCALE.max)
  if (isReference || (!constant && kind === 'word')) return undefined
  return /^[+-]?\d+([.,]\d+)?$/.test(text) ? Number(text.replace(',', '.')) : undefined
}
