import type { Baseline } from '@shared/pid/experiment/baseline'
import { planTakeOver } from '@shared/pid/experiment/step-plan'
import { followSeconds, isRunning, type LoopChange } from '@shared/pid/loop-values'
import { FerruleError } from '@shared/problem'
import { withRestorePoint } from '../../safety/restore'
import type { RestoreStep } from '../../safety/restore-points'
import type { GoodSample } from '../guarded-feed'
import { asFound, followedTo, settingTo } from '../way-back'
import { type TestRun, takenOver } from './test-run'

/** Holds the loop in manual at `restOutput`, measures the baseline, does the work, and leaves the loop as it was. */
export function withManualHold<T>(
  run: TestRun,
  { found, restOutput }: { found: GoodSample; restOutput: number },
  work: (baseline: Baseline) => Promise<T>,
): Promise<T> {
  const { live, loop, feed } = run
  const takeOver = planTakeOver(loop, found, restOutput)
  return withRestorePoint(live.connection, live.environment.restorePoints, {
    purpose: run.purpose,
    undo: undoSteps(run, found, takeOver, restOutput),
    guard: {
      loop,
      found,
      moves: 'output',
      rest: restOutput,
      onStart: (isGuarded) => run.report({ isGuarded }),
      onTripped: feed.abort,
    },
    onRestoring: () => run.report({ phase: 'restoring' }),
    work: async () => {
      await run.write(takeOver, 'hold the output in manual')
      run.report({ phase: 'baseline' })
      let sample = await feed.nextFresh()
      run.requireOwn = (values) => {
        if (!values.manual || !isRunning(values)) throw takenOver('manual')
      }
      const deadline = sample.seconds + followSeconds(found)
      while (sample.output !== restOutput && sample.seconds < deadline) sample = await run.next()
      return work(await run.measureBaseline(sample))
    },
  })
}

export function moveOutput(run: TestRun, from: GoodSample, target: number, why: string): Promise<void> {
  const changes = settingTo(run.loop, from, 'manualOutput', target)
  return run.write(
    changes.map(({ address, value }) => ({ address, to: value })),
    why,
  )
}

/** Gives the sample in which the output has moved. */
export async function makeFirstMove(run: TestRun, target: number): Promise<GoodSample> {
  const before = await run.record()
  await moveOutput(run, before, target, 'step the output')
  run.report({ phase: 'waiting' })
  const deadline = run.live.connection.clock.seconds() + followSeconds(before)
  let sample = await run.record()
  while (sample.output === before.output && sample.seconds < deadline) sample = await run.record()
  if (sample.output !== before.output) return sample
  throw new FerruleError(
    'output-stuck',
    `The output ${run.loop.addresses.output} did not follow the manual output.`,
    'Check that the controller is in RUN, the addresses, the sampling period and the PID’s own output limits.',
  )
}

/** The output goes back first: automatic carries on from it, and a disabled loop stays on it. */
function undoSteps(
  { loop }: TestRun,
  found: GoodSample,
  takeOver: LoopChange[],
  restOutput: number,
): RestoreStep[] {
  const switches = takeOver.filter(({ role }) => role !== 'manualOutput').reverse()
  return [
    ...followedTo(loop, found, restOutput, settingTo(loop, found, 'manualOutput', restOutput)),
    ...switches.map(({ address, from }) => ({ address, value: from })),
    ...asFound(loop, found, 'manualOutput'),
  ]
}
