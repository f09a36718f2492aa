import type { LoopSample } from '@shared/api/state'
import { formatDuration } from '@shared/format'
import { limitPassed } from '@shared/pid/experiment/limits'
import type { LoopValues } from '@shared/pid/loop-values'
import { FerruleError } from '@shared/problem'
import type { Connection } from '../connection/connection'
import type { Environment } from '../environment'
import type { LoopMonitor } from './loop-monitor'

/** What a job on a live loop works with. */
export interface LiveLoop {
  connection: Connection
  monitor: LoopMonitor
  environment: Environment
  /** Aborted by the stop key, Ctrl-C or the window closing. */
  signal: AbortSignal
}

export type GoodSample = LoopValues & { seconds: number }

/** The limits cannot be watched blind, so a longer silence ends the job. */
const MAX_BLIND_SECONDS = 4

export function throwIfStopped(signal: AbortSignal): void {
  if (signal.aborted) throw new FerruleError('stopped', 'Stopped.', 'Start again when you are ready.')
}

/** Runs `job` on a feed that lasts as long as it does. */
export async function withFeed<T>(
  live: LiveLoop,
  timeoutSeconds: number,
  job: (feed: GuardedFeed) => Promise<T>,
): Promise<T> {
  const feed = new GuardedFeed(live, timeoutSeconds)
  const unsubscribe = live.monitor.subscribe(feed.push)
  const { priority } = live.monitor
  live.monitor.priority = 'urgent'
  live.signal.addEventListener('abort', feed.wake)
  try {
    return await job(feed)
  } finally {
    unsubscribe()
    live.monitor.priority = priority
    live.signal.removeEventListener('abort', feed.wake)
  }
}

/** A loop's samples, none skipped. Asking for the next one throws as soon as the job must end. */
export class GuardedFeed {
  readonly startSeconds: number
  private readonly waiting: LoopSample[] = []
  private lastGoodSeconds: number
  private startPv?: number
  private failure?: FerruleError
  private resume = (): void => {}

  constructor(
    private readonly live: LiveLoop,
    private readonly timeoutSeconds: number,
  ) {
    this.startSeconds = live.connection.clock.seconds()
    this.lastGoodSeconds = this.startSeconds
  }

  readonly wake = (): void => this.resume()

  /** Ends the job from outside. */
  readonly abort = (failure: FerruleError): void => {
    this.failure = failure
    this.resume()
  }

  readonly push = (sample: LoopSample): void => {
    this.waiting.push(sample)
    this.resume()
  }

  async next(): Promise<GoodSample> {
    for (;;) {
      throwIfStopped(this.live.signal)
      if (this.failure) throw this.failure
      const sample = this.waiting.shift()
      if (!sample) {
        await new Promise<void>((resolve) => {
          this.resume = resolve
        })
      } else if (sample.quality === 'good') {
        return this.admit({ ...sample.values, seconds: sample.seconds })
      } else if (sample.seconds - this.lastGoodSeconds > MAX_BLIND_SECONDS) {
        throw FerruleError.from(sample.problem)
      }
    }
  }

  /** The next sample that was read wholly after this call, and so shows any write made before it. */
  async nextFresh(onEach: (sample: GoodSample) => void = () => {}): Promise<GoodSample> {
    for (let stale = this.waiting.length + 1; ; stale--) {
      const sample = await this.next()
      onEach(sample)
      if (stale === 0) return sample
    }
  }

  private admit(sample: GoodSample): GoodSample {
    this.lastGoodSeconds = sample.seconds
    this.startPv ??= sample.pv
    const passed = limitPassed(this.live.monitor.loop, this.startPv, sample.pv)
    if (passed) throw passed
    if (sample.seconds - this.startSeconds > this.timeoutSeconds) {
      throw new FerruleError(
        'timed-out',
        `The test reached its time limit of ${formatDuration(this.timeoutSeconds)}.`,
        'Allow more time, or use a larger step.',
      )
    }
    return sample
  }
}
