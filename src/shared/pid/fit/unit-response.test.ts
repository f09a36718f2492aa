import { stepResponse } from '@test/support/judge'
import { uniform } from '@test/support/random'
import { describe, expect, test } from 'vitest'
import { unitResponse } from './unit-response'

const MOVES = { times: [100.03, 4000], levels: [1, -0.5] }
const THETA = 7.31

const lags =
  (...lags) =>
  (seconds) =>
    stepResponse({ gain: 1, lags, theta: THETA }, seconds)

/** The textbook response of a second-order lag of 200 s with a damping ratio of 0.2. */
function swing(seconds) {
  const turns = Math.max(0, seconds - THETA) / 200
  const root = Math.sqrt(1 - 0.2 ** 2)
  return 1 - (Math.exp(-0.2 * turns) * Math.sin(root * turns + Math.acos(0.2))) / root
}

const random = uniform(1)

describe.each([
  ['even', (row) => row / 10],
  ['jittering', (row) => (row + 0.9 * random()) / 10],
  ['slowly widening', (row) => row / 10 + 1e-12 * row ** 2],
])('over 100,000 %s rows', (_, timeOf) => {
  const times = Array.from({ length: 100_000 }, (_, row) => timeOf(row))

  test.each([
    [{ kind: 'fopdt', tau: 900 }, lags(900)],
    [{ kind: 'sopdt', tau: 900, tau2: 40 }, lags(900, 40)],
    [{ kind: 'underdamped', tau: 200, damping: 0.2 }, swing],
  ])('%o stays on its closed form', (dynamics, exact) => {
    const errors = unitResponse(times, MOVES, { ...dynamics, theta: THETA }).map(
      (value, row) => value - exact(times[row] - 100.03) + 1.5 * exact(times[row] - 4000),
    )
    expect(errors.reduce((worst, error) => Math.max(worst, Math.abs(error)), 0)).toBeLessThan(1e-9)
  })
})
