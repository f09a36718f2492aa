import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { readTypedGains } from '../gains/typed-gains'
import { equivalentsOf } from './equivalents'
import { convertTo, plainFormat, tuningOf } from './gain-format'
import { LAW_IDS } from './laws'
import { SampledPid } from './sampled-pid'

const FULL = { min: 0, max: 10_000 }
const meaning = (law, words, ts = 1, changed = {}) =>
  tuningOf({ ...plainFormat(law), ...changed }, words, ts, 'reverse')

describe('what the words mean', () => {
  test.each([
    ['twido', { kp: 1250, ti: 1400, td: 95 }, { kp: 12.5, ti: 140, td: 9.5 }],
    ['twido', { kp: 0, ti: 10, td: 0 }, { kp: 1, ti: 1, td: 0 }],
    // The whole output over a band of 400 counts; 50 calls and 12.5 calls of 2 s.
    ['td240', { kp: 400, ti: 50, td: 125 }, { kp: 25, ti: 100, td: 25 }],
    ['parallel', { kp: 4, ti: 0.1, td: 20 }, { kp: 4, ti: 40, td: 5 }],
    // 2 (1 + 1/30s)(1 + 10s) is 8/3 (1 + 1/40s + 7.5s).
    ['series', { kp: 2, ti: 30, td: 10 }, { kp: 8 / 3, ti: 40, td: 7.5 }],
  ])('%s %o', (law, words, ideal) => expect(meaning(law, words, 2)).toMatchObject(ideal))

  test('a device may count minutes', () => {
    expect(meaning('ideal', { kp: 1, ti: 2, td: 0.5 }, 1, { timeUnitSeconds: 60 })).toMatchObject({
      ti: 120,
      td: 30,
    })
  })

  test('gains converted to any law mean the same, to its rounding', () => {
    const between = (min, max) => fc.integer({ min, max })
    fc.assert(
      fc.property(
        fc.constantFrom(...LAW_IDS),
        between(1, 50),
        between(200, 900),
        between(10, 40),
        (law, kp, ti, td) => {
          const back = meaning(law, convertTo(plainFormat(law), { kp, ti, td }, 1))
          for (const [term, wanted] of Object.entries({ kp, ti, td }))
            expect(back[term] / wanted).toBeCloseTo(1, 2)
        },
      ),
    )
  })

  test('a law that cannot hold the gains says so', () => {
    const { twido, m221, series } = equivalentsOf({ kp: 2, ti: 3000, td: 900, ts: 1 })
    expect({ twido, m221, series }).toEqual({
      twido: null,
      m221: { kp: 200, ti: 30_000, td: 9000 },
      series: null,
    })
  })

  test('typed gains take a decimal comma, and each fault is named at its field', () => {
    const read = (kp, ti, td) => readTypedGains(plainFormat('twido'), { kp, ti, td })
    expect(read('0,29', '164.6', '0').words).toEqual({ kp: 29, ti: 1646, td: 0 })
    expect(read('101', '1.25', '-1')).toEqual({
      errors: {
        kp: expect.stringMatching(/to 100\./),
        ti: 'It goes in steps of 0.1.',
        td: 'Give a number, 0 or more.',
      },
    })
  })
})

describe('the sampled law', () => {
  test.each([false, true])(
    'inside its limits it equals the guide’s Eq. 1 (positional: %s)',
    (isPositional) => {
      const tuning = { kp: 2, ti: 4, td: 1.5, ts: 0.5, action: 'reverse', isPositional }
      fc.assert(
        fc.property(fc.array(fc.integer({ min: -20, max: 20 }), { maxLength: 30 }), (errors) => {
          const pid = new SampledPid(5000, FULL)
          let sum = 0
          errors.forEach((error, i) => {
            sum += error
            const expected =
              5000 + 2 * (error + (0.5 / 4) * sum + (1.5 / 0.5) * (error - (errors[i - 1] ?? 0)))
            expect(pid.step(error, 0, tuning)).toBeCloseTo(expected, 6)
          })
        }),
      )
    },
  )

  test('Ti = 0 adds half scale, and direct action turns the sign', () => {
    const first = (action) =>
      new SampledPid(0, FULL, 5000).step(100, 0, { kp: 2, ti: 0, td: 0, ts: 1, action })
    expect([first('reverse'), first('direct')]).toEqual([5200, 4800])
  })

  test.each([false, true])(
    'the output stays within its limits and does not wind up (positional: %s)',
    (isPositional) => {
      const pid = new SampledPid(5000, { min: 1000, max: 6000 })
      const tuning = { kp: 1, ti: 1, td: 0, ts: 1, action: 'reverse', isPositional }
      for (let sample = 0; sample < 50; sample++) pid.step(500, 0, tuning)
      expect(pid.step(500, 0, tuning)).toBe(6000)
      expect(pid.step(0, 0, tuning)).toBe(5500)
    },
  )

  test('automatic carries on from the manual output', () => {
    const pid = new SampledPid(0, FULL)
    const tuning = { kp: 5, ti: 100, td: 10, ts: 1, action: 'reverse' }
    pid.follow(3000, 40, 0, tuning)
    expect(pid.step(40, 0, tuning)).toBe(3002)
  })

  test('a derivative on the measurement gives no kick', () => {
    const tuning = { kp: 1, ti: 0, td: 10, ts: 1, action: 'reverse', isPositional: true }
    const jump = (derivativeOnMeasurement) =>
      new SampledPid(5000, FULL).step(100, 0, { ...tuning, derivativeOnMeasurement }) - 5000
    expect([jump(false), jump(true)]).toEqual([1100, 100])
  })
})
