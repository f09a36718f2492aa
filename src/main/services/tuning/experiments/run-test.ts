import type { TestProgress } from '@shared/api/state'
import { DEFAULT_TIMEOUT_SECONDS, type TestMethod, type TestOptions } from '@shared/pid/experiment/methods'
import { checkReadiness } from '@shared/pid/experiment/readiness'
import { requireReady } from '@shared/pid/loop-checks'
import { type LiveLoop, withFeed } from '../guarded-feed'
import { readLoop } from '../loop-monitor'
import { onboardTest } from './onboard-test'
import { relayTest } from './relay-test'
import { setpointTest } from './setpoint-test'
import { stepTest } from './step-test'
import { type TestResult, TestRun } from './test-run'

const TESTS: Record<TestMethod, (run: TestRun) => Promise<TestResult>> = {
  step: stepTest,
  relay: relayTest,
  setpoint: setpointTest,
  onboard: onboardTest,
}

/** Moves the loop until its model is certain, and leaves it as it was found. */
export async function runTest(
  live: LiveLoop,
  options: TestOptions,
  report: (progress: TestProgress) => void,
): Promise<TestResult & { seconds: number }> {
  const { connection, monitor } = live
  const { method = 'step', timeoutSeconds = DEFAULT_TIMEOUT_SECONDS } = options
  const checks = checkReadiness(
    monitor.loop,
    await readLoop(connection, monitor.loop),
    options,
    connection.session.recognition,
  )
  requireReady(checks)

  let seconds = 0
  const result = await withFeed(live, timeoutSeconds, (feed) => {
    const run = new TestRun(live, feed, { ...options, method }, (progress) => {
      seconds = progress.elapsedSeconds
      report(progress)
    })
    return TESTS[method](run)
  })
  return { ...result, seconds }
}
