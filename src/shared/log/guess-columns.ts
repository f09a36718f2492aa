import { differences, lowest, median, shareOf, spanOf, variance } from '../numbers'
import { coarseFits } from '../pid/fit/fit-model'
import { thin, toFitData } from '../pid/fit/step-log'
import { MIN_ROWS } from '../pid/fit/usable-response'
import type { Column } from './columns'
import { epochUnit, unitInHeader, wordsOf } from './time-axis'

const NAMES = {
  time: /^(time|timestamp|datetime|date|elapsed|epoch|clock|zeit|temps|tiempo|tempo|waktu|zaman)$/,
  counter: /^(index|idx|row|n|no|nr|sample|samples|count|id|unnamed)$/,
  output:
    /^(co|op|mv|u|q|out|output|pwm|duty|heat|heater|valve|drive|command|cmd|control|power|voltage|sortie|stellgröße)$/,
  measurement:
    /^(pv|y|t|temp|temperatur[ea]?|température|level|flow|pressure|speed|rpm|measure(d|ment)?|mesure|istwert|sensor)$/,
  /** Instrument tags and engineering units, which a command seldom has. */
  instrument: /^(pv|ai|[fltp]i?t|te|gpm|gal|psig?|bar|degc|degf)$/,
  neither: /^(sp|setpoint|set|target|ref|reference|ambient|error|consigne|sollwert|mode|state|status)$/,
}

/** Pairs are tried by fitting, so only the likeliest columns for each role take part. */
const SHORTLIST = 8
const TRIAL_ROWS = 150
const TRIAL_GRID = 12

export function guessTime(columns: Column[]): Column | undefined {
  const scored = columns.map((item) => ({ item, score: timeScore(item) }))
  return shortlist(scored).find(({ score }) => score > 0)?.item
}

interface Scored<T> {
  item: T
  score: number
}

interface Signals {
  output: Column
  pv: Column
}

/**
 * Picks whichever of output and measurement was not given. Names help, but "input" and "output" mean
 * opposite things to different people, so the pair in which one column drives the other wins.
 */
export function guessSignals(
  columns: Column[],
  seconds: number[],
  given: Partial<Signals>,
): Signals | undefined {
  if (given.output && given.pv)
    return given.output === given.pv ? undefined : { output: given.output, pv: given.pv }
  const signals = columns.filter(isSignal)
  const rate = (only: Column | undefined, score: (column: Column) => number): Scored<Column>[] =>
    (only ? [only] : signals).map((item) => ({ item, score: score(item) }))
  const measurements = rate(given.pv, measurementScore)

  const pairs = shortlist(rate(given.output, outputScore)).flatMap((output) =>
    shortlist(
      measurements
        .filter((pv) => pv.item !== output.item)
        .map((pv) => ({
          item: { output: output.item, pv: pv.item },
          score: output.score + pv.score + (shareLoopTag(output.item, pv.item) ? 2 : 0),
        })),
    ),
  )
  if (pairs.length === 0) return undefined
  return lowest(pairs, ({ item, score }) => -(score + driveScore(item, seconds))).item
}

function shortlist<T>(candidates: Scored<T>[]): Scored<T>[] {
  return candidates.sort((a, b) => b.score - a.score).slice(0, SHORTLIST)
}

/** FIC-400B and FIT-400B belong to one loop: the same first letter and number. */
function shareLoopTag(a: Column, b: Column): boolean {
  const tagOf = ({ name }: Column): string | undefined =>
    /\b([a-z])[a-z]{0,3}[-_ ]?(\d{2,}[a-z]?)/i.exec(name)?.slice(1).join('')
  return tagOf(a) !== undefined && tagOf(a) === tagOf(b)
}

export function isNamedAsMeasurement(column: Column): boolean {
  return (isNamed(column, 'measurement') || isNamed(column, 'instrument')) && !isNamed(column, 'output')
}

function isNamed({ name }: Column, role: keyof typeof NAMES): boolean {
  return wordsOf(name).some((word) => NAMES[role].test(word))
}

function readable({ values }: Column): number[] {
  return values.filter(Number.isFinite)
}

/** Whether the column runs one way at a steady pace, as a clock or a row counter does. */
function ticks(column: Column): boolean {
  const steps = differences(readable(column))
  const moves = steps.filter(Boolean)
  const usual = median(moves)
  const isSteady = shareOf(moves, (step) => step / usual > 0.4 && step / usual < 2.5) > 0.8
  return isSteady && shareOf(steps, (step) => step / usual >= 0) > 0.98 && moves.length > steps.length / 100
}

