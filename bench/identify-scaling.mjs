// How `identify` grows with the log: ten times the rows may cost at most ten times the time and memory.
import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { build, installPackages, ROOT } from '../scripts/setup.mjs'

const USUAL_ROWS = 10_000
const GROWTH = 10
const RUNS = 3
const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))'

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
  const runs = Array.from({ length: RUNS }, () => {
    const started = performance.now()
    const args = ['--import', REPORT_MEMORY, join(ROOT, 'bin/ferrule.cjs'), 'identify', path]
    const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' })
    if (status !== 0) throw new Error(stderr)
    return {
      seconds: (performance.now() - started) / 1000,
      megabytes: Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024,
    }
  })
  return {
    seconds: Math.min(...runs.map(({ seconds }) => seconds)),
    megabytes: Math.min(...runs.map(({ megabytes }) => megabytes)),
  }
}

installPackages()
build()
const folder = mkdtempSync(join(tmpdir(), 'ferrule-bench-'))
const [usual, large] = [USUAL_ROWS, GROWTH * USUAL_ROWS].map((rows) => {
  const path = join(folder, `${rows}.csv`)
  writeFileSync(path, logOf(rows))
  const cost = measure(path)
  console.log(`identify, ${rows} rows: ${cost.seconds.toFixed(2)} s, ${cost.megabytes.toFixed(0)} MB`)
  return cost
})
rmSync(folder, { recursive: true })

const [time, memory] = [large.seconds / usual.seconds, large.megabytes / usual.megabytes]
console.log(
  `${GROWTH} times the rows: ${time.toFixed(1)} times the time, ${memory.toFixed(1)} times the memory`,
)
process.exitCode = time <= GROWTH && memory <= GROWTH ? 0 : 1
