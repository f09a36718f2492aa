import { differences, mean, median, type Numbers } from '../../numbers'
import { type Dynamics, lagModes } from '../model'

/** What a test or a log file recorded. Times start at 0 and never fall; the output holds between rows. */
export interface StepLog {
  timeSeconds: number[]
  output: number[]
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
}

export function toFitData(log: StepLog): FitData {
  const moves: OutputMoves = { times: [], levels: [] }
  let last = log.outputBefore
  log.output.forEach((output, row) => {
    if (output === last) return
    moves.times.push(log.timeSeconds[row])
    moves.levels.push(output - log.outputBefore)
    last = output
  })
  return { times: log.timeSeconds, pv: log.pv, moves, settling: false }
}

export function rowSpacingSeconds(times: Numbers): number {
  return median(differences(times).filter((step) => step > 0))
}

/** The exact response of unit-gain `dynamics` to the staircase, at any spacing and any dead time. */
export function unitResponse(times: Numbers, moves: OutputMoves, dynamics: Dynamics): Float64Array {
  const response = new Float64Array(times.length)
  for (const { tau, weight } of lagModes(dynamics)) {
    let level = 0
    let gap = 0
    let movedAt = -Infinity
    let next = 0
    for (let row = 0; row < times.length; row++) {
      const time = times[row] - dynamics.theta
      for (; next < moves.times.length && moves.times[next] <= time; next++) {
        gap = gap * Math.exp((movedAt - moves.times[next]) / tau) + level - moves.levels[next]
        level = moves.levels[next]
        movedAt = moves.times[next]
      }
      response[row] += weight * (level + gap * Math.exp((movedAt - time) / tau))
    }
  }
  return response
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
