import { bruteForceIae, simcPi, textbookMs } from '@test/support/judge'
import { codeOf } from '@test/support/logs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { plainFormat } from '../law/gain-format'
import { loadIae } from './closed-loop'
import { stabilityBoundary } from './plots'
import { predict } from './predict'
import { proposeGains } from './propose'
import { robustnessOf } from './robustness'
import { gainsByRule } from './rules'

const modelOf = ({ gain, lags: [tau, tau2], theta }) => ({
  kind: tau2 ? 'sopdt' : 'fopdt',
  gain,
  tau,
  tau2,
  theta,
})

function propose(process, ts, { noise = 0.01, strongest = 1, ...changed } = {}) {
  const model = modelOf(process)
  const identification = {
    model,
    slowest: model,
    strongest: { ...model, gain: strongest * model.gain },
    noise,
    rowSpacingSeconds: 0.01,
  }
  const usual = { ms: 1.6, structure: 'PID', goal: 'load', format: plainFormat('twido'), outputStep: 1000 }
  const output = { min: 0, max: 10_000, rest: 5000 }
  return proposeGains({ identification, ...usual, ts, output, ...changed })
}

const heater = { gain: 0.5, lags: [60, 8], theta: 6.4 }

describe('robustness', () => {
  test('SIMC on a long lag has the published Ms of 1.70, and on a pure delay 1.59', () => {
    const ms = (tau, ti) =>
      robustnessOf({ gain: 1, tau, theta: 1 }, { kp: tau / 2, ti, td: 0, ts: 0.001, action: 'reverse' }).ms
    expect(ms(10_000, 8)).toBeCloseTo(1.7, 1)
    expect(ms(0.5, 0.5)).toBeCloseTo(1.59, 2)
  })

  test('stability and IAE agree with a brute-force simulation', () => {
    const between = (min, max) => fc.integer({ min, max })
    fc.assert(
      fc.property(between(1, 60), between(5, 120), between(0, 25), (kp, ti, td) => {
        const tuning = { kp, ti, td, ts: 2, action: 'reverse' }
        const { stable, ms } = robustnessOf(modelOf(heater), tuning)
        // On the very edge no finite simulation can tell.
        fc.pre(ms < 8)
        const simulated = bruteForceIae(heater, tuning, 4000)
        expect(stable).toBe(Number.isFinite(simulated))
        if (ms < 3 && stable) expect(loadIae(modelOf(heater), tuning, 1e5) / simulated).toBeCloseTo(1, 1)
      }),
      { numRuns: 60 },
    )
  })

  test('a loop has a low sensitivity peak and is unstable all the same', () => {
    const process = { gain: 1, lags: [1], theta: 2 }
    const tuning = { kp: 8, ti: 5, td: 1, ts: 0.1, action: 'reverse' }
    expect(bruteForceIae(process, tuning, 100)).toBe(Infinity)
    expect(robustnessOf(modelOf(process), tuning)).toMatchObject({
      stable: false,
      ms: expect.toSatisfy((ms) => ms < 1.6),
    })
  })

  test('SIMC on a pure delay has the published margins, and goes unstable at its gain margin', () => {
    // The loop is e^-s / 2s: a gain margin of π, and a phase margin of 90° less half a radian.
    const model = { kind: 'fopdt', gain: 1, tau: 0.5, theta: 1 }
    const tuning = { kp: 0.25, ti: 0.5, td: 0, ts: 0.001, action: 'reverse' }
    const { gainMargin, phaseMargin } = robustnessOf(model, tuning)
    expect(gainMargin).toBeCloseTo(Math.PI, 1)
    expect(phaseMargin).toBeCloseTo(61.35, 0)
    for (const [delay, gain] of stabilityBoundary(model, tuning)) expect(gain * delay).toBeCloseTo(Math.PI, 1)
  })

  test('the wrong action is unstable', () => {
    expect(robustnessOf(modelOf(heater), { kp: 0.1, ti: 500, td: 0, ts: 1, action: 'direct' }).stable).toBe(
      false,
    )
  })
})

