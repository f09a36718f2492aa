import { codeOf, everySecond, stepLog } from '@test/support/logs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { identify } from './identify'

const heater = { gain: 0.4, lags: [60], theta: 7.3 }
const relativeError = (found, truth) => Math.abs(found / truth - 1)

function expectHeater({ model }) {
  expect(relativeError(model.gain, 0.4)).toBeLessThan(0.02)
  expect(relativeError(model.tau, 60)).toBeLessThan(0.04)
  expect(Math.abs(model.theta + (model.tau2 ?? 0) - 7.3)).toBeLessThan(0.7)
}

describe('the fit', () => {
  test('recovers any first-order process, at any time scale and sign', () => {
    const between = (min, max) => fc.integer({ min, max })
    fc.assert(
      fc.property(
        between(-3, 3),
        between(8, 90),
        between(0, 600),
        fc.boolean(),
        (decade, lag, delay, rises) => {
          const unit = 10 ** decade
          const truth = { gain: rises ? 0.4 : -2, lags: [lag * unit], theta: (delay / 10) * unit }
          const times = everySecond(400).map((row) => row * unit)
          const [first] = identify(stepLog(truth, { times, moves: [[20 * unit, 1000]] })).models
          expect(relativeError(first.gain, truth.gain)).toBeLessThan(0.001)
          expect(relativeError(first.tau, truth.lags[0])).toBeLessThan(0.005)
          expect(Math.abs(first.theta - truth.theta)).toBeLessThan(0.05 * unit)
        },
      ),
      { numRuns: 20 },
    )
  })

  test('takes a second lag only when there is one', () => {
    const noisy = { times: everySecond(400), noise: 1 }
    const two = identify(stepLog({ ...heater, lags: [60, 20] }, noisy))
    expect(two.model.kind).toBe('sopdt')
    expect(relativeError(two.model.tau2, 20)).toBeLessThan(0.15)
    const one = identify(stepLog(heater, noisy))
    expect(one).toMatchObject({ model: { kind: 'fopdt' }, verdict: { quality: 'good', warnings: [] } })
    expect(relativeError(one.noise, 1)).toBeLessThan(0.15)
  })

  test('allows for a process that was still settling', () => {
    const log = stepLog(heater, { times: everySecond(300), noise: 0.5 })
    const pv = log.pv.map((value, row) => value + 150 * Math.exp(-row / 60))
    expectHeater(identify({ ...log, pv }, { allowSettling: true }))
  })

  test('warns that an unfinished response is extrapolated', () => {
    const { verdict } = identify(stepLog({ ...heater, lags: [600] }, { times: everySecond(200), noise: 0.2 }))
    expect(verdict.warnings.join()).toMatch(/extrapolated/)
  })

  test('calls a disturbed test poor', () => {
    const log = stepLog(heater, { times: everySecond(600) })
    const pv = log.pv.map((value, row) => value + 70 * Math.sin(row / 12))
    expect(identify({ ...log, pv }).verdict.quality).toBe('poor')
  })
})

describe('field faults', () => {
  const times = everySecond(400)

  test('a log’s time is uneven or repeats a stamp: the same fit', () => {
    const uneven = times.map((row) =>
      row % 9 === 0 && row > 30
        ? row - 1 + 0.4 * Math.sin(row - 1)
        : row + (row === 20 ? 0 : 0.4 * Math.sin(row)),
    )
    expectHeater(identify(stepLog(heater, { times: uneven, noise: 1 })))
  })

  test.each([
    ['on/off', everySecond(9).map((turn) => [20 + 40 * turn, turn % 2 ? -1000 : 1000])],
    [
      'a pulse',
      [
        [20, 3000],
        [35, -3000],
      ],
    ],
    [
      'several steps',
      [
        [20, 500],
        [120, 700],
        [250, -1500],
      ],
    ],
  ])('the output is %s: fit against it as logged', (_, moves) => {
    expectHeater(identify(stepLog(heater, { times, moves, noise: 1 })))
  })

  test('the step came before the first row: ask for the output before it', () => {
    const log = stepLog(heater, { times, moves: [[0, 1000]], noise: 1 })
    expect(() => identify({ ...log, outputBefore: 4000 })).toThrow(/--u0/)
    expectHeater(identify(log))
  })

  test('the measurement does not move: no gains', () => {
    expect(codeOf(() => identify(stepLog({ ...heater, gain: 0 }, { times })))).toBe('no-response')
  })

  test.each([0, 0.004])('the measurement moves less than its noise (gain %s): no gains', (gain) => {
    for (let seed = 1; seed <= 8; seed++) {
      expect(codeOf(() => identify(stepLog({ ...heater, gain }, { times, noise: 5, seed })))).toBe(
        'below-noise',
      )
    }
  })

  test.each([
    ['throughout', () => 10_000],
    ['from half-way up', (value) => Math.min(value, 700)],
    ['from four fifths up', (value) => Math.min(value, 820)],
  ])('the measurement sits at a range limit %s: no gains', (_, cut) => {
    const log = stepLog(heater, { times, noise: 1 })
    expect(codeOf(() => identify({ ...log, pv: log.pv.map(cut) }))).toBe('range-limit')
  })

  test('a clean, quantised response that comes to rest is not taken for one cut off', () => {
    const log = stepLog({ ...heater, lags: [30, 25] }, { times: everySecond(900) })
    expect(identify({ ...log, pv: log.pv.map(Math.round) }).verdict.quality).toBe('good')
  })
})
