import { formatFigure } from '@shared/format'
import { MODEL_NAMES } from '@shared/pid/model'
import type { TuningResult } from '@shared/pid/result'

export function describeResult({ model, fit, tuning, words, warnings }: TuningResult): string {
  const lags = [model.tau, model.tau2]
    .filter((lag) => lag !== undefined)
    .map((lag) => `${formatFigure(lag)} s`)
  return [
    `Model   ${MODEL_NAMES[model.kind]}`,
    `        gain ${formatFigure(model.gain)}, lag ${lags.join(' and ')}, dead time ${formatFigure(model.theta)} s`,
    `Fit     ${fit}, RMSE ${formatFigure(model.rmse)}`,
    `Gains   Kp ${tuning.kp}, Ti ${tuning.ti} s, Td ${tuning.td} s, ${tuning.action} action`,
    `        sampling period ${tuning.ts} s, Ms ${tuning.ms}`,
    `Words   Kp ${words.kp}, Ti ${words.ti}, Td ${words.td}`,
    ...warnings.map((warning) => `Warning ${warning}`),
  ].join('\n')
}
