export type Numbers = readonly number[] | Float64Array

export interface Range {
  min: number
  max: number
}

export function clamp(value: number, min: number, max: number): number {
  return Math.min(max, Math.max(min, value))
}

export function mean(values: Numbers): number {
  let sum = 0
  // By index: an iterator over both kinds of array is several times slower.
  for (let at = 0; at < values.length; at++) sum += values[at]
  return sum / values.length
}

export function variance(values: Numbers): number {
  const centre = mean(values)
  let sum = 0
  for (let at = 0; at < values.length; at++) sum += (values[at] - centre) ** 2
  return sum / values.length
}

export function median(values: Numbers): number {
  return Float64Array.from(values).sort()[values.length >> 1]
}

/** Ignores NaN. A loop, because `Math.max(...values)` overflows the stack on long logs. */
export function rangeOf(values: Numbers): Range {
  let min = Infinity
  let max = -Infinity
  for (let at = 0; at < values.length; at++) {
    if (values[at] < min) min = values[at]
    if (values[at] > max) max = values[at]
  }
  return { min, max }
}

export function spanOf(values: Numbers): number {
  const { min, max } = rangeOf(values)
  return max - min
}

export function differences(values: Numbers): number[] {
  const steps: number[] = []
  for (let index = 1; index < values.length; index++) steps.push(values[index] - values[index - 1])
  return steps
}

export function shareOf<T>(items: readonly T[], matches: (item: T) => boolean): number {
  return items.length === 0 ? 0 : items.filter(matches).length / items.length
}

/** `count` values from `from` to `to`, each a fixed ratio above the last. */
export function geometricSteps(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => from * (to / from) ** (index / (count - 1)))
}

/** The item with the lowest score; the first one on a tie. */
export function lowest<T>(items: readonly T[], score: (item: T) => number): T {
  const scores = items.map(score)
  return items[Math.max(0, scores.indexOf(rangeOf(scores).min))]
}

export function significant(value: number, digits: number): number {
  return Number(value.toPrecision(digits))
}

/** The largest of 1, 2 or 5 times a power of ten that does not exceed a positive `value`. */
export function roundDownNicely(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value) + 1e-9)
  const leading = [5, 2, 1].find((digit) => digit * decade <= value * (1 + 1e-9)) ?? 1
  return significant(leading * decade, 1)
}

/** The Park-Miller sequence: numbers between 0 and 1, the same on every run. */
export function seededRandom(seed: number): () => number {
  let state = seed
  return () => {
    state = (state * 48_271) % 2_147_483_647
    return state / 2_147_483_647
  }
}
