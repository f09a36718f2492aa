// How `identify` grows with the log: ten times the rows may cost at most ten times the time and memory.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { FOLDER, ferrule, report } from './support/run.mjs'

const USUAL_ROWS = 10_000
const GROWTH = 10
const RUNS = 3
const USUAL_LIMIT_SECONDS = 2

/**
 * An oven logged in automatic, so that the output differs in every row: the fit's worst case.
 * @param {number} rows
 * @returns {string}
 */
function logOf(rows) {
  const lines = ['time,output,temperature']
  const spacingSeconds = 4000 / rows
  const outputs = Array.from(
    { length: rows },
    (_, row) => 3000 + (row > rows / 10 ? 1000 : 0) + ((row * 37) % 11),
  )
  let level = 3000
  outputs.forEach((output, row) => {
    lines.push(
      `${(row * spacingSeconds).toFixed(3)},${output},${(0.16 * level + ((row * 7919) % 13) / 6).toFixed(1)}`,
    )
    level += ((outputs[row - rows / 100] ?? 3000) - level) * -Math.expm1(-spacingSeconds / 570)
  })
  return lines.join('\n')
}

/**
 * @param {string} path
 * @returns {{ seconds: number, megabytes: number }} the least of several runs
 */
function measure(path) {
  const runs = Array.from({ length: RUNS }, () => ferrule(['identify', path]))
  return {
    seconds: Math.min(...runs.map(({ seconds }) => seconds)),
    megabytes: Math.min(...runs.map(({ megabytes }) => megabytes)),
  }
}

const [usual, large] = [USUAL_ROWS, GROWTH * USUAL_ROWS].map((rows) => {
  const path = join(FOLDER, `${rows}.csv`)
  writeFileSync(path, logOf(rows))
  const cost = measure(path)
  console.log(`identify, ${rows} rows: ${cost.seconds.toFixed(2)} s, ${cost.megabytes.toFixed(0)} MB`)
  return cost
})

report(
  `identify, ${USUAL_ROWS} rows: ${(usual.seconds / USUAL_LIMIT_SECONDS).toFixed(2)} of the limit of ${USUAL_LIMIT_SECONDS} s`,
  usual.seconds <= USUAL_LIMIT_SECONDS,
)
const [time, memory] = [large.seconds / usual.seconds, large.megabytes / usual.megabytes]
report(
  `identify, ${GROWTH} times the rows: ${time.toFixed(1)} times the time, ${memory.toFixed(1)} times the memory`,
  time <= GROWTH && memory <= GROWTH,
)