function timeScore(column: Column): number {
  const words = wordsOf(column.name)
  const isUnitAlone = words.length === 1 && unitInHeader(column.name) !== undefined
  // T is a temperature as often as a time, and one that rises steadily ticks too.
  const hasOtherUnit = /[[(].+[\])]/.test(column.name) && unitInHeader(column.name) === undefined
  const isShortName = /^t\b/i.test(column.name.replace('_', ' ')) && !hasOtherUnit && ticks(column)
  const named = isNamed(column, 'time') || isUnitAlone || isShortName
  const stamped = column.holdsDates || epochUnit(column.values) !== undefined
  const values = readable(column)
  if (values.length < column.values.length / 2 || spanOf(values) === 0) return 0

  const steps = differences(values)
  const isUnnamedClock = !isNamed(column, 'counter') && !isNamed(column, 'measurement') && ticks(column)
  // A steadily rising measurement with no name must not pass for a clock.
  const keepsPace = shareOf(steps, (step) => step !== 0) > 0.9 && isUnnamedClock
  if (!named && !column.holdsDates && !(stamped && ticks(column)) && !keepsPace) return 0
  const countsRows = steps.every((step) => step === 1)
  const finer = new Set(values).size / values.length + (values.every(Number.isInteger) ? 0 : 0.1)
  const nameScore = isNamed(column, 'time') || isUnitAlone ? 5 : isShortName ? 4 : 0
  return nameScore + (stamped ? 3 : 0) + (countsRows ? 0 : 0.5) + finer
}

function isSignal(column: Column): boolean {
  const values = readable(column)
  const countsRows = values.length > 1 && differences(values).every((step) => step === 1)
  return values.length > 0 && !countsRows && !isStamped(column)
}

function isStamped(column: Column): boolean {
  return column.holdsDates || (epochUnit(column.values) !== undefined && ticks(column))
}

/** A second way of telling the time, or a row number. A counter in a controller is neither. */
export function isClock(column: Column): boolean {
  const isNamedSo = isNamed(column, 'time') || (isNamed(column, 'counter') && column.number === 1)
  const isUnnamedIndex = /^unnamed:/i.test(column.name) || (column.name === '' && column.number === 1)
  const neverFalls = (): boolean => differences(readable(column)).every((step) => step >= 0)
  return column.holdsDates || ((isNamedSo || isUnnamedIndex) && ticks(column) && neverFalls())
}

function outputScore(column: Column): number {
  const values = readable(column)
  const holds = shareOf(differences(values), (step) => step === 0)
  const isIdle = values.every((value) => value === 0)
  const byName =
    (isNamed(column, 'output') ? 0.5 : 0) +
    (column.name.includes('%') ? 0.5 : 0) -
    (isNamed(column, 'instrument') ? 1.5 : 0)
  return byName + holds - (isNamed(column, 'neither') ? 3 : 0) - (isIdle ? 3 : 0)
}

function measurementScore(column: Column): number {
  const levels = new Set(readable(column)).size
  // An output or a flag has a few levels; a measurement has dozens.
  const variety = Math.min(1, Math.log(levels) / Math.log(20))
  const named = isNamed(column, 'measurement') || isNamed(column, 'instrument')
  const isCommand = !named && isNamed(column, 'output') && column.name.includes('%')
  return (named ? 1 : 0) + 3 * variety - (isCommand || isNamed(column, 'neither') ? 3 : 0)
}

/** How well a rough first-order model driven by `output` explains `pv`: 0 for not at all, 2 for 99 %. */
function driveScore({ output, pv }: Signals, seconds: number[]): number {
  const stride = Math.ceil(seconds.length / (20 * TRIAL_ROWS))
  const rows = seconds
    .map((_, row) => row)
    .filter(
      (row) => row % stride === 0 && Number.isFinite(seconds[row] + output.values[row] + pv.values[row]),
    )
    .sort((a, b) => seconds[a] - seconds[b])
  const outputs = rows.map((row) => output.values[row])
  const measured = rows.map((row) => pv.values[row])
  if (rows.length < MIN_ROWS || spanOf(measured) === 0) return 0

  // A constant output may have stepped before the log began. That is possible, but less likely.
  const isConstant = spanOf(outputs) === 0
  const log = {
    timeSeconds: rows.map((row) => seconds[row] - seconds[rows[0]]),
    output: outputs,
    pv: measured,
    outputBefore: isConstant ? 0 : outputs[0],
  }
  const data = thin(toFitData(log), TRIAL_ROWS)
  const [best] = coarseFits(data, TRIAL_GRID)
  const unexplained = best.rmse ** 2 / variance(data.pv)
  // Two columns that move in the same instant are copies or commands, and not cause and effect.
  const isInstant = best.theta === 0 && best.tau < log.timeSeconds[1]
  const score = -Math.log10(Math.max(unexplained, 0.005)) || 0
  return isConstant || isInstant ? score / 4 : score
}
