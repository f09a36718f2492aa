import type { OnboardOutcome } from '@shared/api/state'
import { findPidError, formatPidState, PID_ERROR, PID_STATE } from '@shared/controllers/pid-states'
import { PID_MODE } from '@shared/controllers/twido'
import type { Range } from '@shared/numbers'
import { type AutoTunePlan, describeSwing, planAutoTune } from '@shared/pid/experiment/auto-tune-plan'
import { autoTunePhases } from '@shared/pid/experiment/phases'
import { lawOf } from '@shared/pid/law/laws'
import { requireReady } from '@shared/pid/loop-checks'
import {
  actingWords,
  actionOf,
  changesTo,
  describeMode,
  followSeconds,
  isRunning,
  saysRegulating,
} from '@shared/pid/loop-values'
import type { LoopRole } from '@shared/pid/settings/roles'
import { FerruleError, toProblem } from '@shared/problem'
import { withRestorePoint } from '../../safety/restore'
import type { RestoreStep } from '../../safety/restore-points'
import type { GoodSample } from '../guarded-feed'
import { readLoop } from '../loop-monitor'
import { asFound, followedTo, heldAt, settingTo } from '../way-back'
import { type TestResult, type TestRun, takenOver } from './test-run'

/** How far the output may have wandered, in counts, since the user saw the swing. */
const SWING_TOLERANCE = 300

/**
 * Starts the controller's own auto-tune, follows it, and fits Ferrule's model to the same data. It runs
 * in mode 2, because mode 3 ends with the output at 0. The old gains and mode come back even after success.
 */
export async function onboardTest(run: TestRun): Promise<TestResult> {
  const { live, loop, feed, options } = run
  const { found, restOutput } = await run.findRestOutput()
  const plan = planAutoTune(loop, { ...found, output: restOutput }, options.step)
  requireAgreement(plan, options.agreedSwing)

  // The agent can only give a loop back to automatic. Any other is safer left to finish its auto-tune.
  const canBeGuarded = describeMode(found) === 'Automatic'
  const onStart = (isGuarded: boolean): void => run.report({ isGuarded })
  if (!canBeGuarded) onStart(false)
  const onboard = await withRestorePoint(live.connection, live.environment.restorePoints, {
    purpose: run.purpose,
    undo: undoSteps(run, found, restOutput),
    guard: canBeGuarded
      ? { loop, found, moves: 'output', rest: restOutput, onStart, onTripped: feed.abort }
      : undefined,
    onRestoring: () => run.report({ phase: 'restoring' }),
    work: async () => {
      run.outputBefore = restOutput
      await start(run, found, plan)
      return follow(run)
    },
  }).finally(() => restartIfCancelled(run, found))

  const { log } = run
  const analysis = await live.environment.analyst.run('analyse', log, { unsettled: true }).catch((error) => {
    throw 'problem' in onboard ? FerruleError.from(onboard.problem) : error
  })
  return { ...run.finished({ analysis, log }), restOutput, onboard }
}

function requireAgreement({ swing, checks }: AutoTunePlan, agreed: Range | undefined): void {
  requireReady(checks)
  if (agreed && swing.min >= agreed.min - SWING_TOLERANCE && swing.max <= agreed.max + SWING_TOLERANCE) return
  throw new FerruleError(
    'swing-not-agreed',
    `The auto-tune would move the output ${describeSwing(swing)}, which has not been agreed to.`,
    'Start it again, and confirm that swing.',
  )
}

/** A Twido tunes when its PID starts in an AT mode, so it is stopped first. An M221 has a trigger. */
async function start(run: TestRun, found: GoodSample, { settings }: AutoTunePlan): Promise<void> {
  const { loop } = run
  const hasTrigger = lawOf(loop).autoTune === 'relay'
  const stop: [LoopRole, boolean | number] = loop.addresses.enable ? ['enable', false] : ['mode', 0]
  await run.write(changesTo(loop, found, [...settings, hasTrigger ? ['atTrigger', false] : stop]), 'prepare')

  // The PID must have seen that before the next change, and may only look once a period.
  let sample = await run.recordFresh()
  const deadline = sample.seconds + followSeconds(found)
  const hasSeen = (): boolean => (hasTrigger ? !found.raw.atTrigger : !saysRegulating(sample))
  while (!hasSeen() && sample.seconds < deadline) sample = await run.record()
  await run.write(
    changesTo(loop, sample, [
      ['mode', PID_MODE.autoTuneThenPid],
      ['manual', false],
      ['enable', true],
      ['atTrigger', true],
    ]),
    'start',
  )
}

