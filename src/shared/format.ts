import { significant } from './numbers'

/** A measured figure, to three significant digits; whole numbers from 100 up. */
export function formatFigure(value: number): string {
  if (!Number.isFinite(value)) return '–'
  return String(Math.abs(value) >= 100 ? Math.round(value) : significant(value, 3))
}

export function formatPercent(share: number): string {
  return `${Math.round(share * 100)} %`
}

export function formatDuration(seconds: number): string {
  if (seconds < 99.5) return `${significant(seconds, 2)} s`
  const [whole, unit, part, partUnit] =
    seconds < 3599.5
      ? [Math.floor(Math.round(seconds) / 60), 'min', Math.round(seconds) % 60, 's']
      : [Math.floor(Math.round(seconds / 60) / 60), 'h', Math.round(seconds / 60) % 60, 'min']
  return part === 0 ? `${whole} ${unit}` : `${whole} ${unit} ${part} ${partUnit}`
}

/** How raw counts read in engineering units: `counts * perCount + offset`. */
export interface Scale {
  unit: string
  perCount: number
  offset: number
}

export const UNSCALED: Scale = { unit: '', perCount: 1, offset: 0 }
export const RAW_COUNTS: Scale = { unit: 'counts', perCount: 1, offset: 0 }
export const OUTPUT_PERCENT: Scale = { unit: '%', perCount: 0.01, offset: 0 }

export function toUnits(counts: number, scale: Scale): number {
  return significant(counts * scale.perCount + scale.offset, 12)
}

export function toCounts(value: number, scale: Scale): number {
  return Math.round((value - scale.offset) / scale.perCount)
}

/** The same scale for a difference of two values, in which the offset cancels. */
export function asChange(scale: Scale): Scale {
  return { ...scale, offset: 0 }
}

/** With as many decimals as one count resolves. */
export function formatInUnits(counts: number, scale: Scale): string {
  const decimals = Math.min(6, Math.max(0, Math.ceil(-Math.log10(Math.abs(scale.perCount)) - 1e-9)))
  return `${toUnits(counts, scale).toFixed(decimals)} ${scale.unit}`.trim()
}

/** For a number such as 1,500, whose comma may mark thousands or decimals: how to write either. */
export function clearerSpellings(text: string): string | undefined {
  if (!/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text)) return undefined
  return `Write ${text.replace(',', '')} or ${text.replace(',', '.')}.`
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`
}

/** By the laptop's clock, such as 14:05:09. */
export function formatTimeOfDay(atMs: number): string {
  return new Date(atMs).toTimeString().slice(0, 8)
}

/** The same with its milliseconds. */
export function formatPreciseTime(atMs: number): string {
  return `${formatTimeOfDay(atMs)}.${String(new Date(atMs).getMilliseconds()).padStart(3, '0')}`
}

export function formatBytes(bytes: number): string {
  if (bytes < 1e6) return `${Math.ceil(bytes / 1e3)} kB`
  return bytes < 1e9 ? `${significant(bytes / 1e6, 3)} MB` : `${significant(bytes / 1e9, 3)} GB`
}

/** Such as Table 3: the first that is free, counting on from how many there are. */
export function unusedName(stem: string, others: readonly { name: string }[]): string {
  let number = others.length + 1
  while (others.some(({ name }) => name === `${stem} ${number}`)) number++
  return `${stem} ${number}`
}
