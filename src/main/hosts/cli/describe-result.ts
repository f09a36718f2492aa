import { formatDuration, formatFigure, formatPercent } from '@shared/format'
import type { Identification } from '@shared/pid/fit/identify'
import type { GainFormat } from '@shared/pid/law/gain-format'
import { LAWS } from '@shared/pid/law/laws'
import { TERMS } from '@shared/pid/law/tuning'
import { MODEL_NAMES } from '@shared/pid/model'
import { type ModelResult, modelResult, type TuningResult } from '@shared/pid/result'
import { describeGains, shownGain } from '@shared/pid/settings/describe'
import { type Problem, toProblem } from '@shared/problem'

/** A job that failed after it had found something worth printing. */
export class PartialResult extends Error {
  constructor(
    readonly problem: Problem,
    readonly value: object,
    readonly forPeople: string,
  ) {
    super(problem.title)
  }
}

/** The model is worth having even when no gains come of it. */
export function withModelOnly(identification: Identification, error: unknown): PartialResult {
  const result = modelResult(identification)
  return new PartialResult(
    toProblem(error),
    { ...result, warnings: identification.verdict.warnings },
    describeModel(result),
  )
}

export function describeResult(result: TuningResult, format: GainFormat): string {
  const { tuning, words, warnings } = result
  const { names, title } = LAWS[format.law]
  const ofLaw = format.law === 'twido' ? '' : ` (${title})`
  return [
    describeModel(result),
    `Gains   ${describeGains(format, words)}, ${tuning.action} action${ofLaw}`,
    `        sampling period ${tuning.ts} s, Ms ${tuning.ms}`,
    `Words   ${TERMS.map((term) => `${names[term]} ${words[term]}`).join(', ')}`,
    '',
    ...comparisonTable(result, format),
    '',
    ...warnings.map((warning) => `Warning ${warning}`),
  ].join('\n')
}

function describeModel({ model, fit }: ModelResult): string {
  const { kind, gain, tau, tau2, damping, zero, theta } = model
  const lags = [tau, tau2].filter((lag) => lag !== undefined).map((lag) => `${formatFigure(lag)} s`)
  const figures = [
    `gain ${formatFigure(gain)}${kind === 'integrating' ? ' a second' : ''}`,
    `lag ${lags.join(' and ')}`,
    ...(damping === undefined ? [] : [`damping ${formatFigure(damping)}`]),
    ...(zero === undefined ? [] : [`inverse time ${formatFigure(zero)} s`]),
    `dead time ${formatFigure(theta)} s`,
  ]
  return [
    `Model   ${MODEL_NAMES[kind]}`,
    `        ${figures.join(', ')}`,
    `Fit     ${fit}, RMSE ${formatFigure(model.rmse)}`,
  ].join('\n')
}

function comparisonTable({ comparison }: TuningResult, format: GainFormat): string[] {
  const { names } = LAWS[format.law]
  const ownIae = comparison.find(({ id }) => id === 'ferrule')?.iae
  const figure = (value: number | null, describe: (value: number) => string): string =>
    value === null ? '–' : describe(value)
  const rows = comparison.map(
    ({ name, words, tuning, stable, iae, overshoot, settlingSeconds, outputNoise }) => [
      name,
      ...TERMS.map((term) => String(shownGain(format, term, words[term]))),
      stable ? tuning.ms.toFixed(2) : 'unstable',
      figure(iae && ownIae ? iae / ownIae : null, (share) => `× ${formatFigure(share)}`),
      figure(overshoot, formatPercent),
      figure(settlingSeconds, formatDuration),
      `±${formatFigure(outputNoise)}`,
    ],
  )
  const table = [
    ['', ...TERMS.map((term) => names[term]), 'Ms', 'Load IAE', 'Overshoot', 'Settles in', 'Noise'],
    ...rows,
  ]
  const widths = table[0].map((_, column) => Math.max(...table.map((row) => row[column].length)))
  return table.map(([name, ...cells]) =>
    [name.padEnd(widths[0]), ...cells.map((cell, at) => cell.padStart(widths[at + 1]))].join('  '),
  )
}
