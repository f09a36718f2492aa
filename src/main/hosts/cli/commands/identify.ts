import { PID_WORDS } from '@shared/controllers/twido'
import { analyseLog, type LogReading } from '@shared/log/analyse-log'
import { LOG_LIMITS } from '@shared/log/table'
import type { FitChoices } from '@shared/pid/fit/trim'
import { plainFormat } from '@shared/pid/law/gain-format'
import { MODEL_KINDS, type ModelKind } from '@shared/pid/model'
import { tuningResult } from '@shared/pid/result'
import { FerruleError, toProblem } from '@shared/problem'
import { type Command, InvalidArgumentError, Option } from 'commander'
import { inlineAnalyst } from '../../../services/analysis/analyst'
import { proposalRequest } from '../../../services/tuning/proposal-request'
import { readText } from '../../../system/files'
import { describeResult, withModelOnly } from '../describe-result'
import { anyNumber, duration, numberFrom } from '../options'
import type { Terminal } from '../terminal'
import { type TimeOptions, timeChoicesOf, withTimeOptions } from '../time-options'
import { type GainOptions, preferenceFrom, withGainOptions } from './gain-options'

interface IdentifyOptions extends GainOptions, TimeOptions {
  output?: string
  pv?: string
  u0?: number
  ts?: number
  outputCounts?: number
  pvCounts?: number
  from?: number
  to?: number
  dropOutliers?: boolean
  unsettled?: boolean
  model?: ModelKind
}

export function addIdentifyCommand(program: Command, terminal: Terminal): void {
  const countsPerUnit = numberFrom(1e-6, 1e6)
  withTimeOptions(withGainOptions(program.command('identify <log>')))
    .description('get a model and gains from a log file; columns left out are guessed')
    .option('--output <column>', 'the controller’s output')
    .option('--pv <column>', 'the measurement')
    .option('--u0 <value>', 'the output before the first row', anyNumber)
    .option('--ts <seconds>', 'the PID’s sampling period; left out, one is chosen', samplingPeriod)
    .option(
      '--output-counts <n>',
      'controller counts per unit of the output column (100 for %)',
      countsPerUnit,
    )
    .option('--pv-counts <n>', 'controller counts per unit of the measurement column', countsPerUnit)
    .option('--from <time>', 'fit from this long after the first row', (text) =>
      text === '0' ? 0 : duration(text),
    )
    .option('--to <time>', 'fit up to this long after the first row', duration)
    .option('--drop-outliers', 'leave out readings that stand far from their neighbours')
    .option('--unsettled', 'allow for a process that was not at rest at the start')
    .addOption(new Option('--model <kind>', 'use this model, whatever the evidence').choices(MODEL_KINDS))
    .action(async (path: string, options: IdentifyOptions) => {
      const { output, pv, outputCounts, pvCounts, u0: outputBefore } = options
      const reading = analyseLog(
        await readText(path, LOG_LIMITS.bytes),
        { ...timeChoicesOf(options), output, pv, outputCounts, pvCounts, outputBefore },
        fitChoicesFrom(options),
      )
      const { roles, analysis, problem } = reading
      if (roles) terminal.message(describeRoles(roles, options))
      if (!roles || !analysis) throw FerruleError.from(problem ?? toProblem('the log gave no result'))

      const request = proposalRequest(analysis, preferenceFrom(options), plainFormat(options.law ?? 'twido'))
      const proposal = await inlineAnalyst
        .run('proposeGains', { ...request, ts: options.ts ?? null })
        .catch((error) => {
          throw withModelOnly(analysis.identification, error)
        })
      const result = tuningResult(analysis.identification, proposal, analysis.warnings)
      const scaleNote =
        'Note    The words take the log’s values as controller counts (--pv-counts, --output-counts).'
      const notes = outputCounts === undefined && pvCounts === undefined ? [scaleNote] : []
      terminal.result(
        { ...result, log: { rows: reading.rowCount, ...roles } },
        [describeResult(result, request.format), ...notes].join('\n'),
      )
    })
}

function fitChoicesFrom({ from, to, dropOutliers, unsettled, model }: IdentifyOptions): FitChoices {
  return { fromSeconds: from, toSeconds: to, dropsOutliers: dropOutliers, unsettled, kind: model }
}

function samplingPeriod(text: string): number {
  const { min, max, perUnit } = PID_WORDS.ts
  const hundredths = duration(text) * perUnit
  const word = Math.round(hundredths)
  if (Math.abs(hundredths - word) < 1e-6 && word >= min && word <= max) return word / perUnit
  throw new InvalidArgumentError('Give 0.01 to 100 seconds, in steps of 0.01.')
}

function describeRoles(roles: NonNullable<LogReading['roles']>, options: IdentifyOptions): string {
  const name = (role: 'time' | 'output' | 'pv'): string =>
    `${roles[role]?.label}${options[role] === undefined ? ' (guessed)' : ''}`
  return [
    `Time         ${roles.time ? `${name('time')}: ` : ''}${roles.timeReadAs}`,
    `Output       ${name('output')}`,
    `Measurement  ${name('pv')}`,
  ].join('\n')
}
