import { count, formatFigure } from '@shared/format'
import type { CsvStyle } from '@shared/trend/csv'
import { MARK_NAMES, type MarkKind } from '@shared/trend/marks'
import { inUnits, type Measurement, measure } from '@shared/trend/measure'
import { formatStamp, hasDates } from '@shared/trend/moments'
import { scaleOf } from '@shared/trend/pens'
import { ALL_TIME } from '@shared/trend/walk'
import { type Command, Option } from 'commander'
import { inlineAnalyst } from '../../../services/analysis/analyst'
import { exportCsv, openRunFile, type Run, remarksOf } from '../../../services/recording/runs'
import { keepEarlier } from '../../../system/files'
import type { Terminal } from '../terminal'
import { type TimeOptions, timeChoicesOf, withTimeOptions } from '../time-options'

interface TrendOptions extends TimeOptions {
  out?: string
  outSeparator: CsvStyle['separator']
  outDecimal: CsvStyle['decimal']
}

const LISTED_MARKS = 50

export function addTrendCommand(program: Command, terminal: Terminal): void {
  withTimeOptions(program.command('trend <file>'))
    .description('sum up a recording or a CSV log, or export it')
    .option('--out <file>', 'write it as CSV, in its pens’ units; an earlier file is kept as .bak')
    .addOption(
      new Option('--out-separator <name>', 'between the cells of that file')
        .choices(['comma', 'semicolon', 'tab'])
        .default('comma'),
    )
    .addOption(
      new Option('--out-decimal <mark>', 'its decimal mark').choices(['point', 'comma']).default('point'),
    )
    .action(async (path: string, options: TrendOptions) => {
      const run = await openRunFile(path, timeChoicesOf(options), inlineAnalyst)
      const { out, outSeparator: separator, outDecimal: decimal } = options
      if (out) await keepEarlier(out)
      const pens = [...run.recording.pens.values()]
      const rows =
        out && (await exportCsv(out, run.recording, { pens, time: ALL_TIME, style: { separator, decimal } }))
      const summary = summaryOf(run)
      await run.close()
      for (const warning of summary.warnings) terminal.message(warning)
      terminal.result(
        { ...summary, ...(out && { out, rows }) },
        out ? `${rows} rows in ${out}` : describe(summary),
      )
    })
}

interface Summary {
  from: string | number | null
  to: string | number | null
  pens: ({ name: string; unit: string; address: string } & Omit<Measurement, 'atA' | 'atB'>)[]
  marks: { time: string | number; kind: MarkKind; text: string }[]
  warnings: string[]
}

function summaryOf(run: Run): Summary {
  const { recording } = run
  const { extent } = recording
  const pens = [...recording.pens.values()]
  const measured = measure(
    recording,
    pens.map(({ channel }) => channel),
    [extent?.min ?? 0, extent?.max ?? 0],
  )
  return {
    from: extent ? stampOf(extent.min) : null,
    to: extent ? stampOf(extent.max) : null,
    pens: pens.map((pen, at) => {
      const { samples, gaps, min, max, mean, deviation } = inUnits(measured[at], scaleOf(pen))
      return {
        name: pen.name,
        unit: scaleOf(pen).unit,
        address: pen.address,
        samples,
        gaps,
        min,
        max,
        mean,
        deviation,
      }
    }),
    marks: recording.marks.map(({ seconds, kind, text }) => ({ time: stampOf(seconds), kind, text })),
    warnings: remarksOf(run),
  }
}

function describe({ from, to, pens, marks }: Summary): string {
  const figure = (value: number | null): string => formatFigure(value ?? Number.NaN)
  return [
    from === null ? 'No rows.' : `From ${from} to ${to}`,
    ...pens.map(({ name, unit, samples, min, max, mean }) =>
      `${name}: ${count(samples, 'sample')}, ${min ?? '–'} to ${max ?? '–'}, mean ${figure(mean)} ${unit}`.trim(),
    ),
    ...(marks.length > LISTED_MARKS ? [`The last ${LISTED_MARKS} of ${marks.length} marks:`] : []),
    ...marks.slice(-LISTED_MARKS).map(({ time, kind, text }) => `${time}  ${MARK_NAMES[kind]}: ${text}`),
  ].join('\n')
}

function stampOf(seconds: number): string | number {
  return hasDates(seconds) ? formatStamp(seconds) : seconds
}
