import fc from 'fast-check'
import { expect, test } from 'vitest'
import { TwidoPid, tuningOf } from './twido-law'

const FULL = { min: 0, max: 10_000 }

test('the words are hundredths and tenths', () => {
  expect(tuningOf({ kp: 1250, ti: 1400, td: 95 }, 2, 'reverse')).toEqual({
    kp: 12.5,
    ti: 140,
    td: 9.5,
    ts: 2,
    action: 'reverse',
  })
})

test('a Kp of 0 runs as 100, and mode 4 ignores Td', () => {
  expect(tuningOf({ kp: 0, ti: 10, td: 95 }, 1, 'reverse', 4)).toMatchObject({ kp: 1, td: 0 })
})

test('inside its limits the law equals the guide’s Eq. 1', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -20, max: 20 }), { maxLength: 30 }), (errors) => {
      const pid = new TwidoPid(5000, FULL)
      let sum = 0
      errors.forEach((error, i) => {
        sum += error
        const expected = 5000 + 2 * (error + (0.5 / 4) * sum + (1.5 / 0.5) * (error - (errors[i - 1] ?? 0)))
        expect(pid.step(error, { kp: 2, ti: 4, td: 1.5, ts: 0.5, action: 'reverse' })).toBeCloseTo(
          expected,
          6,
        )
      })
    }),
  )
})

test('Ti = 0 adds half scale, and direct action turns the sign', () => {
  const tuning = { kp: 2, ti: 0, td: 0, ts: 1 }
  expect(new TwidoPid(0, FULL).step(100, { ...tuning, action: 'reverse' })).toBe(5200)
  expect(new TwidoPid(0, FULL).step(100, { ...tuning, action: 'direct' })).toBe(4800)
})

test('the output stays within its limits and does not wind up', () => {
  const pid = new TwidoPid(5000, { min: 1000, max: 6000 })
  const tuning = { kp: 1, ti: 1, td: 0, ts: 1, action: 'reverse' }
  for (let sample = 0; sample < 50; sample++) pid.step(500, tuning)
  expect(pid.step(500, tuning)).toBe(6000)
  expect(pid.step(0, tuning)).toBe(5500)
})

test('automatic carries on from the manual output', () => {
  const pid = new TwidoPid(0, FULL)
  pid.follow(3000, 40)
  expect(pid.step(40, { kp: 5, ti: 100, td: 10, ts: 1, action: 'reverse' })).toBe(3002)
})
