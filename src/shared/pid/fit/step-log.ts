import { differences, mean, median, type Numbers } from '../../numbers'

/** What a test or a log file recorded. Times start at 0 and never fall; the output holds between rows. */
export interface StepLog {
  timeSeconds: number[]
  output: number[]
  /** NaN in a row that only tells of the output. */
  pv: number[]
  /** The steady output before the first row. */
  outputBefore: number
}

/** The output as a staircase, relative to its value before the log. */
export interface OutputMoves {
  times: number[]
  levels: number[]
}

/** A log in the form that the fit works on. */
export interface FitData {
  times: number[]
  pv: number[]
  moves: OutputMoves
  /** Allow for a process that had not come to rest when the log began. */
  settling: boolean
  /** A second input to the same dynamics, with a gain of its own. */
  otherInput?: OutputMoves
}

export function toFitData(log: StepLog): FitData {
  const isMeasured = (_: number, row: number): boolean => !Number.isNaN(log.pv[row])
  return {
    times: log.timeSeconds.filter(isMeasured),
    pv: log.pv.filter(isMeasured),
    moves: staircaseOf(
      log.timeSeconds,
      log.output.map((output) => output - log.outputBefore),
    ),
    settling: false,
  }
}

/** Only the rows in which the level changes, starting from 0. */
export function staircaseOf(times: number[], levels: number[]): OutputMoves {
  const changes = (_: number, row: number): boolean => levels[row] !== (levels[row - 1] ?? 0)
  return { times: times.filter(changes), levels: levels.filter(changes) }
}

export function rowSpacingSeconds(times: Numbers): number {
  return median(differences(times).filter((step) => step > 0))
}

export function durationOf({ times }: Pick<FitData, 'times'>): number {
  return times[times.length - 1] - times[0]
}

/** Averages neighbouring rows down to about `rows`, so that searching costs the same on any log. */
export function thin(data: FitData, rows: number): FitData {
  const size = Math.floor(data.times.length / rows)
  if (size < 2) return data
  const times = blockMeans(data.times, size)
  const moves = data.moves.times.length > 2 * rows ? averageMoves(data.moves, times) : data.moves
  return { ...data, times, pv: blockMeans(data.pv, size), moves }
}

export function blockMeans(values: Numbers, size: number): number[] {
  const count = Math.floor(values.length / size)
  return Array.from({ length: count }, (_, block) => mean(values.slice(block * size, (block + 1) * size)))
}

/** One level per interval between `edges`, with the same area as the original staircase. */
function averageMoves(moves: OutputMoves, edges: number[]): OutputMoves {
  const averaged: OutputMoves = { times: [], levels: [] }
  let level = 0
  let next = 0
  let start = Math.min(moves.times[0], edges[0])
  for (const end of edges) {
    if (end <= start) continue
    let area = level * (end - start)
    for (; next < moves.times.length && moves.times[next] < end; next++) {
      area += (moves.levels[next] - level) * (end - moves.times[next])
      level = moves.levels[next]
    }
    averaged.times.push(start)
    averaged.levels.push(area / (end - start))
    start = end
  }
  return averaged
}
