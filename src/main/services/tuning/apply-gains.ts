import type { AppliedGains } from '@shared/api/state'
import { clamp } from '@shared/numbers'
import { planApply } from '@shared/pid/apply-plan'
import type { Proposal } from '@shared/pid/gains/propose'
import type { LoopChange } from '@shared/pid/loop-values'
import { FerruleError } from '@shared/problem'
import { overwritten } from '../../controller/session'
import { withRestorePoint } from '../safety/restore'
import { type LiveLoop, throwIfStopped } from './guarded-feed'
import { readLoop } from './loop-monitor'

/** Writes the gains and hands the loop over in automatic: all of it, or none of it. */
export async function applyGains(live: LiveLoop, { words, proposed }: Proposal): Promise<AppliedGains> {
  const { loop } = live.monitor
  const { ts, action } = proposed.tuning
  const values = await readLoop(live.connection, loop)
  if (values.tsSeconds !== ts) {
    throw new FerruleError(
      'period-differs',
      `These gains are for a sampling period of ${ts} s, and the loop’s is ${values.tsSeconds} s.`,
      'Work the gains out again for this loop.',
    )
  }
  const changes = planApply(loop, values, words, action)
  await writeTogether(live, changes, 'change of gains', values.tsSeconds)
  const actionWarning = `The action has no address, so it was not set. Check that the program has it as ${action}.`
  return { changes, words, action, warnings: values.action === null ? [actionWarning] : [] }
}

/** Undoes `applyGains`, mode and action included: old gains are only safe in their old mode. */
export async function revertGains(live: LiveLoop, applied: AppliedGains): Promise<void> {
  const values = await readLoop(live.connection, live.monitor.loop)
  const changes = applied.changes.map((change) => ({
    ...change,
    from: values[change.role] ?? change.to,
    to: change.from,
  }))
  await writeTogether(live, changes.reverse(), 'return to the old gains', values.tsSeconds)
}

async function writeTogether(
  live: LiveLoop,
  changes: LoopChange[],
  purpose: string,
  tsSeconds: number,
): Promise<void> {
  const { session, clock } = live.connection
  await withRestorePoint(live.connection, live.environment.restorePoints, {
    purpose,
    undo: changes.map(({ address, from }) => ({ address, value: from })).reverse(),
    keepOnSuccess: true,
    work: async () => {
      for (const { address, to } of changes) {
        throwIfStopped(live.signal)
        await session.write(address, to, `PID ${purpose}`)
      }
      // A rung that sets the gains may not run on the very next scan.
      await clock.sleep(clamp(3 * tsSeconds, 1, 3))
      const held = await session.read(changes.map(({ address }) => address))
      const lost = changes.find(({ address, to }) => held[address] !== to)
      if (lost) throw overwritten(lost.address, lost.to, held[lost.address])
      throwIfStopped(live.signal)
    },
  })
}
