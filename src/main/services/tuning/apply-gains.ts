import type { AppliedGains } from '@shared/api/state'
import { clamp } from '@shared/numbers'
import { planApply } from '@shared/pid/apply-plan'
import type { Proposal } from '@shared/pid/gains/propose'
import { followSeconds, isRunning, type LoopValues } from '@shared/pid/loop-values'
import { FerruleError } from '@shared/problem'
import type { Loop, LoopRole } from '@shared/project/loop'
import { overwritten } from '../../controller/session'
import { withRestorePoint } from '../safety/restore'
import type { RestoreStep } from '../safety/restore-points'
import { type LiveLoop, throwIfStopped } from './guarded-feed'
import { readLoop } from './loop-monitor'

const PURPOSE = 'change of gains'

/** Writes the gains and hands the loop over in automatic: all of it, or none of it. */
export async function applyGains(live: LiveLoop, { words, proposed }: Proposal): Promise<AppliedGains> {
  const { connection, environment, monitor, signal } = live
  const { ts, action } = proposed.tuning
  const found = await readLoop(connection, monitor.loop)
  if (found.tsSeconds !== ts) {
    throw new FerruleError(
      'period-differs',
      `These gains are for a sampling period of ${ts} s, and the loop’s is ${found.tsSeconds} s.`,
      'Work the gains out again for this loop.',
    )
  }

  const changes = planApply(monitor.loop, found, words, action)
  await withRestorePoint(connection, environment.restorePoints, {
    purpose: PURPOSE,
    undo: wayBack(monitor.loop, found),
    keepOnSuccess: true,
    work: async () => {
      for (const { address, to } of changes) {
        throwIfStopped(signal)
        await connection.session.write(address, to, 'New PID gains')
      }
      // A rung that sets the gains may not run on the very next scan.
      await connection.clock.sleep(clamp(3 * ts, 1, 3))
      const held = await connection.session.read(changes.map(({ address }) => address))
      const lost = changes.find(({ address, to }) => held[address] !== to)
      if (lost) throw overwritten(lost.address, lost.to, held[lost.address])
      throwIfStopped(signal)
    },
  })
  const actionWarning = `The action has no address, so it was not set. Check that the program has it as ${action}.`
  return { found, words, action, warnings: found.action === null ? [actionWarning] : [] }
}

/** Undoes `applyGains`, mode and action included: old gains are only safe in their old mode. */
export function revertGains(
  { connection, environment, monitor }: LiveLoop,
  { found }: AppliedGains,
): Promise<void> {
  const excursion = { purpose: PURPOSE, undo: wayBack(monitor.loop, found), work: async () => {} }
  return withRestorePoint(connection, environment.restorePoints, excursion)
}

function wayBack({ addresses }: Loop, found: LoopValues): RestoreStep[] {
  const asFound = (...roles: LoopRole[]): RestoreStep[] =>
    roles.flatMap((role) => {
      const [address, value] = [addresses[role], found[role]]
      return address === null || value === null ? [] : [{ address, value }]
    })
  const settings = asFound('mode', 'kp', 'ti', 'td', 'action')
  if (isRunning(found)) return [...(found.manual ? asFound('manual') : []), ...settings]

  // A PID that is switched off leaves its output where it stands, so that goes back first, in manual.
  const until = { address: addresses.output, value: found.output, seconds: followSeconds(found) }
  return [
    { address: addresses.manualOutput, value: found.output },
    { address: addresses.manual, value: true, until },
    ...asFound('enable'),
    ...settings,
    ...asFound('manual', 'manualOutput'),
  ]
}
