import { formatInUnits, type Scale, toCounts } from '@shared/format'
import { significant } from '@shared/numbers'
import { inUnits, type Measurement } from '@shared/trend/measure'
import { scaleOf } from '@shared/trend/pens'
import { call } from '../../app/api'
import { askByRun, keyOf, type ShownPen } from './shown-pens'

/** Each pen's figures in its unit, by its key. The cursors are on the chart's axis. */
export async function askMeasurements(
  pens: readonly ShownPen[],
  [a, b]: readonly [number, number],
  shiftSeconds: number,
): Promise<Map<string, Measurement>> {
  const measured = await askByRun(pens, (run, channels) => {
    const shift = run === 'overlay' ? shiftSeconds : 0
    return call('trend.measure', { run, channels, cursors: [a - shift, b - shift] })
  })
  return new Map(pens.map((pen, at) => [keyOf(pen), inUnits(measured[at], scaleOf(pen))]))
}

/** With as many decimals as one count resolves, and more only for a value that lies between two counts. */
export function showValue(value: number | null | undefined, scale: Scale): string {
  if (value === null || value === undefined) return '–'
  return isWhole(value, scale)
    ? formatInUnits(toCounts(value, scale), { ...scale, unit: '' })
    : String(significant(value, 7))
}

/** A mean or a deviation. */
export function showStatistic(value: number | null | undefined): string {
  if (value === null || value === undefined) return '–'
  return String(Math.abs(value) >= 1e5 ? Math.round(value) : significant(value, 5))
}

function isWhole(value: number, { perCount, offset }: Scale): boolean {
  const counts = (value - offset) / perCount
  return Math.abs(counts - Math.round(counts)) <= 1e-9 * (Math.abs(counts) + Math.abs(offset / perCount))
}
