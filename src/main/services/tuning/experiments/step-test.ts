import { judgeStep } from '@shared/pid/experiment/certainty'
import { usedRoom } from '@shared/pid/experiment/limits'
import { checkStepFits, defaultStep } from '@shared/pid/experiment/step-plan'
import { makeFirstMove, withManualHold } from './manual-hold'
import type { TestResult, TestRun } from './test-run'

/** Steps the output in manual until the model is certain. */
export async function stepTest(run: TestRun): Promise<TestResult> {
  const held = await run.findRestOutput()
  const { found, restOutput } = held
  const step = run.options.step ?? defaultStep(found.outputLimits, restOutput)
  checkStepFits(found.outputLimits, restOutput, step)

  const fitted = await withManualHold(run, held, async () => {
    const start = await makeFirstMove(run, restOutput + step)
    if (Math.abs(start.output - start.manualOutput) >= 1)
      run.warnings.push(`The controller limited the output to ${start.output}, and the fit uses that.`)
    return run.watch({
      start,
      phase: 'fitting',
      judge: (estimates, { pv }) => judgeStep(estimates, usedRoom(run.loop, start.pv, pv)),
    })
  })
  return { ...fitted, restOutput }
}
