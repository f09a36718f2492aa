import type { LoopValues } from '@shared/pid/loop-values'
import { FerruleError } from '@shared/problem'
import { type Excursion, withRestorePoint } from '../safety/restore'
import { type GuardedFeed, type LiveLoop, throwIfStopped } from './guarded-feed'
import { setpointBack, settingTo } from './way-back'

interface SetpointStep<T> extends Pick<Excursion<T>, 'purpose' | 'onRestoring' | 'work'> {
  rest: LoopValues
  /** In counts of the measurement. */
  step: number
  onStart?(isGuarded: boolean): void
}

/** Steps the setpoint, does the work, and puts the setpoint back however that ends. */
export function withSetpointStep<T>(
  live: LiveLoop,
  feed: GuardedFeed,
  excursion: SetpointStep<T>,
): Promise<T> {
  const { connection, environment, monitor, signal } = live
  const { loop } = monitor
  const { purpose, rest, step, onStart, onRestoring, work } = excursion
  const [stepped] = settingTo(loop, rest, 'setpoint', rest.setpoint + step)
  if (!stepped) throw new FerruleError('not-ready', 'The setpoint is a constant.', 'Give it an address.')
  return withRestorePoint(connection, environment.restorePoints, {
    purpose,
    undo: setpointBack(loop, rest, step),
    guard: {
      loop,
      found: rest,
      moves: 'setpoint',
      rest: Number(rest.raw.setpoint),
      onStart,
      onTripped: feed.abort,
    },
    onRestoring,
    work: async () => {
      throwIfStopped(signal)
      await connection.session.write(
        stepped.address,
        stepped.value,
        `${purpose[0].toUpperCase()}${purpose.slice(1)}: step`,
      )
      return work()
    },
  })
}
