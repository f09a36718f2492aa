import { formatFigure } from '@shared/format'
import type { Identification } from '@shared/pid/fit/identify'
import { MODEL_NAMES } from '@shared/pid/model'
import { type ModelResult, modelResult, type TuningResult } from '@shared/pid/result'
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

export function describeResult(result: TuningResult): string {
  const { tuning, words, warnings } = result
  return [
    describeModel(result),
    `Gains   Kp ${tuning.kp}, Ti ${tuning.ti} s, Td ${tuning.td} s, ${tuning.action} action`,
    `        sampling period ${tuning.ts} s, Ms ${tuning.ms}`,
    `Words   Kp ${words.kp}, Ti ${words.ti}, Td ${words.td}`,
    ...warnings.map((warning) => `Warning ${warning}`),
  ].join('\n')
}

function describeModel({ model, fit }: ModelResult): string {
  const lags = [model.tau, model.tau2]
    .filter((lag) => lag !== undefined)
    .map((lag) => `${formatFigure(lag)} s`)
  return [
    `Model   ${MODEL_NAMES[model.kind]}`,
    `        gain ${formatFigure(model.gain)}, lag ${lags.join(' and ')}, dead time ${formatFigure(model.theta)} s`,
    `Fit     ${fit}, RMSE ${formatFigure(model.rmse)}`,
  ].join('\n')
}
