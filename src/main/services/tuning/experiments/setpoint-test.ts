import { formatInUnits } from '@shared/format'
import { mean } from '@shared/numbers'
import { judgeClosedLoop } from '@shared/pid/experiment/certainty'
import { defaultSetpointStep } from '@shared/pid/experiment/step-plan'
import { describeMode } from '@shared/pid/loop-values'
import { FerruleError } from '@shared/problem'
import { withSetpointStep } from '../setpoint-step'
import { type TestResult, type TestRun, takenOver } from './test-run'

/** Steps the setpoint under the present gains, and fits the measurement to the output as the PID moved it. */
export async function setpointTest(run: TestRun): Promise<TestResult> {
  const { loop, live, feed } = run
  run.requireOwn = (sample) => {
    if (describeMode(sample) !== 'Automatic') throw takenOver('automatic')
  }
  const { noise } = await run.measureBaseline(await run.next())
  const restOutput = mean(run.log.output)
  run.outputBefore = restOutput
  const rest = { ...(await run.record()), output: restOutput }
  const step = run.options.setpointStep ?? defaultSetpointStep(loop, rest, noise)
  const target = rest.setpoint + step
  if (target <= loop.limits.min || target >= loop.limits.max) {
    throw new FerruleError(
      'step-too-large',
      `The step would take the setpoint to ${formatInUnits(target, loop.measurement)}, past a limit of the test.`,
      'Use a smaller step, or step the other way.',
    )
  }

  const fitted = await withSetpointStep(live, feed, {
    purpose: run.purpose,
    rest,
    step,
    onStart: (isGuarded) => run.report({ isGuarded }),
    onRestoring: () => run.report({ phase: 'restoring' }),
    work: async () => {
      run.report({ phase: 'waiting' })
      return run.watch({ start: await run.record(), phase: 'fitting', judge: judgeClosedLoop })
    },
  })
  return { ...fitted, restOutput }
}
