import type { Core } from '@shared/agent/core'
import { AT, FLAG, GUARD_BIT, TICKS_PER_SECOND } from '@shared/agent/layout'
import { canBeGuarded, fingerprintOf } from '@shared/agent/plan'
import { followSeconds, type LoopValues } from '@shared/pid/loop-values'
import { FerruleError, hasCode, toProblem } from '@shared/problem'
import type { Loop } from '@shared/project/loop'
import { isRefusal } from '../../controller/session'
import type { Connection } from '../connection/connection'

/** What the controller must put back if Ferrule goes silent. */
export interface Guard {
  loop: Loop
  found: LoopValues
  moves: 'output' | 'setpoint'
  /** The word that the test steps away from. */
  rest: number
  /** Told whether the controller has a dead-man timer for this loop. */
  onStart?(isGuarded: boolean): void
  /** Told if the controller has ended the test by itself. */
  onTripped(problem: FerruleError): void
}

const WHAT = 'A dead-man timer'
const RENEWALS_PER_TIMER = 5

/** Does `work` under the agent's dead-man timer, where the controller has one for this loop. */
export async function withDeadMan<T>(
  connection: Connection,
  guard: Guard,
  work: () => Promise<T>,
): Promise<T> {
  const { session, clock } = connection
  const { agent } = session
  session.requireArmed()
  const started = await start(connection, guard)
  guard.onStart?.(started !== undefined)
  if (!started) return work()

  const seconds = agent.deadManSeconds('guard')
  let isWorking = true
  const keepAlive = async (): Promise<void> => {
    for (
      await clock.sleep(seconds / RENEWALS_PER_TIMER);
      isWorking;
      await clock.sleep(seconds / RENEWALS_PER_TIMER)
    ) {
      // A lost renewal is the timer's own business.
      await agent.wind(started.core, 'guard', started.ticks).catch(() => {})
      const core = await agent.watcher.readCore('urgent').catch(() => null)
      if (isWorking && core && hasTripped(core)) guard.onTripped(tripped())
    }
  }
  void keepAlive()
  const outcome = await work().then(
    (value) => ({ value }),
    (error: unknown) => ({ error }),
  )
  isWorking = false
  if ('error' in outcome && hasCode(outcome.error, 'not-restored')) {
    const { code, title, remedy } = toProblem(outcome.error)
    throw new FerruleError(
      code,
      title,
      `If the controller still runs, its agent puts the loop back ${seconds} s after the last contact. ${remedy}`,
    )
  }
  await callOffDeadMan(connection)
  if ('error' in outcome) throw outcome.error
  return outcome.value
}

/** Once the loop is back. If this fails, the timer runs out and puts back the same values. */
export async function callOffDeadMan({ session }: Connection): Promise<void> {
  if (session.profile.allocatesWords)
    await session.agent.ask(WHAT, 'tuning', { command: 'unguard' }).catch(() => {})
}

async function start(
  { session }: Connection,
  { loop, found, moves, rest }: Guard,
): Promise<{ core: Core; ticks: number } | undefined> {
  const { agent, profile } = session
  if (!profile.allocatesWords || !canBeGuarded(loop)) return undefined
  const bits =
    (Number(found.manual) << GUARD_BIT.wasManual) |
    (Number(found.enable !== false) << GUARD_BIT.wasEnabled) |
    (Number(moves === 'setpoint') << GUARD_BIT.isSetpoint)
  const saved = [
    rest,
    Math.ceil(followSeconds(found) * TICKS_PER_SECOND),
    found.manualOutput,
    found.mode ?? 0,
    bits,
  ]
  try {
    const core = await agent.require(WHAT, 'tuning')
    const ticks = await agent.ticksIn(agent.deadManSeconds('guard'))
    await agent.ask(WHAT, 'tuning', { command: 'guard', args: [fingerprintOf(loop), ticks, ...saved] })
    return { core, ticks }
  } catch (error) {
    if (isRefusal(error)) return undefined
    throw error
  }
}

function hasTripped(core: Core): boolean {
  return core.cells[AT.guarded] === 0 || core.at({ offset: AT.flags, bit: FLAG.tripped }) === 1
}

function tripped(): FerruleError {
  return new FerruleError(
    'dead-man',
    'The controller ended the test itself: it heard nothing from Ferrule for too long, or it restarted.',
    'Check the link, and start again.',
  )
}
