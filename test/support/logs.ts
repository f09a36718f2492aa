import { stepResponse } from './judge'
import { gaussian } from './random'

/** A log of `moves` ([time, change] pairs) from an output of 3000 and a measurement of 500. */
export function stepLog(process, { times, moves = [[20, 1000]], noise = 0, seed = 1 }) {
  const random = gaussian(seed)
  const sumOf = (term) => moves.reduce((sum, [at, size]) => sum + size * term(at), 0)
  return {
    timeSeconds: times,
    output: times.map((time) => 3000 + sumOf((at) => Number(time >= at))),
    pv: times.map((time) => 500 + sumOf((at) => stepResponse(process, time - at)) + noise * random()),
    outputBefore: 3000,
  }
}

export const everySecond = (count) => Array.from({ length: count }, (_, row) => row)

export function codeOf(attempt) {
  try {
    attempt()
  } catch (error) {
    return error.code
  }
  return 'no error'
}
