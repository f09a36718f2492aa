import type { Project } from '@shared/project/project'
import type { OpenStream } from '../../link/byte-stream'
import { Bench, REAL_TIME_PATIENCE_MS } from '../../simulator/bench'
import { openSimulatedAdapter } from '../../simulator/canopen/doors'
import { systemClock } from '../../system/clock'

/** An adapter on the bus of a simulator that is started for it alone. */
export function simulatedAdapter(project: Project): OpenStream {
  const poweredUp = systemClock.seconds()
  return openSimulatedAdapter(
    new Bench(project, () => systemClock.seconds() - poweredUp, REAL_TIME_PATIENCE_MS),
  )
}
