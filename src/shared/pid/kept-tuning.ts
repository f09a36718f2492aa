import { significant } from '../numbers'
import type { Problem } from '../problem'
import type { GainSet, KeptTuning, Side } from '../project/tunings'
import { type StepLog, thin, toFitData } from './fit/step-log'
import { POOR_FIT } from './fit/verdict'
import { type Contender, UNSTABLE_GAINS } from './gains/compare'

/** What a list of tunings shows. */
export type TuningSummary = Pick<KeptTuning, 'id' | 'loop' | 'at' | 'method' | 'model' | 'by' | 'writtenAt'>

/** Thinning leaves up to twice this many rows, and as many moves of the output. */
const KEPT_ROWS = 300

export function summaryOf({ id, loop, at, method, model, by, writtenAt }: KeptTuning): TuningSummary {
  return { id, loop, at, method, model, by, writtenAt }
}

export function latestModelOf(
  { id }: { id: string },
  tunings: TuningSummary[] = [],
): KeptTuning['model'] | undefined {
  return tunings.findLast(({ loop }) => loop === id)?.model
}

/** Few enough rows for a project file, with the output's moves at their exact times. */
export function keptData(log: StepLog): Omit<KeptTuning['data'], 'noise'> {
  const { times, pv, moves } = thin(toFitData(log), KEPT_ROWS)
  const rows = [
    ...moves.times.map((time, at) => ({ time, level: moves.levels[at], pv: null })),
    ...times.map((time, at) => ({ time, level: undefined, pv: pv[at] })),
  ].sort((a, b) => a.time - b.time)
  let held = 0
  return {
    timeSeconds: rows.map(({ time }) => shortened(time)),
    output: rows.map(({ level }) => {
      held = level ?? held
      return shortened(log.outputBefore + held)
    }),
    pv: rows.map((row) => row.pv && shortened(row.pv)),
    outputBefore: shortened(log.outputBefore),
  }
}

export function logOf({ data: { timeSeconds, output, pv, outputBefore } }: KeptTuning): StepLog {
  return { timeSeconds, output, pv: pv.map((value) => value ?? Number.NaN), outputBefore }
}

export function gainSetOf({ words, prediction: { tuning, stable, ms } }: Contender): GainSet {
  const ideal = { kp: shortened(tuning.kp), ti: shortened(tuning.ti), td: shortened(tuning.td) }
  return { words, ideal, action: tuning.action, ms: stable ? significant(ms, 3) : null }
}

export function shortened(value: number): number {
  return significant(value, 6)
}

/** Gains that have never run must pass the checks that they would have met on being proposed. */
export function obstacleToWriting(tuning: KeptTuning, side: Side): Problem | undefined {
  if (side === 'before' || tuning.writtenAt) return undefined
  if (tuning.fit === 'poor') return POOR_FIT
  return tuning.after?.ms === null ? UNSTABLE_GAINS : undefined
}
