import { geometricSteps, type Range } from '../../numbers'
import type { Curve } from '../../trend/curve'
import { add, real, sizeOf } from '../complex'
import type { Tuning } from '../law/tuning'
import { apparentDelay, type ProcessModel } from '../model'
import { frequencyResponse, loopAt, openLoop } from './frequency'
import { ultimateGain } from './robustness'

/** Each against the logarithm of the frequency in radians a second. */
export interface BodePlot {
  range: Range
  /** In decibels. */
  openLoop: Curve
  sensitivity: Curve
  /** Of the open loop, in degrees, down to a whole turn. */
  phase: Curve
}

export const DELAY_RATIOS: Range = { min: 0.5, max: 3 }

export function bodePlot(model: ProcessModel, tuning: Tuning): BodePlot {
  const centre = -Math.log10(apparentDelay(model) + tuning.ts)
  const range = { min: centre - 2, max: Math.min(centre + 1, Math.log10(Math.PI / tuning.ts)) }
  const plot: BodePlot = { range, openLoop: [], sensitivity: [], phase: [] }
  let angle = -Math.PI / 2
  for (const point of frequencyResponse(model, tuning)) {
    const loop = loopAt(point, tuning)
    const turned = Math.atan2(loop.im, loop.re) - angle
    angle += turned - 2 * Math.PI * Math.round(turned / (2 * Math.PI))
    const place = Math.log10(point.angle / tuning.ts)
    if (place < range.min || place > range.max) continue
    plot.openLoop.push([place, 20 * Math.log10(sizeOf(loop))])
    plot.sensitivity.push([place, -20 * Math.log10(sizeOf(add(real(1), loop)))])
    if (angle > -2 * Math.PI) plot.phase.push([place, (180 * angle) / Math.PI])
  }
  return plot
}

/** For each multiple of the model's delay, the multiple of its gain at which the loop goes unstable. */
export function stabilityBoundary(model: ProcessModel, tuning: Tuning): Curve {
  return geometricSteps(DELAY_RATIOS.min, DELAY_RATIOS.max, 30).flatMap((ratio): Curve => {
    const theta = model.theta + (ratio - 1) * apparentDelay(model)
    return theta < 0
      ? []
      : [[ratio, ultimateGain(openLoop(frequencyResponse({ ...model, theta }, tuning), tuning))]]
  })
}
