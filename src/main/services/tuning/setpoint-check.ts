import type { CheckProgress } from '@shared/api/state'
import { formatDuration, formatInUnits } from '@shared/format'
import { mean, rangeOf } from '@shared/numbers'
import type { Identification } from '@shared/pid/fit/identify'
import { blockMeans } from '@shared/pid/fit/step-log'
import type { Prediction, Trial } from '@shared/pid/gains/predict'
import { SETTLED_BAND } from '@shared/pid/gains/predict'
import { shortened } from '@shared/pid/kept-tuning'
import { actionFor, type GainWords } from '@shared/pid/law/tuning'
import { actingWords, describeMode, presentTuning, reachable } from '@shared/pid/loop-values'
import { FerruleError } from '@shared/problem'
import type { Loop } from '@shared/project/loop'
import type { Measured } from '@shared/project/tunings'
import { curveOf, valueAt } from '@shared/trend/curve'
import { type GoodSample, type GuardedFeed, type LiveLoop, withFeed } from './guarded-feed'
import { withSetpointStep } from './setpoint-step'

/** Each as a multiple of the length of the predicted response. */
const CALM_SHARE = 0.25
const MAX_SETTLING_SHARE = 8
/** The measured response may differ from the prediction by this share of the step, as a root mean square. */
const MATCHING_DEVIATION = 0.15
const KEPT_POINTS = 80
const REDRAWS = 150

/** Steps the setpoint under the gains now in force, compares with the prediction, and puts it back. */
export function runSetpointCheck(
  live: LiveLoop,
  { model, noise }: Identification,
  trial: Trial,
  report: (progress: CheckProgress) => void,
): Promise<{ words: GainWords; measured: Measured }> {
  const { loop } = live.monitor
  const { seconds } = trial

  return withFeed(live, (MAX_SETTLING_SHARE + 2) * seconds + 60, async (feed) => {
    report({ setpointStep: trial.setpointStep, seconds, predicted: [], measured: [], phase: 'settling' })
    const rest = await waitForCalm(feed, trial, noise)
    const setpointStep = reachable(loop, rest, 'setpoint', rest.setpoint + trial.setpointStep) - rest.setpoint
    const tuning = presentTuning(loop, rest, actionFor(model.gain))
    const here = { ...trial, setpointStep, output: { ...rest.outputLimits, rest: rest.output } }
    const prediction = await live.environment.analyst.run('predict', model, tuning, here, noise)
    checkRoom(loop, rest.setpoint + setpointStep * (1 + prediction.overshoot))

    const show = (
      phase: CheckProgress['phase'],
      soFar: Response,
      outcome?: CheckProgress['outcome'],
    ): void => {
      const measured = curveOf(soFar.times, soFar.changes)
      report({ setpointStep, seconds, phase, predicted: prediction.setpoint, measured, outcome })
    }
    return withSetpointStep(live, feed, {
      purpose: 'setpoint check',
      rest,
      step: setpointStep,
      work: async () => {
        const response = await recordResponse(feed, rest, seconds, (soFar) => show('stepping', soFar))
        const measured = measure(response, setpointStep, noise)
        show('done', response, compare(response, prediction, measured, noise))
        return { words: actingWords(rest), measured }
      },
    })
  })
}

interface Response {
  times: number[]
  changes: number[]
}

/** The prediction starts from rest, so the loop must too. */
async function waitForCalm(
  feed: GuardedFeed,
  { setpointStep, seconds }: Trial,
  noise: number,
): Promise<GoodSample> {
  const band = 0.05 * Math.abs(setpointStep) + 4 * noise + 0.5
  let outputs: number[] = []
  let calmSince = feed.startSeconds
  for (;;) {
    const sample = await nextInAutomatic(feed)
    outputs.push(sample.output)
    if (Math.abs(sample.pv - sample.setpoint) > band) {
      calmSince = sample.seconds
      outputs = []
    }
    if (sample.seconds - calmSince >= CALM_SHARE * seconds) return { ...sample, output: mean(outputs) }
    if (sample.seconds - feed.startSeconds > MAX_SETTLING_SHARE * seconds) {
      throw new FerruleError(
        'not-settled',
        `The loop did not settle on its setpoint within ${formatDuration(MAX_SETTLING_SHARE * seconds)}.`,
        'Look at the trend: if it swings, choose gentler gains or put the old ones back.',
      )
    }
  }
}

async function recordResponse(
  feed: GuardedFeed,
  rest: GoodSample,
  seconds: number,
  show: (soFar: Response) => void,
): Promise<Response> {
  const response: Response = { times: [], changes: [] }
  let sample = await nextInAutomatic(feed)
  while (sample.setpoint === rest.setpoint) sample = await nextInAutomatic(feed)
  const start = sample.seconds
  for (let shownAt = -Infinity; sample.seconds - start <= seconds; sample = await nextInAutomatic(feed)) {
    response.times.push(sample.seconds - start)
    response.changes.push(sample.pv - rest.setpoint)
    if (sample.seconds - shownAt < seconds / REDRAWS) continue
    shownAt = sample.seconds
    show(response)
  }
  return response
}

async function nextInAutomatic(feed: GuardedFeed): Promise<GoodSample> {
  const sample = await feed.next()
  if (describeMode(sample) === 'Automatic') return sample
  throw new FerruleError(
    'not-automatic',
    'The loop is not in automatic.',
    'Apply the gains first, which hands it over.',
  )
}

function checkRoom({ limits, measurement }: Loop, predictedPeak: number): void {
  if (predictedPeak > limits.min && predictedPeak < limits.max) return
  throw new FerruleError(
    'no-room',
    `The check would take the measurement to about ${formatInUnits(predictedPeak, measurement)}, past a limit.`,
    'Move the setpoint away from the limit, or widen the limit if that is safe.',
  )
}

function measure(response: Response, setpointStep: number, noise: number): Measured {
  // Averaged a little, or the highest noise spike would count as overshoot.
  const size = Math.ceil(response.times.length / KEPT_POINTS)
  const [times, changes] = [blockMeans(response.times, size), blockMeans(response.changes, size)]
  const errors = changes.map((change) => change / setpointStep - 1)
  const band = SETTLED_BAND + (2 * noise) / Math.sqrt(size) / Math.abs(setpointStep)
  const settledAt = times[errors.findLastIndex((error) => Math.abs(error) > band) + 1]
  return {
    setpointStep,
    overshoot: shortened(Math.max(0, rangeOf(errors).max)),
    settlingSeconds: settledAt === undefined ? null : shortened(settledAt),
    iaeSeconds: shortened(mean(errors.map(Math.abs)) * response.times[response.times.length - 1]),
    times: times.map(shortened),
    changes: changes.map(shortened),
  }
}

function compare(
  { times, changes }: Response,
  prediction: Prediction,
  { setpointStep, overshoot }: Measured,
  noise: number,
): CheckProgress['outcome'] {
  const squares = changes.map((change, row) => (change - valueAt(prediction.setpoint, times[row])) ** 2)
  const deviation = Math.sqrt(Math.max(0, mean(squares) - noise ** 2)) / Math.abs(setpointStep)
  return {
    overshoot,
    predictedOvershoot: prediction.overshoot,
    deviation,
    matches: deviation <= MATCHING_DEVIATION,
  }
}
