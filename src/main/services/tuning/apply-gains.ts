import type { AppliedGains } from '@shared/api/state'
import { clamp } from '@shared/numbers'
import { constantInTheWay, planApply } from '@shared/pid/apply-plan'
import { tuningOf } from '@shared/pid/law/gain-format'
import { type GainWords, TERMS, type Tuning } from '@shared/pid/law/tuning'
import { isRunning, type LoopValues } from '@shared/pid/loop-values'
import { formatOf } from '@shared/pid/settings/scales'
import { FerruleError } from '@shared/problem'
import type { Loop } from '@shared/project/loop'
import { overwritten } from '../../controller/session'
import { withRestorePoint } from '../safety/restore'
import type { RestoreStep } from '../safety/restore-points'
import { type LiveLoop, throwIfStopped } from './guarded-feed'
import { readLoop } from './loop-monitor'
import { asFound, followedTo, heldAt } from './way-back'

const PURPOSE = 'change of gains'

/** Writes the gains and hands the loop over in automatic: all of it, or none of it. */
export async function applyGains(live: LiveLoop, words: GainWords, meant: Tuning): Promise<AppliedGains> {
  const { connection, environment, monitor, signal } = live
  const { ts, action } = meant
  const found = await readLoop(connection, monitor.loop)
  if (found.tsSeconds !== ts) {
    throw new FerruleError(
      'period-differs',
      `These gains are for a sampling period of ${ts} s, and the loop’s is ${found.tsSeconds} s.`,
      'Work the gains out again for this loop.',
    )
  }
  requireSameMeaning(monitor.loop, found, words, meant)
  const obstacle = constantInTheWay(monitor.loop, found, words, action)
  if (obstacle) throw FerruleError.from(obstacle)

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

/** The same words mean other gains under another law or other scales. */
function requireSameMeaning(loop: Loop, found: LoopValues, words: GainWords, meant: Tuning): void {
  const here = tuningOf(formatOf(loop, found.raw), words, meant.ts, meant.action)
  if (TERMS.every((term) => Math.abs(here[term] - meant[term]) <= 1e-4 * meant[term])) return
  throw new FerruleError(
    'law-differs',
    'These words were worked out for another law, or other scales, than the loop has now.',
    'Work the gains out again for this loop.',
  )
}

function wayBack(loop: Loop, found: LoopValues): RestoreStep[] {
  const settings = asFound(loop, found, 'mode', 'kp', 'ti', 'td', 'action')
  if (isRunning(found)) return [...(found.manual ? asFound(loop, found, 'manual') : []), ...settings]

  // A PID that is switched off leaves its output where it stands, so that goes back first, in manual.
  const hold = heldAt(loop, found, found.output)
  return [
    ...followedTo(loop, found, found.output, hold),
    ...asFound(loop, found, 'enable'),
    ...settings,
    ...asFound(loop, found, 'manual', 'manualOutput'),
  ]
}
