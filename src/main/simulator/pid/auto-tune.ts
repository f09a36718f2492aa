import { PID_ERROR } from '@shared/controllers/pid-states'
import { type Gains, plainFormat, wordsOf } from '@shared/pid/law/gain-format'
import type { Action, GainWords } from '@shared/pid/law/tuning'
import type { LoopValues } from '@shared/pid/loop-values'

/** What an auto-tune has to say after one sample. */
export type AutoTuneStep =
  | { kind: 'running'; phase: 1 | 2 | 3 | 4; output: number }
  | { kind: 'done'; words: GainWords; action: Action }
  | { kind: 'failed'; code: number }

export interface AutoTune {
  /** The output when it began, to which it goes back. */
  readonly startOutput: number
  sample(values: LoopValues): AutoTuneStep
}

export function failed(code: number): AutoTuneStep {
  return { kind: 'failed', code }
}

/** Both manuals give the same bounds on the result. */
export function finished(gains: Gains, action: Action, tsSeconds: number): AutoTuneStep {
  const format = plainFormat('twido')
  const words = wordsOf(format, gains, tsSeconds)
  if (words.kp <= 0) return failed(PID_ERROR.zeroGain)
  if (words.kp > format.words.kp.max) return failed(PID_ERROR.kpTooHigh)
  if (words.ti > format.words.ti.max) return failed(PID_ERROR.tiTooHigh)
  if (words.td > format.words.td.max) return failed(PID_ERROR.tdTooHigh)
  return { kind: 'done', words, action }
}
