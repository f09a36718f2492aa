import type { Output } from '@shared/api/contract'
import type { LoopPen } from '@shared/api/pid'
import type { LoopSample } from '@shared/api/state'
import type { Loop } from '@shared/project/loop'
import { TrendBuffer } from '@shared/trend/trend-buffer'
import type { Connection } from '../connection/connection'
import { LoopMonitor } from '../tuning/loop-monitor'

const PENS: LoopPen[] = ['setpoint', 'pv', 'output']

/** The samples and the trend of the loop that the window shows. */
export class LoopFeed {
  readonly monitor: LoopMonitor
  private readonly trend = new TrendBuffer(PENS)

  constructor(
    private readonly connection: Connection,
    loop: Loop,
    onSample: (sample: LoopSample) => void,
  ) {
    this.monitor = new LoopMonitor(connection, loop)
    this.monitor.subscribe((sample) => {
      this.trend.add(sample.seconds, sample.quality === 'good' ? sample.values : null)
      onSample(sample)
    })
  }

  last(seconds: number): Output<'trend.last'> {
    return this.trend.since(this.connection.clock.seconds() - seconds)
  }
}