describe('the optimiser', () => {
  test.each([
    ['a flow', { gain: 1.2, lags: [2], theta: 0.4 }, 0.1],
    ['a cooler', { gain: -0.7, lags: [3], theta: 1 }, 0.1],
    ['a heater', heater, 1],
    ['a long pipe', { gain: 1, lags: [5], theta: 40 }, 1],
    ['a furnace', { gain: 0.9, lags: [7200, 200], theta: 180 }, 20],
  ])('on %s, holds Ms 1.6 and beats SIMC PI', (_, process, ts) => {
    const { tuning } = propose(process, ts).proposed
    const seconds = 6 * process.lags[0] + 30 * process.theta
    expect(tuning.action).toBe(process.gain > 0 ? 'reverse' : 'direct')
    expect(textbookMs(process, tuning)).toSatisfy((ms) => ms > 1.5 && ms < 1.67)
    expect(bruteForceIae(process, tuning, seconds)).toBeLessThan(
      0.9 * bruteForceIae(process, simcPi(process, ts), seconds),
    )
  })

  test('the slider trades robustness for speed', () => {
    const [gentle, usual, fast] = [1.2, 1.6, 2].map((ms) => propose(heater, 1, { ms }).proposed)
    expect(textbookMs(heater, gentle.tuning)).toBeLessThan(1.22)
    const iae = ({ tuning }) => bruteForceIae(heater, tuning, 1000)
    expect(iae(gentle)).toBeGreaterThan(iae(usual))
    expect(iae(usual)).toBeGreaterThan(iae(fast))
  })

  test('gains for following do not overshoot, and those for loads do', () => {
    const overshoot = (goal) => propose(heater, 1, { goal }).proposed.overshoot
    expect(overshoot('setpoint')).toBeLessThan(0.02)
    expect(overshoot('load')).toBeGreaterThan(0.1)
  })

  test('the gains hold on the strongest process that the data admits', () => {
    const stronger = { ...heater, gain: 2 * heater.gain }
    expect(textbookMs(stronger, propose(heater, 1).proposed.tuning)).toBeGreaterThan(2.5)
    expect(textbookMs(stronger, propose(heater, 1, { strongest: 2 }).proposed.tuning)).toBeLessThan(2)
  })

  test('P alone warns of the half-scale offset, with the error that it leaves', () => {
    const output = { min: 0, max: 10_000, rest: 2000 }
    const { words, warnings } = propose(heater, 1, { structure: 'P', output })
    const error = Math.round(3000 / (words.kp / 100 + 1 / heater.gain))
    expect([words.ti, words.td]).toEqual([0, 0])
    expect(warnings.join()).toMatch(new RegExp(`half scale.*about ${error} counts`))
  })

  test.each(['td240', 'parallel', 'series'])('in the law %s, the gains are as robust and as good', (law) => {
    const [own, usual] = [law, 'twido'].map(
      (id) => propose(heater, 1, { format: plainFormat(id) }).proposed.tuning,
    )
    expect(textbookMs(heater, own)).toBeLessThan(1.67)
    expect(bruteForceIae(heater, own, 1000)).toBeLessThan(1.3 * bruteForceIae(heater, usual, 1000))
  })

  test('noise is held to 2 % of the output', () => {
    const { proposed, noiseLimited } = propose(heater, 1, { noise: 20 })
    const { kp, ti, td, ts } = proposed.tuning
    expect(20 * kp * Math.hypot(1 + ts / ti + td / ts, td / ts)).toBeLessThanOrEqual(200)
    expect(noiseLimited).toBe(true)
  })

  test('without derivative, Td is 0', () => expect(propose(heater, 1, { structure: 'PI' }).words.td).toBe(0))

  test('old gains with Ti = 0 are predicted to leave an offset', () => {
    const tuning = { kp: 2, ti: 0, td: 0, ts: 1, action: 'reverse' }
    const { contenders, ground } = propose(heater, 1, {
      present: { words: { kp: 200, ti: 0, td: 0 }, tuning },
    })
    const [present, trial] = [contenders[0].prediction, ground.trial]
    // A loop gain of 1 reaches half of the step.
    expect(present.setpoint.at(-1)[1] / trial.setpointStep).toBeCloseTo(0.5, 1)
    expect(present).toMatchObject({ settlingSeconds: null, loadIae: null })
  })
})

describe('a gain does not fit its word', () => {
  test('Kp above 100: optimise within the range, and say so', () => {
    const process = { gain: 0.01, lags: [500], theta: 10 }
    const { words, warnings, proposed } = propose(process, 1)
    expect(words.kp).toBe(10_000)
    expect(warnings.join()).toMatch(/Kp is at the controller’s limit/)
    expect(textbookMs(process, proposed.tuning)).toBeLessThan(1.62)
  })

  test('Td below 0.1 s: PI, and say so', () => {
    const { words, warnings } = propose({ gain: 1, lags: [0.5], theta: 0.05 }, 0.01)
    expect(words.td).toBe(0)
    expect(warnings.join()).toMatch(/below the controller’s smallest step/)
  })

  test('Kp just below 0.01: the smallest word, and say so', () => {
    const process = { gain: 95, lags: [5], theta: 5 }
    const { words, warnings, proposed } = propose(process, 1, { structure: 'PI' })
    expect(words.kp).toBe(1)
    expect(warnings.join()).toMatch(/wants a Kp below/)
    expect(textbookMs(process, proposed.tuning)).toBeLessThan(2.1)
  })

  test('Kp far below 0.01: no gains', () => {
    expect(codeOf(() => propose({ gain: 500, lags: [5], theta: 5 }, 1))).toBe('no-gains')
  })
})

describe('predictions', () => {
  const tuning = { kp: 4, ti: 40, td: 0, ts: 1, action: 'reverse' }
  const trial = { setpointStep: 200, loadStep: 100, seconds: 400 }

  test('stop at the output’s limit', () => {
    const output = { min: 0, max: 5200, rest: 5000 }
    const { setpoint, settlingSeconds } = predict(modelOf(heater), tuning, { ...trial, output }, 0)
    // 200 counts of room move this process by 100.
    expect(setpoint.at(-1)[1]).toBeCloseTo(100, 0)
    expect(settlingSeconds).toBeNull()
  })

  test('count a slow PWM as delay', () => {
    const peak = (pwmSeconds) => predict(modelOf(heater), { ...tuning, pwmSeconds }, trial, 0).ms
    expect(peak(20)).toBeCloseTo(textbookMs({ ...heater, theta: heater.theta + 10 }, tuning), 1)
  })
})

test('the textbook rules give their published gains', () => {
  const gains = (rule) => gainsByRule(rule, { k: 2, t: 50, l: 10 }, 'PID')
  expect(gains('zieglerNichols')).toEqual({ kp: 3, ti: 20, td: 5 })
  expect(gains('simc')).toEqual({ kp: 1.25, ti: 50, td: 0 })
  expect(gains('lambda')).toEqual({ kp: 0.625, ti: 50, td: 0 })
  const near = (kp, ti, td) => ({ kp: expect.closeTo(kp), ti: expect.closeTo(ti), td: expect.closeTo(td) })
  expect(gains('cohenCoon')).toEqual(near(3.458, 22.74, 3.509))
  expect(gains('amigo')).toEqual(near(1.225, 29.333, 4.717))
})
