import { inverse, Matrix } from 'ml-matrix'
import type { Numbers } from '../../numbers'

export interface Regression {
  weights: number[]
  offset: number
  curve: Float64Array
}

/** Keeps columns that imitate each other from making the equations singular. */
const RIDGE = 1e-11

/** The offset and the weighted sum of `columns` that lie closest to `target`. */
export function regress(columns: Float64Array[], target: Float64Array): Regression {
  const overlaps = columns.map((column) => covariance(column, target))
  const weights = inverseCovariance(columns).map((row) => dot(row, overlaps))
  const offset = meanOf(target) - dot(weights, columns.map(meanOf))
  const curve = new Float64Array(target.length).fill(offset)
  for (let at = 0; at < columns.length; at++) addTo(curve, weights[at], columns[at])
  return { weights, offset, curve }
}

function addTo(curve: Float64Array, weight: number, column: Float64Array): void {
  for (let row = 0; row < curve.length; row++) curve[row] += weight * column[row]
}

/** The general `mean` meets every kind of array, which makes it several times slower. */
function meanOf(column: Float64Array): number {
  let sum = 0
  for (let row = 0; row < column.length; row++) sum += column[row]
  return sum / column.length
}

/** A column that never moves gets zeros. */
export function inverseCovariance(columns: Float64Array[]): number[][] {
  const scales = columns.map((column) => 1 / (Math.sqrt(covariance(column, column)) || Infinity))
  if (columns.length === 1) return [[scales[0] ** 2]]
  const correlations = Matrix.eye(columns.length, columns.length, 1 + RIDGE)
  for (let row = 1; row < columns.length; row++) {
    for (let other = 0; other < row; other++) {
      const correlation = covariance(columns[row], columns[other]) * scales[row] * scales[other]
      correlations.set(row, other, correlation).set(other, row, correlation)
    }
  }
  return inverse(correlations).mulRowVector(scales).mulColumnVector(scales).to2DArray()
}

export function meanSquaredError(curve: Numbers, target: Numbers): number {
  let sum = 0
  for (let row = 0; row < curve.length; row++) sum += (target[row] - curve[row]) ** 2
  return sum / curve.length
}

export function dot(a: number[], b: number[]): number {
  return a.reduce((sum, value, at) => sum + value * b[at], 0)
}

function covariance(a: Float64Array, b: Float64Array): number {
  // In one pass, about the first row, which keeps a large offset from swamping the products.
  const firstA = a[0]
  const firstB = b[0]
  let sumA = 0
  let sumB = 0
  let sumOfProducts = 0
  for (let row = 0; row < a.length; row++) {
    const fromA = a[row] - firstA
    const fromB = b[row] - firstB
    sumA += fromA
    sumB += fromB
    sumOfProducts += fromA * fromB
  }
  return (sumOfProducts - (sumA * sumB) / a.length) / a.length
}
