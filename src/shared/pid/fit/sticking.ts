import { differences, geometricSteps, lowest, spanOf } from '../../numbers'
import { coarseFits, type FittedModel, fitGain, refine } from './fit-model'
import { type FitData, type OutputMoves, staircaseOf } from './step-log'

/** The data as a sticking valve would have passed it on. */
export interface StickingValve {
  data: FitData
  fit: FittedModel
  /** The change of output that it ignores, as a share of the output's swing. */
  share: number
}

type Valve = (moves: OutputMoves, band: number) => OutputMoves

const SHARES = geometricSteps(0.03, 0.9, 16)
/** In a closed loop the output turns round because the valve has moved, so near enough to the band counts. */
const NEARLY = 0.75

/** The sticking valve that best explains the data. Undefined where the output's moves could not show one. */
export function likeliestValve(data: FitData): StickingValve | undefined {
  const { levels } = data.moves
  const steps = differences([0, ...levels])
  const swing = spanOf([0, ...levels])
  // Between two levels a sticking valve only looks like a lower gain.
  const distinctLevels = new Set([0, ...levels].map((level) => Math.round((8 * level) / swing))).size
  const partMoves = steps.slice(1).filter((step) => Math.abs(step) < 0.6 * swing)
  if (distinctLevels < 3 || partMoves.length < 2 || steps.every((step) => step * steps[0] > 0))
    return undefined

  const behind = (valve: Valve, share: number): FitData => ({
    ...data,
    moves: valve(data.moves, share * swing),
  })
  const best = [jumping, trailing].map((valve) => {
    // A linear model of a sticking loop can be anything, so each band gets a fresh fit.
    const rough = lowest(
      SHARES.map((share) => ({ share, fit: coarseFits(behind(valve, share), 6)[0] })),
      ({ fit }) => fit.rmse,
    )
    const start = refine(behind(valve, rough.share), rough.fit)
    const share = lowest(
      geometricSteps(rough.share / 1.25, rough.share * 1.25, 15),
      (each) => fitGain(behind(valve, each), start).rmse,
    )
    return { share, data: behind(valve, share), fit: refine(behind(valve, share), start) }
  })
  return lowest(best, ({ fit }) => fit.rmse)
}

/** It stays put until the output is a band away, and then jumps to it. */
function jumping({ times, levels }: OutputMoves, band: number): OutputMoves {
  const jumps: OutputMoves = { times: [], levels: [] }
  let position = 0
  let farthest = 0
  const distanceAt = (move: number): number => Math.abs(levels[move] - position)
  const jumpAt = (move: number): void => {
    position = levels[move]
    jumps.times.push(times[move])
    jumps.levels.push(position)
  }
  for (let move = 0; move < levels.length; move++) {
    const reach = distanceAt(farthest)
    if (reach > NEARLY * band && distanceAt(move) < NEARLY * reach) jumpAt(farthest)
    if (distanceAt(move) > distanceAt(farthest)) farthest = move
    if (distanceAt(move) > band) jumpAt(move)
  }
  return jumps
}

/** Backlash: it follows a band behind the output. */
function trailing({ times, levels }: OutputMoves, band: number): OutputMoves {
  let position = 0
  const positions = levels.map((level) => {
    if (Math.abs(level - position) > band) position = level - band * Math.sign(level - position)
    return position
  })
  return staircaseOf(times, positions)
}
