import { formatFigure, type Scale } from '@shared/format'
import { significant } from '@shared/numbers'

/** A difference of two values, to three digits, or two below 1. */
export function formatChange(counts: number, { perCount, unit }: Scale): string {
  const change = counts * perCount
  return `${formatFigure(Math.abs(change) < 1 ? significant(change, 2) : change)} ${unit}`.trim()
}

export function formatSignedChange(counts: number, scale: Scale): string {
  return `${counts < 0 ? '−' : '+'}${formatChange(Math.abs(counts), scale)}`
}

/** A process gain in the units that the user reads, such as °C per % of output. */
export function formatGain(gain: number, pv: Scale, output: Scale): string {
  const figure = formatFigure((gain * pv.perCount) / output.perCount)
  return pv.unit && output.unit ? `${figure} ${pv.unit}/${output.unit}` : figure
}

export function formatSeconds(seconds: number): string {
  return `${formatFigure(seconds)} s`
}

export function withUnit(name: string, { unit }: Scale): string {
  return unit ? `${name} (${unit})` : name
}
