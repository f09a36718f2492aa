import { planAutoTune } from '@shared/pid/experiment/auto-tune-plan'
import { textbookMs } from '@test/support/judge'
import { rig, rigFor, SETTINGS, tuningFrom } from '@test/support/rig'
import { describe, expect, test } from 'vitest'
import { readLoop } from '../loop-monitor'
import { runTest } from './run-test'

const HEATER = { gain: 0.5, lags: [40], theta: 5 }
/** In automatic and at rest: 500 + 0.5 × 4000. */
const HOLDING = { '%MW0': 2500, '%MW10': 100, '%MW11': 400, '%MW13': 9000, '%MW15': 4000 }
const KEPT = [...SETTINGS, '%MW13', '%MW14', '%M3']
const MOVING = ['waiting', 'steps2']
const FAST = { speed: 1000, hasAgent: false, scanMs: 250 }

const heater = (process = HEATER, changed = {}) =>
  rigFor(process, 0.5, { memory: HOLDING, speed: 600, ...changed })

/** Agrees to whatever swing is shown, as a user would, and checks that the loop is left as it was. */
async function run(made, options, onProgress = () => {}) {
  const { live, session, clock } = made
  const { loop } = live.monitor
  const before = await session.read(KEPT)
  const agreedSwing = planAutoTune(loop, await readLoop(live.connection, loop)).swing
  const seen = []
  live.monitor.subscribe(({ values }) => values && seen.push(values))
  const tested = await runTest(live, { agreedSwing, ...options }, onProgress).catch((error) => ({ error }))
  expect(await session.read(KEPT)).toEqual(before)
  await clock.sleep(3)
  return { ...tested, seen, after: await readLoop(live.connection, loop) }
}

describe.each(['relay', 'setpoint', 'onboard'])('the %s method', (method) => {
  test('gives gains that are robust on the true process', async () => {
    const made = heater()
    const tested = await run(made, { method })
    expect(textbookMs(HEATER, await tuningFrom(made.live, tested))).toSatisfy((ms) => ms > 1.3 && ms < 1.8)
    expect(tested.seen.some(({ manual }) => manual) || method === 'onboard').toBe(method !== 'setpoint')
  })

  test('leaves the loop running as it was when aborted', async () => {
    const made = heater()
    const { error, after } = await run(
      made,
      { method },
      ({ phase }) => MOVING.includes(phase) && made.stop.abort(),
    )
    expect(error.code).toBe('stopped')
    expect([0x2000, 0x4000]).toContain(after.state)
  })

  test('leaves the loop running as it was when a limit is passed', async () => {
    const made = heater()
    made.live.monitor.loop.limits = { min: 2300, max: 2700 }
    const [plant] = made.twido.plants.values()
    const { error, after } = await run(made, { method }, ({ phase }) => {
      if (MOVING.includes(phase)) plant.upset.load = 5000
    })
    expect(error.code).toBe('limit-passed')
    expect([0x2000, 0x4000]).toContain(after.state)
  })
})

test('a relay’s hysteresis follows the noise', async () => {
  const hysteresisAt = async (noise) => {
    const made = heater(HEATER, { noise })
    let found = 0
    await run(made, { method: 'relay' }, ({ relay }) => {
      found ||= relay?.hysteresis
      if (found) made.stop.abort()
    })
    return found / noise
  }
  for (const noise of [2, 12])
    expect(await hysteresisAt(noise)).toSatisfy((ratio) => ratio > 2 && ratio < 4.5)
})

describe('a Twido’s own auto-tune', () => {
  test('goes through its four phases, and gives the gains of the guide’s table', async () => {
    const { onboard, seen } = await run(heater(HEATER, { noise: 0.3 }), { method: 'onboard' })
    expect(
      [...new Set(seen.map(({ state }) => state))].filter((state) => state > 0 && state < 0x1000),
    ).toEqual([0x100, 0x200, 0x400, 0x800])
    // Kp = 1.2 × 40 / (0.5 × 5) and Ti = 2 × 5, from a step that it takes for settled a little early.
    for (const share of [onboard.words.kp / 1920, onboard.words.ti / 100])
      expect(share).toSatisfy((value) => value > 0.6 && value < 1.6)
  })

  test.each([
    ['16#8010', { ...HEATER, lags: [15], theta: 25 }],
    ['16#800F', { ...HEATER, lags: [80], theta: 0 }],
  ])('fails with %s, while Ferrule still gets a model and the PID runs again', async (code, process) => {
    const { onboard, analysis, after } = await run(heater(process, { noise: 0.3 }), { method: 'onboard' })
    expect(onboard.problem.title).toContain(code)
    expect(analysis.identification.model.gain).toBeCloseTo(0.5, 1)
    expect([0x2000, 0x4000]).toContain(after.state)
  })

  test('stops at its own measurement limit', async () => {
    const { error } = await run(heater(HEATER, { memory: { ...HOLDING, '%MW13': 2600 } }), {
      method: 'onboard',
    })
    expect(error).toMatchObject({ code: 'limit-passed', title: expect.stringContaining('16#8009') })
  })

  test('writes nothing until its swing is agreed', async () => {
    const made = heater()
    const { error } = await run(made, { method: 'onboard', agreedSwing: { min: 4000, max: 4100 } })
    expect(error.code).toBe('swing-not-agreed')
    expect(made.cable.requests.filter(([code]) => [5, 6, 16].includes(code))).toEqual([])
  })

  test('left alone in mode 3 it ends with the output at 0, and tunes again at the next RUN', async () => {
    const { session, clock, twido } = heater(HEATER, { memory: { ...HOLDING, '%MW14': 5000, '%MW17': 3 } })
    const read = () => session.read(['%MW20', '%MW15'])
    while ((await read())['%MW20'] < 0x1000) await clock.sleep(50)
    expect(await read()).toEqual({ '%MW20': 0x1000, '%MW15': 0 })
    for (const running of [false, true]) {
      twido.runSwitch.set(running)
      await clock.sleep(2)
    }
    expect((await read())['%MW20']).toBe(0x100)
  })
})

test('an M221 swings between its output limits, and finds the action of a chiller', async () => {
  const { onboard, seen } = await run(rig({ example: 'chiller', ...FAST }), { method: 'onboard' })
  const outputs = seen.map(({ output }) => output)
  expect([Math.min(...outputs), Math.max(...outputs), onboard.action]).toEqual([0, 10_000, 'direct'])
})
