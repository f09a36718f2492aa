import { levenbergMarquardt } from 'ml-levenberg-marquardt'
import { clamp, type Numbers, type Range, variance } from '../../numbers'

/** A parameter scaled so that 1 is a large change. `min === max` fixes it. */
export interface Parameter extends Range {
  start: number
}

type Curve = (values: number[]) => Numbers

const MAX_STEPS = 60
const CONVERGED = 1e-5

/** The parameter values, within their bounds, whose curve lies closest to `target`. */
export function leastSquares(target: Numbers, parameters: Parameter[], curve: Curve): number[] {
  const found = descend(target, parameters, curve)
  // The solver clamps at a bound and then crawls; fixing what ran into one lets the rest converge.
  const ranIntoBound = parameters.map(
    ({ min, max }, index) => min < max && (found[index] === min || found[index] === max),
  )
  if (!ranIntoBound.includes(true)) return found
  const pinned = found.map((start, index) =>
    ranIntoBound[index] ? { start, min: start, max: start } : { ...parameters[index], start },
  )
  return descend(target, pinned, curve)
}

/** Takes the library's steps one at a time: left alone it keeps uphill steps and never stops early. */
function descend(target: Numbers, parameters: Parameter[], curve: Curve): number[] {
  const starts = parameters.map(({ start, min, max }) => clamp(start, min, max))
  const free = parameters.filter(({ min, max }) => min < max)
  if (free.length === 0) return starts
  const withFixed = (values: number[]): number[] =>
    parameters.map((parameter, index) => values[free.indexOf(parameter)] ?? starts[index])

  // Scaled so that a curve which explains nothing has an error of 1, whatever the units.
  const scale = 1 / (Math.sqrt(variance(target) * target.length) || 1)
  const data = {
    x: new Float64Array(target.length).map((_, row) => row),
    y: new Float64Array(target).map((value) => value * scale),
  }
  // A refused step is followed by one from the same point, which asks for the same slopes again.
  const curveAt = remembering(free.length + 2, (values) => curve(withFixed(values)))
  const scaledCurve = (values: number[]): ((row: number) => number) => {
    const points = curveAt(values)
    return (row) => points[row] * scale
  }

  let values = free.map((parameter) => starts[parameters.indexOf(parameter)])
  let error = Infinity
  let damping = 1e-5
  for (let step = 0; step < MAX_STEPS && damping < 100; step++) {
    const result = levenbergMarquardt(data, scaledCurve, {
      initialValues: values,
      minValues: free.map(({ min }) => min),
      maxValues: free.map(({ max }) => max),
      damping,
      maxIterations: 1,
      errorTolerance: 0,
      gradientDifference: 1e-4,
    })
    const moved = !areEqual(result.parameterValues, values)
    const converged = moved && error - result.parameterError < CONVERGED * result.parameterError
    values = result.parameterValues
    error = result.parameterError
    if (converged) break
    damping = moved ? Math.max(damping / 10, 1e-12) : damping * 30
  }
  return withFixed(values)
}

/** Keeps the curves of the `count` points that were last asked for. */
function remembering(count: number, curve: Curve): Curve {
  const recent: { values: number[]; points: Numbers }[] = []
  return (values) => {
    const at = recent.findIndex((known) => areEqual(known.values, values))
    const [entry] = at < 0 ? [{ values: [...values], points: curve(values) }] : recent.splice(at, 1)
    if (recent.push(entry) > count) recent.shift()
    return entry.points
  }
}

function areEqual(a: number[], b: number[]): boolean {
  return a.every((value, at) => value === b[at])
}
