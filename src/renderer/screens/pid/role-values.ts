import type { Value } from '@shared/address/values'
import { PID_WORDS } from '@shared/controllers/twido'
import { formatInUnits, OUTPUT_PERCENT } from '@shared/format'
import type { Loop, LoopRole } from '@shared/project/loop'

const MODE_NAMES = ['none', 'PID', 'AT + PID', 'AT', 'PI']

/** What a raw value at one of the loop's addresses means. */
export function describeRoleValue(loop: Loop, role: LoopRole, value: Value): string {
  const counts = Number(value)
  switch (role) {
    case 'pv':
    case 'setpoint':
      return formatInUnits(counts, loop.measurement)
    case 'output':
    case 'manualOutput':
      return formatInUnits(counts, OUTPUT_PERCENT)
    case 'kp':
      return String(counts / PID_WORDS.kp.perUnit)
    case 'ti':
    case 'td':
      return `${counts / PID_WORDS[role].perUnit} s`
    case 'manual':
      return value ? 'manual' : 'automatic'
    case 'enable':
      return value ? 'enabled' : 'off'
    case 'action':
      return value ? 'direct' : 'reverse'
    case 'mode':
      return `${counts}: ${MODE_NAMES[counts] ?? 'invalid'}`
  }
}
