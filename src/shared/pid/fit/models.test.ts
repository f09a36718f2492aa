import { everySecond, stepLog } from '@test/support/logs'
import { gaussian } from '@test/support/random'
import { describe, expect, test } from 'vitest'
import { analyse } from '../analysis'
import { identify } from './identify'

const HEATER = { gain: 0.8, lags: [30], theta: 6 }
const times = everySecond(300)

/** A log whose measurement answers the step at 20 s as `response` does after 5 s of dead time. */
function logOf(response) {
  const random = gaussian(3)
  const pv = times.map((time) => 500 + (time > 25 ? 1000 * response(time - 25) : 0) + 2 * random())
  return { ...stepLog(HEATER, { times }), pv }
}

describe('the evidence chooses the model', () => {
  const swing = Math.sqrt(1 - 0.3 ** 2)
  test.each([
    ['fopdt', (t) => 1 - Math.exp(-t / 30), { gain: 1, tau: 30 }],
    ['integrating', (t) => 0.004 * (t - 8 * (1 - Math.exp(-t / 8))), { gain: 0.004 }],
    [
      'underdamped',
      (t) => 1 - (Math.exp((-0.3 * t) / 12) * Math.sin((swing * t) / 12 + Math.acos(0.3))) / swing,
      { gain: 1, tau: 12, damping: 0.3 },
    ],
    // (1 - 20s) / ((40s + 1)(10s + 1)), by partial fractions.
    [
      'inverse',
      (t) => 1 - 2 * Math.exp(-t / 40) + Math.exp(-t / 10),
      { gain: 1, tau: 40, tau2: 10, zero: 20 },
    ],
  ])('%s', (kind, response, parameters) => {
    const { model, verdict } = identify(logOf(response))
    expect([model.kind, verdict.quality]).toEqual([kind, 'good'])
    for (const [name, value] of Object.entries(parameters)) expect(model[name] / value).toBeCloseTo(1, 1)
  })

  test('unless the user does', () => {
    const { model, favoured } = identify(stepLog(HEATER, { times, noise: 2 }), { kind: 'sopdt' })
    expect([model.kind, favoured]).toEqual(['sopdt', 'fopdt'])
  })
})

test('the 95 % intervals hold the true values about that often, and are not idly wide', () => {
  const truth = { gain: 0.8, tau: 30, theta: 6 }
  const hits = Array.from({ length: 20 }, (_, seed) => {
    const { intervals } = identify(stepLog(HEATER, { times: everySecond(150), noise: 15, seed }), {
      kind: 'fopdt',
    })
    expect(intervals.tau.max - intervals.tau.min).toBeLessThan(4)
    return Object.entries(truth).map(
      ([name, value]) => intervals[name].min <= value && value <= intervals[name].max,
    )
  })
  expect(hits.flat().filter(Boolean).length).toBeGreaterThanOrEqual(52)
})

describe('what spoils a test is named', () => {
  const upsetsIn = (log) => identify(log).upsets
  const UP_AND_DOWN = [
    [20, 1000],
    [110, -2000],
    [220, 1000],
  ]
  /** The log tells of `logged` moves, while the process gets `felt` ones. */
  const misled = (logged, felt) => ({
    ...stepLog(HEATER, { times, moves: logged }),
    pv: stepLog(HEATER, { times, moves: felt, noise: 2 }).pv,
  })

  test('nothing, in a clean one', () => expect(upsetsIn(misled(UP_AND_DOWN, UP_AND_DOWN))).toEqual([]))

  test('drift', () => {
    const log = stepLog(HEATER, { times, moves: [[100, 1000]], noise: 2 })
    const pv = log.pv.map((value, time) => value - 400 * Math.exp(-time / 30))
    expect(upsetsIn({ ...log, pv })).toEqual(['drift'])
  })

  test('a disturbance, with its time', () => {
    const { upsets, verdict } = identify(
      misled(
        [[20, 1000]],
        [
          [20, 1000],
          [174, -300],
        ],
      ),
    )
    expect(upsets).toEqual(['disturbance'])
    expect(verdict.warnings.join()).toMatch(/about (2 min 5\d s|3 min)/)
  })

  test('unequal gain, which the strongest model allows for', () => {
    const { upsets, strongest } = identify(
      misled(UP_AND_DOWN, [
        [20, 1000],
        [110, -1500],
        [220, 500],
      ]),
    )
    expect(upsets).toEqual(['unequal-gain'])
    expect(strongest.gain).toBeGreaterThan(0.72)
  })

  test('a sticking valve', () => {
    const logged = [
      [20, 1000],
      [80, -200],
      [130, -200],
      [180, -600],
      [240, 200],
    ]
    expect(
      upsetsIn(
        misled(logged, [
          [20, 1000],
          [130, -400],
          [180, -600],
        ]),
      ),
    ).toEqual(['sticking'])
  })

  test.each([
    [400, ['sticking']],
    [0, []],
  ])('the cycle of a loop in automatic whose valve sticks by %i counts', (band, upsets) => {
    const random = gaussian(5)
    const log = { timeSeconds: everySecond(600), output: [], pv: [], outputBefore: 0 }
    let [level, valve, sum] = [0, 0, 0]
    for (const time of log.timeSeconds) {
      const pv = level + 3 * random()
      const error = (time < 20 ? 0 : 500) - pv
      sum += error / 15
      const output = Math.round(0.4 * (error + sum))
      if (Math.abs(output - valve) > band) valve = output
      level += (0.9 * valve - level) * (1 - Math.exp(-1 / 8))
      log.output.push(output)
      log.pv.push(pv)
    }
    expect(upsetsIn(log)).toEqual(upsets)
  })

  test('an output at its limit', () => {
    const output = (time) => Math.min(600, Math.round(1000 * Math.sin(time / 25)))
    const moves = times.slice(1).map((time) => [time, output(time) - output(time - 1)])
    expect(upsetsIn(misled(moves, moves))).toEqual(['saturation'])
  })
})

describe('the user’s choice of rows', () => {
  test('spikes are counted, and dropping them gives the clean fit', () => {
    const log = stepLog(HEATER, { times, noise: 2 })
    for (const row of [24, 60, 200]) log.pv[row] = 9000
    expect(() => analyse(log)).toThrow(/3 readings of the measurement stood far/)
    const { model, verdict } = analyse(log, { dropsOutliers: true }).identification
    expect([verdict.quality, model.tau]).toEqual(['good', expect.closeTo(30, 0)])
  })

  test('a stretch of a longer recording is fitted alone, though it starts on the move', () => {
    const moves = [
      [20, 1000],
      [100, -600],
    ]
    const log = stepLog(HEATER, { times, moves, noise: 2 })
    log.pv.fill(0, 240)
    const { identification, fitted } = analyse(log, { fromSeconds: 60, toSeconds: 230 })
    expect(identification.model).toMatchObject({ gain: expect.closeTo(0.8, 1), theta: expect.closeTo(6, 0) })
    expect([fitted[0][0][0], fitted[0].at(-1)[0]]).toEqual([60, 230])
  })
})
