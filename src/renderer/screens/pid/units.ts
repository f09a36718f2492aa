import { formatFigure, type Scale } from '@shared/format'

/** A difference of two values, to three digits. */
export function formatChange(counts: number, { perCount, unit }: Scale): string {
  return `${formatFigure(counts * perCount)} ${unit}`.trim()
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
