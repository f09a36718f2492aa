import type { Scale } from '../format'
import { OUTPUT_PERCENT } from '../format'
import type { Range } from '../numbers'
import { significant } from '../numbers'
import { ROLES } from '../pid/settings/roles'
import { toWorking } from '../pid/settings/scales'
import type { Loop } from '../project/loop'
import type { WatchRow } from '../watch/watch-table'

const SIGNALS = ['pv', 'setpoint', 'output', 'manual'] as const

/** A loop's signals, each scaled from what its address holds. `conversion` is the range of the PID's own. */
export function loopRows(loop: Loop, conversion: Range | null): WatchRow[] {
  return SIGNALS.flatMap((role): WatchRow[] => {
    const address = loop.addresses[role]
    if (!address) return []
    if (role === 'manual')
      return [{ address, symbol: loop.device?.bitMeans === 'automatic' ? 'Automatic' : 'Manual' }]
    const { unit, perCount, offset }: Scale = role === 'output' ? OUTPUT_PERCENT : loop.measurement
    const unitsAt = (raw: number): number =>
      offset + perCount * Number(toWorking(loop, conversion, role, raw))
    const scale = {
      unit,
      perCount: significant((unitsAt(10_000) - unitsAt(0)) / 10_000, 9),
      offset: significant(unitsAt(0), 9),
    }
    return [{ address, symbol: ROLES[role].name, scale }]
  })
}
