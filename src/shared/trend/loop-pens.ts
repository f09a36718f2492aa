import { OUTPUT_PERCENT, type Scale } from '../format'
import { type Range, significant } from '../numbers'
import { unitOfGain } from '../pid/settings/describe'
import { type LoopRole, ROLES, roleName } from '../pid/settings/roles'
import { formatOf, toWorking } from '../pid/settings/scales'
import type { Loop } from '../project/loop'
import type { WatchRow } from '../watch/watch-table'

const SIGNALS = ['pv', 'setpoint', 'output', 'manual'] as const
/** Far enough from 0 that rounding does not reach the factor. */
const FAR_RAW = 10_000

/** What a trend of a loop shows. `conversion` is the range of the PID's own. */
export function loopRows(loop: Loop, conversion: Range | null): WatchRow[] {
  return SIGNALS.flatMap((role) => loopRow(loop, conversion, role) ?? [])
}

/** One of its settings, scaled from what its address holds. Undefined if it has no address. */
export function loopRow(loop: Loop, conversion: Range | null, role: LoopRole): WatchRow | undefined {
  const address = loop.addresses[role]
  if (!address) return undefined
  if (role === 'manual')
    return { address, symbol: loop.device?.bitMeans === 'automatic' ? 'Automatic' : 'Manual' }
  return { address, symbol: roleName(loop, role), scale: scaleOf(loop, conversion, role) }
}

function scaleOf(loop: Loop, conversion: Range | null, role: LoopRole): Scale | undefined {
  if (role === 'kp' || role === 'ti' || role === 'td') {
    const format = formatOf(loop)
    return { unit: unitOfGain(format, role), perCount: 1 / format.words[role].perUnit, offset: 0 }
  }
  if (!ROLES[role].scale) return undefined
  const { unit, perCount, offset } = ROLES[role].scale === 'output' ? OUTPUT_PERCENT : loop.measurement
  const unitsAt = (raw: number): number => offset + perCount * Number(toWorking(loop, conversion, role, raw))
  return {
    unit,
    perCount: significant((unitsAt(FAR_RAW) - unitsAt(0)) / FAR_RAW, 9),
    offset: significant(unitsAt(0), 9),
  }
}
