import { judgeRelay, judgeStep } from '@shared/pid/experiment/certainty'
import { defaultAmplitude, NO_ROOM_TO_SWING, Relay, relayFits } from '@shared/pid/experiment/relay'
import { totalLag } from '@shared/pid/model'
import { FerruleError } from '@shared/problem'
import { makeFirstMove, moveOutput, withManualHold } from './manual-hold'
import type { TestResult, TestRun } from './test-run'

/** A relay that has not switched for this many of the process's lags never will. */
const STALLED_LAGS = 5
const STALLED =
  'The measurement did not come back through the relay’s band, so the test ended as a step test. A larger swing helps.'

/** Swings the output about its resting level, which keeps the measurement close to where it was. */
export async function relayTest(run: TestRun): Promise<TestResult> {
  const held = await run.findRestOutput()
  const { found, restOutput } = held
  const limits = found.outputLimits
  if (!relayFits(limits, restOutput, run.options.step)) throw FerruleError.from(NO_ROOM_TO_SWING)
  const amplitude = run.options.step ?? defaultAmplitude(limits, restOutput)

  const fitted = await withManualHold(run, held, async ({ level, noise }) => {
    const relay = new Relay({ restOutput, amplitude, limits, centre: level, noise })
    const show = (): void =>
      run.report({
        relay: { hysteresis: relay.hysteresis, bias: relay.bias, switches: relay.switches.length },
      })
    show()
    const start = await makeFirstMove(run, relay.output)
    return run.watch({
      start,
      phase: 'swinging',
      onSample: async (sample, latest) => {
        // An inverse response first goes the wrong way, which only a model sees through.
        const model =
          latest?.identification.verdict.quality === 'poor' ? undefined : latest?.identification.model
        if (model && relay.switches.length < 2) relay.direction = Math.sign(model.gain)
        if (!relay.read(sample.seconds, sample.pv)) return
        await moveOutput(run, sample, relay.output, 'switch the output')
        show()
      },
      judge: (estimates, { seconds }) => {
        const { model } = estimates[estimates.length - 1].identification
        const waited = seconds - (relay.switches.at(-1) ?? start.seconds) - model.theta
        const hasStalled = waited > STALLED_LAGS * totalLag(model) && waited > 2 * model.theta
        if (!hasStalled || !judgeStep(estimates, 0).certain)
          return judgeRelay(estimates, relay.switches.length)
        run.warnings.push(STALLED)
        return { certain: true, progress: 1 }
      },
    })
  })
  return { ...fitted, restOutput }
}
