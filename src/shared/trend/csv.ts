import Papa from 'papaparse'
import { z } from 'zod'
import { toUnits } from '../format'
import type { Range } from '../numbers'
import type { Recording } from './file/recording'
import { cellOfMarks } from './marks'
import { formatStamp, hasDates } from './moments'
import { nameWithUnit, type RecordedPen } from './pens'
import { rowsWithin, sampleBeside } from './walk'

export const SEPARATORS = { comma: ',', semicolon: ';', tab: '\t' }

export const csvStyleSchema = z.strictObject({
  separator: z.enum(['comma', 'semicolon', 'tab']),
  decimal: z.enum(['point', 'comma']),
})

export type CsvStyle = z.infer<typeof csvStyleSchema>

/** Without it a spreadsheet takes °C for two other letters. */
const BYTE_ORDER_MARK = '\ufeff'

/**
 * A line for each row that has one of the pens, in their units. A pen on another link keeps its last value, so an
 * empty cell is always a gap. A mark goes with the first row at or after it.
 */
export function* csvLines(
  recording: Recording,
  pens: readonly RecordedPen[],
  time: Range,
  style: CsvStyle,
): Generator<string> {
  const delimiter = SEPARATORS[style.separator]
  const text = (cells: string[]): string => Papa.unparse([cells], { delimiter, escapeFormulae: true })
  const number = numberWriter(style)
  const isDated = hasDates(recording.extent?.min ?? 0)
  const places = new Map(pens.map(({ channel }, at) => [channel, at]))
  const cellOf = (at: number, raw = Number.NaN): string => {
    const { scale } = pens[at]
    return Number.isNaN(raw) ? '' : number(scale ? toUnits(raw, scale) : raw)
  }
  const cells = pens.map(({ channel }, at) =>
    cellOf(at, sampleBeside(recording, channel, time.min, 'before')?.value),
  )
  const marks = recording.marks.filter(({ seconds }) => seconds >= time.min && seconds <= time.max).reverse()
  const marksUpTo = (seconds: number): string => {
    const due = marks.splice(marks.findLastIndex((mark) => mark.seconds > seconds) + 1).reverse()
    return due.length === 0 ? '' : text([cellOfMarks(due)])
  }

  const times = isDated ? ['time', 'elapsed [s]'] : ['time [s]']
  yield `${BYTE_ORDER_MARK}${text([...times, ...pens.map(nameWithUnit), 'marks'])}\n`
  let startSeconds: number | undefined
  let line: string | undefined
  let lineSeconds = 0
  for (const { seconds, channels, values } of rowsWithin(recording, time)) {
    if (!channels.some((channel) => places.has(channel))) continue
    if (line !== undefined) yield `${line}${delimiter}${marksUpTo(lineSeconds)}\n`
    channels.forEach((channel, at) => {
      const place = places.get(channel)
      if (place !== undefined) cells[place] = cellOf(place, values[at])
    })
    startSeconds ??= isDated ? seconds : 0
    const elapsed = number(Number((seconds - startSeconds).toFixed(6)))
    const stamps = isDated ? [formatStamp(seconds), elapsed] : [elapsed]
    line = [...stamps, ...cells].join(delimiter)
    lineSeconds = seconds
  }
  if (line !== undefined) yield `${line}${delimiter}${marksUpTo(Infinity)}\n`
}

function numberWriter({ separator, decimal }: CsvStyle): (value: number) => string {
  if (decimal === 'point') return String
  const withComma = (value: number): string => String(value).replace('.', ',')
  if (separator !== 'comma') return withComma
  return (value) => (withComma(value).includes(',') ? `"${withComma(value)}"` : withComma(value))
}