async function follow(run: TestRun): Promise<OnboardOutcome> {
  const law = lawOf(run.loop)
  const phases = autoTunePhases(law)
  const first = await run.recordFresh()
  run.requireOwn = ({ mode, manual, enable }) => {
    if (mode !== PID_MODE.autoTuneThenPid || manual || enable === false) throw takenOver('its auto-tune')
  }
  for (let reached = 0; ; ) {
    const sample = await run.record()
    const phase = (PID_STATE.phases as readonly number[]).indexOf(sample.state ?? 0) + 1
    // Until the PID's next sample, the word may still hold what an earlier run left.
    const isDue = reached > 0 || sample.seconds > first.seconds + followSeconds(first)
    if (phase > reached) run.report({ phase: phases[phase - 1], progress: (phase - 1) / phases.length })
    reached = Math.max(reached, phase)
    if (phase === 0 && isDue) return outcomeOf(run, sample, reached)
  }
}

async function outcomeOf(run: TestRun, sample: GoodSample, reachedPhase: number): Promise<OnboardOutcome> {
  const { loop } = run
  const error = findPidError(sample.state ?? 0, lawOf(loop).profile)
  if (error) {
    const title = `The auto-tune ended with ${formatPidState(error.code)}: ${error.meaning}.`
    const isLimit = error.code === PID_ERROR.limitReached
    const failure = new FerruleError(isLimit ? 'limit-passed' : 'auto-tune-failed', title, error.remedy)
    if (isLimit || reachedPhase < 2) throw failure
    return { problem: toProblem(failure) }
  }
  // "Complete" lasts one period in mode 2, which a slow line can miss.
  if (
    sample.state === PID_STATE.tuned ||
    (reachedPhase === PID_STATE.phases.length && saysRegulating(sample))
  ) {
    // The gains may have been read a moment before the state.
    const after = await run.feed.nextFresh()
    return { words: actingWords(after), action: actionOf(after, 'reverse') }
  }
  throw new FerruleError(
    'auto-tune-failed',
    `The auto-tune ${reachedPhase === 0 ? 'did not start' : 'broke off'}: the state word reads ${formatPidState(sample.state ?? 0)}.`,
    'Check that the controller is in RUN, that AT is authorised in the PID’s configuration, and the state word’s address.',
  )
}

/** Manual ends the auto-tune at once and brings the output back. The mode leaves AT before the gains return. */
function undoSteps({ loop }: TestRun, found: GoodSample, restOutput: number): RestoreStep[] {
  const hold = heldAt(loop, found, restOutput)
  const leave = settingTo(loop, found, 'mode', isRunning(found) ? (found.mode ?? PID_MODE.pid) : PID_MODE.pid)
  return [
    ...(hold.length === 2 ? followedTo(loop, found, restOutput, [...hold, ...leave]) : leave),
    ...asFound(loop, found, 'kp', 'ti', 'td', 'action', 'atLimit', 'atStep', 'atTrigger'),
    ...asFound(loop, found, 'enable', 'mode', 'manual', 'manualOutput'),
  ]
}

/** After an error the manuals call the PID "cancelled", so one that had been running may need a new start. */
async function restartIfCancelled(run: TestRun, found: GoodSample): Promise<void> {
  const { loop, live } = run
  const { connection, environment } = live
  if (!isRunning(found) || (await environment.restorePoints.find(connection.session.device))) return
  await connection.clock.sleep(followSeconds(found))
  const now = await readLoop(connection, loop)
  if (!findPidError(now.state ?? 0, lawOf(loop).profile)) return
  const role = loop.addresses.enable ? 'enable' : 'mode'
  await withRestorePoint(connection, environment.restorePoints, {
    purpose: 'restart of the PID',
    undo: asFound(loop, found, role),
    work: async () => {
      for (const { address, value } of settingTo(loop, found, role, role === 'mode' ? 0 : false))
        await connection.session.write(address, value, 'Restart the PID after its auto-tune failed')
      await connection.clock.sleep(1.5 * found.tsSeconds)
    },
  })
}
