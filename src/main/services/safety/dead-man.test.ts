import { AT } from '@shared/agent/layout'
import { rig, SETTINGS } from '@test/support/rig'
import { outcomeOf } from '@test/support/wires'
import { describe, expect, test } from 'vitest'
import { runTest } from '../tuning/experiments/run-test'
import { runSetpointCheck } from '../tuning/setpoint-check'
import { HeldOutput } from '../upkeep/held-output'
import { findUnfinished } from './restore'

/** The dead-man times, and one tick of the agent's clock more. */
const HOLD_SECONDS = 2.1
const GUARD_SECONDS = 5.1

/** Looks inside the controller, as no link can once it is cut. */
function inside({ twido }, names) {
  twido.catchUp()
  return Object.fromEntries(names.map((name) => [name, twido.processor.cell(name).get()]))
}

test('a held output stays on while it is kept, and a cut link releases it', async () => {
  const made = rig({ speed: 1 })
  const { session, clock, cable } = made
  const held = await HeldOutput.start(session, '%Q0.7')
  clock.setSpeed(1000)
  for (let kept = 0; kept < 10; kept++) {
    await clock.sleep(1)
    expect(inside(made, ['%Q0.7'])).toEqual({ '%Q0.7': true })
    clock.setSpeed(1)
    await held.keep()
    clock.setSpeed(1000)
  }
  cable.pulled = true
  await clock.sleep(HOLD_SECONDS)
  expect(inside(made, ['%Q0.7', '%Q0.0'])).toEqual({ '%Q0.7': false, '%Q0.0': true })
})

describe('a cut link', () => {
  /** Starts a test, and resolves once the cable has been pulled in the middle of it. */
  async function cutDuring(made, start, phase) {
    let outcome = null
    await new Promise((stepped) => {
      outcome = outcomeOf(start((progress) => progress.phase === phase && stepped()))
    })
    await made.clock.sleep(3 * GUARD_SECONDS)
    made.cable.pulled = true
    return { outcome }
  }
  const stepTest = (made) => cutDuring(made, (report) => runTest(made.live, {}, report), 'waiting')

  test.each([
    ['automatic', {}, 2200],
    ['manual', { '%M2': true, '%MW18': 2200 }, 2200],
    ['off', { '%M0': false, '%MW17': 0, '%MW15': 0, '%MW18': 77 }, 0],
  ])('ends the step test of a loop that was %s', async (_, memory, rest) => {
    const made = rig({ memory })
    const before = await made.session.read(SETTINGS)
    const { outcome } = await stepTest(made)
    expect(inside(made, ['%MW18'])['%MW18']).toBeGreaterThan(rest + 500)

    await made.clock.sleep(GUARD_SECONDS)
    expect(inside(made, ['%MW18'])['%MW18']).toBeLessThan(rest + 100)
    // The modes follow when the PID has taken the output, at its next sample.
    await made.clock.sleep(1.1)
    expect(inside(made, SETTINGS)).toEqual(before)
    expect(Math.abs(inside(made, ['%MW15'])['%MW15'] - rest)).toBeLessThan(100)

    expect(await outcome).toBe('not-restored')
    made.cable.pulled = false
    expect(await findUnfinished(made.live.connection, made.environment.restorePoints)).toBeNull()
  })

  test('ends a setpoint check', async () => {
    const made = rig({ memory: { '%MW10': 4000, '%MW11': 1700, '%MW12': 50 } })
    const fit = { model: { kind: 'fopdt', gain: 0.16, tau: 570, theta: 35 }, noise: 0.6 }
    const trial = { setpointStep: 20, loadStep: -500, seconds: 600 }
    const start = (report) => runSetpointCheck(made.live, fit, trial, report)
    const { outcome } = await cutDuring(made, start, 'stepping')
    expect(inside(made, ['%MW0'])).toEqual({ '%MW0': 620 })
    await made.clock.sleep(GUARD_SECONDS)
    expect(inside(made, ['%MW0'])).toEqual({ '%MW0': 600 })
    await outcome
  })

  test('of two seconds costs the test nothing', async () => {
    const made = rig({ plant: { lagsSeconds: [40], deadTimeSeconds: 4 } })
    const { outcome } = await stepTest(made)
    await made.clock.sleep(2)
    made.cable.pulled = false
    expect((await outcome).analysis.identification.model.gain).toBeCloseTo(0.16, 1)
  })
})

test('a test that the controller has ended is not carried on', async () => {
  const { live, session, cable } = rig()
  const before = await session.read(SETTINGS)
  const isRenewal = (request) =>
    [6, 16].includes(request[0]) && request.readUInt16BE(1) === 128 + AT.guardLeft
  const loseRenewals = ({ phase }) => {
    if (phase === 'waiting') cable.onRequest = (request) => isRenewal(request) && 'drop'
  }
  expect(['dead-man', 'taken-over']).toContain(await outcomeOf(runTest(live, {}, loseRenewals)))
  expect(await session.read(SETTINGS)).toEqual(before)
})
