import { rig, SETTINGS } from '@test/support/rig'
import { expect, test } from 'vitest'
import { applyGains, revertGains } from './apply-gains'
import { runSetpointCheck } from './setpoint-check'

const GAINS = [
  { kp: 4000, ti: 1700, td: 50 },
  { kp: 40, ti: 170, td: 5, ts: 1, action: 'reverse' },
]
const OVEN = { kind: 'sopdt', gain: 0.16, tau: 570, tau2: 14, theta: 28 }
const TRIAL = { setpointStep: 20, loadStep: -500, seconds: 600 }
const TUNED = { '%MW10': 4000, '%MW11': 1700, '%MW12': 50 }

test('apply sets gains, action and automatic, and revert undoes all of it', async () => {
  const { live, session } = rig({ memory: { '%M1': true, '%M2': true, '%MW17': 4, '%MW18': 2200 } })
  const before = await session.read(SETTINGS)
  const applied = await applyGains(live, ...GAINS)
  expect(await session.read(SETTINGS)).toEqual({
    ...before,
    ...TUNED,
    '%M1': false,
    '%M2': false,
    '%MW17': 1,
  })
  await revertGains(live, applied)
  expect(await session.read(SETTINGS)).toEqual(before)
})

test('a loop that was off goes off again with its output where it was', async () => {
  const { live, session, clock } = rig({ memory: { '%M0': false, '%MW17': 0, '%MW15': 0, '%MW18': 77 } })
  const before = await session.read([...SETTINGS, '%MW15'])
  const applied = await applyGains(live, ...GAINS)
  await clock.sleep(20)
  expect((await session.read(['%MW15']))['%MW15']).toBeGreaterThan(1000)
  await revertGains(live, applied)
  expect(await session.read([...SETTINGS, '%MW15'])).toEqual(before)
})

test('the program overwrites a gain some scans later: none of the new gains stay', async () => {
  const { live, session, poke } = rig({ speed: 20 })
  const before = await session.read(SETTINGS)
  live.monitor.subscribe(({ values }) => values.td === 50 && poke(6, 0, 10, 1, 44))
  await expect(applyGains(live, ...GAINS)).rejects.toThrow(/%MW10 was set to 4000 but reads 300/)
  expect(await session.read(SETTINGS)).toEqual(before)
})

test('gains for another sampling period are refused', async () => {
  await expect(applyGains(rig({ loop: { samplingPeriod: 2 } }).live, ...GAINS)).rejects.toMatchObject({
    code: 'period-differs',
  })
})

test.each([
  [true, OVEN],
  [false, { ...OVEN, gain: 0.04 }],
])('the setpoint check says whether the loop matches the model (%s)', async (matches, model) => {
  const { live, session, clock } = rig({ memory: TUNED })
  let outcome = null
  await runSetpointCheck(live, { model, noise: 0.6 }, TRIAL, (progress) => {
    outcome = progress.outcome
  })
  expect(outcome.matches).toBe(matches)
  // The way back down must not rebound off the low limit and heat the oven further.
  await clock.sleep(90)
  expect(await session.read(['%MW0', '%MW1'])).toEqual({
    '%MW0': 600,
    '%MW1': expect.toSatisfy((pv) => pv < 618),
  })
})

test('an aborted setpoint check puts the setpoint back', async () => {
  const { live, session, stop } = rig({ memory: TUNED })
  const check = runSetpointCheck(
    live,
    { model: OVEN, noise: 0.6 },
    TRIAL,
    ({ phase }) => phase === 'stepping' && stop.abort(),
  )
  await expect(check).rejects.toMatchObject({ code: 'stopped' })
  expect(await session.read(['%MW0'])).toEqual({ '%MW0': 600 })
})
