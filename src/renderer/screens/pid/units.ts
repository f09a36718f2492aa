import { formatFigure, type Scale } from '@shared/format'
import { significant } from '@shared/numbers'
import type { GainFormat } from '@shared/pid/law/gain-format'
import { LAWS } from '@shared/pid/law/laws'
import type { Term } from '@shared/pid/law/tuning'
import type { ProcessModel } from '@shared/pid/model'
import { unitOfGain } from '@shared/pid/settings/describe'

/** A difference of two values, to three digits, or two below 1. */
export function formatChange(counts: number, { perCount, unit }: Scale): string {
  const change = counts * perCount
  return `${formatFigure(Math.abs(change) < 1 ? significant(change, 2) : change)} ${unit}`.trim()
}

export function formatSignedChange(counts: number, scale: Scale): string {
  return `${counts < 0 ? '−' : '+'}${formatChange(Math.abs(counts), scale)}`
}

/** A process gain in the units that the user reads, such as °C per % of output. */
export function formatGain(
  { gain, kind }: Pick<ProcessModel, 'gain' | 'kind'>,
  pv: Scale,
  output: Scale,
): string {
  const figure = formatFigure((gain * pv.perCount) / output.perCount)
  const unit = pv.unit && output.unit ? `${pv.unit}/${output.unit}` : ''
  return `${figure} ${unit}${kind === 'integrating' ? '/s' : ''}`.trim()
}

export function formatSeconds(seconds: number): string {
  return `${formatFigure(seconds)} s`
}

export function withUnit(name: string, { unit }: Scale): string {
  return unit ? `${name} (${unit})` : name
}

export function gainTitle(format: GainFormat, term: Term): string {
  const unit = unitOfGain(format, term)
  return LAWS[format.law].names[term] + (unit && ` (${unit})`)
}

export function formatMoment(isoTime: string): string {
  return new Date(isoTime).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })
}
