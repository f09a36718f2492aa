import { bruteForceIae, simcPi, textbookMs } from '@test/support/judge'
import { rig, rigFor, SETTINGS, tuningFrom } from '@test/support/rig'
import { describe, expect, test } from 'vitest'
import { findUnfinished, restoreUnfinished } from '../../safety/restore'
import { runTest } from './run-test'

describe('it finds the time scale by itself', () => {
  test.each([
    ['a flow loop of 2 s', { gain: 0.8, lags: [2], theta: 0.5 }, 0.1, {}],
    ['a noisy one', { gain: 0.8, lags: [2], theta: 0.5 }, 0.1, { noise: 15 }],
    ['a chiller', { gain: -0.5, lags: [40, 6], theta: 5 }, 0.5, {}],
    ['a long pipe', { gain: 1, lags: [8], theta: 40 }, 1, {}],
    ['a furnace of 1 h', { gain: 0.9, lags: [3600, 75], theta: 120 }, 10, {}],
    [
      'a heater still warming up',
      { gain: 1, lags: [30], theta: 3 },
      0.2,
      { memory: { '%M2': true, '%MW15': 2000, '%MW18': 4000 } },
    ],
  ])('%s', async (_, process, ts, options) => {
    const { live, session, clock } = rigFor(process, ts, options)
    await clock.sleep(process.theta + 1)
    const before = await session.read(SETTINGS)
    const tested = await runTest(live, {}, () => {})
    const { analysis, seconds } = tested
    expect(await session.read(SETTINGS)).toEqual(before)
    expect(seconds).toBeLessThan(6 * process.lags[0] + process.theta + 30 * ts)
    expect(analysis.identification.model.gain / process.gain).toBeCloseTo(1, 1)

    const tuning = await tuningFrom(live, tested)
    const horizon = 6 * process.lags[0] + 30 * process.theta
    expect(textbookMs(process, tuning)).toBeLessThan(1.8)
    expect(bruteForceIae(process, tuning, horizon)).toBeLessThan(
      bruteForceIae(process, simcPi(process, ts), horizon),
    )
  })

  test('a level that never settles ends on its slope, before the limit', async () => {
    const process = { gain: 1000, lags: [100_000], theta: 3 }
    const { live } = rigFor(process, 0.5, { ambient: 3000 - 4_000_000, speed: 300 })
    const { model } = (await runTest(live, {}, () => {})).analysis.identification
    expect([model.kind, model.gain / 0.01]).toEqual(['integrating', expect.closeTo(1, 1)])
  })
})

describe('the loop is left as it was', () => {
  const stopWhenStepped = (action) => {
    let done = false
    return ({ phase }) => {
      if (phase === 'waiting' && !done) action()
      done ||= phase === 'waiting'
    }
  }

  async function expectPutBack(settings, options, code, onStepped = () => {}) {
    const made = rig(settings)
    const before = await made.session.read(SETTINGS)
    await expect(
      runTest(
        made.live,
        options,
        stopWhenStepped(() => onStepped(made)),
      ),
    ).rejects.toMatchObject({ code })
    expect(await made.session.read(SETTINGS)).toEqual(before)
    expect(await made.environment.restorePoints.find('rig')).toBeUndefined()
    return made
  }

  test('the test is aborted', async () => {
    const { session } = await expectPutBack({}, {}, 'stopped', ({ stop }) => stop.abort())
    expect(Math.abs((await session.read(['%MW15']))['%MW15'] - 2200)).toBeLessThan(50)
  })

  test('the test times out', () => expectPutBack({}, { timeoutSeconds: 100 }, 'timed-out'))

  test('a limit is passed: stop and restore at once', async () => {
    const samples = []
    const record = ({ live }) =>
      live.monitor.subscribe(({ seconds, values }) => samples.push({ seconds, ...values }))
    await expectPutBack({ loop: { limits: { min: 0, max: 620 } } }, {}, 'limit-passed', record)
    const passed = samples.find(({ pv }) => pv > 620)
    const lastStepped = samples.findLast(({ output }) => output > 3000)
    // Within the PID's next sample.
    expect(lastStepped.seconds - passed.seconds).toBeLessThanOrEqual(1)
  })

  test('the measurement does not move', () =>
    expectPutBack({ plant: { gain: 0, noise: 0, ambient: 600 } }, { patienceSeconds: 60 }, 'no-response'))

  test('the measurement moves less than its noise', () =>
    expectPutBack(
      { plant: { gain: 0.001, noise: 3, ambient: 600 } },
      { patienceSeconds: 200 },
      'below-noise',
    ))

  test('an operator takes it out of manual', () =>
    expectPutBack({}, {}, 'taken-over', ({ poke }) => poke(5, 0, 2, 0, 0)))

  test('a loop that was off is off again, with its output back down', async () => {
    const memory = { '%M0': false, '%MW17': 0, '%MW15': 0 }
    const { session } = await expectPutBack({ memory }, { timeoutSeconds: 100 }, 'timed-out')
    expect(await session.read(['%MW15'])).toEqual({ '%MW15': 0 })
  })

  test('a step that does not fit is refused before anything is written', async () => {
    const { cable } = await expectPutBack({}, { step: -3000 }, 'step-too-large')
    expect(cable.requests.filter(([code]) => [5, 6, 16].includes(code))).toEqual([])
  })

  test('going to manual makes no bump', async () => {
    const { live, stop } = rig()
    const outputs = []
    live.monitor.subscribe(({ values }) => {
      outputs.push(values.output)
      if (values.manual) stop.abort()
    })
    await expect(runTest(live, {}, () => {})).rejects.toMatchObject({ code: 'stopped' })
    expect(Math.max(...outputs) - Math.min(...outputs)).toBeLessThan(25)
  })

  test('with no agent, a short drop of the link does not end the test, and a long one is restored at the next connection', async () => {
    const { live, session, cable, clock, environment } = rig({ hasAgent: false })
    const before = await session.read(SETTINGS)
    let pulledForGoodAt = Infinity
    const pullTwice = async () => {
      for (const pulled of [true, false, true]) {
        await clock.sleep(pulled ? 20 : 2)
        cable.pulled = pulled
      }
      pulledForGoodAt = clock.seconds()
    }
    await expect(runTest(live, {}, stopWhenStepped(pullTwice))).rejects.toThrow(
      /could NOT be put back.*%M2 = 0/,
    )
    expect(clock.seconds()).toBeGreaterThan(pulledForGoodAt)

    cable.pulled = false
    await expect(runTest(live, {}, () => {})).rejects.toMatchObject({ code: 'unfinished' })
    const { changes } = await findUnfinished(live.connection, environment.restorePoints)
    expect(changes).toContainEqual({ address: '%M2', now: true, before: false })
    await restoreUnfinished(live.connection, environment.restorePoints)
    expect(await session.read(SETTINGS)).toEqual(before)
  })
})
