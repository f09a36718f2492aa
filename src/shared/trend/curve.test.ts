import { everySecond } from '@test/support/logs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { curveOf } from './curve'
import { TrendBuffer } from './trend-buffer'

test('a one-sample spike and a one-sample gap both survive', () => {
  const times = everySecond(20_000)
  fc.assert(
    fc.property(fc.nat(9999), fc.integer({ min: 10_000, max: 19_999 }), (spike, gap) => {
      const curve = curveOf(
        times,
        times
          .map(() => 0)
          .with(spike, 9)
          .with(gap, Number.NaN),
      )
      expect(curve.length).toBeLessThan(1300)
      expect(curve.filter(([, value]) => value !== 0)).toEqual([
        [spike, 9],
        [gap, null],
      ])
    }),
    { numRuns: 30 },
  )
})

test('a failed read is a gap in the trend', () => {
  const trend = new TrendBuffer(['pv'])
  for (const [time, row] of [{ pv: 1 }, { pv: 2 }, null, { pv: 4 }].entries()) trend.add(time, row)
  expect(trend.since(1).pv).toEqual([
    [1, 2],
    [2, null],
    [3, 4],
  ])
})
