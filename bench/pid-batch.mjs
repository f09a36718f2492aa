// Åström and Hägglund's test batch: each process is tuned by `identify` from one noisy log, and judged on the truth.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '../scripts/setup.mjs'
import { FOLDER, ferruleJson, report } from './support/run.mjs'
import { judge, stepLogOf, stretched } from './support/true-process.mjs'

const BATCH = join(ROOT, '../shared/pid-batch/batch.json')
const NOISE = 2
const MORE_NOISE = 5 * NOISE
const HIGHEST_OPTIMAL_GAIN = 10
const TARGET = { iae: 1.1, ms: 1.65, worstMs: 2 }
const RULES = {
  zieglerNichols: 'Ziegler-Nichols',
  cohenCoon: 'Cohen-Coon',
  simcPI: 'SIMC PI',
  amigo: 'AMIGO',
}
const AT_ONCE = 2

/** @typedef {import('./support/true-process.mjs').Process & { optimal?: { kc: number, iae: number }, rules?: Record<string, { ms: number, iae: number }> }} Entry */
/** @typedef {import('../src/shared/pid/result').TuningResult} TuningResult */
/** @typedef {{ name: string, iae: number, ms: number }} Verdict */

/**
 * @param {Entry[]} entries
 * @param {number} noise
 * @returns {Promise<Verdict[]>} the IAE as a share of the optimum
 */
async function tuneAll(entries, noise) {
  /** @type {Verdict[]} */
  const verdicts = []
  const queue = entries.entries()
  const work = async () => {
    for (const [at, entry] of queue) {
      const process = stretched(entry)
      const path = join(FOLDER, `batch-${at}.csv`)
      writeFileSync(path, stepLogOf(process, noise, 7919 * (at + 1)))
      const { words, tuning } = /** @type {TuningResult} */ (await ferruleJson(['identify', path]))
      const sign = tuning.action === 'reverse' ? 1 : -1
      const gains = { kp: (sign * words.kp) / 100, ti: words.ti / 10, td: words.td / 10, ts: tuning.ts }
      const { iae, ms } = judge(process, gains)
      verdicts.push({ name: entry.name, ms, iae: iae / process.factor / (entry.optimal?.iae ?? Number.NaN) })
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, work))
  return verdicts
}

/**
 * @param {Verdict[]} verdicts
 * @returns {{ iae: number, ms: number, worst: Verdict, above: number }}
 */
function summarise(verdicts) {
  const median = (/** @type {number[]} */ values) => {
    const sorted = values.sort((a, b) => a - b)
    return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
  }
  return {
    iae: median(verdicts.map(({ iae }) => iae)),
    ms: median(verdicts.map(({ ms }) => ms)),
    worst: verdicts.reduce((a, b) => (b.ms > a.ms ? b : a)),
    above: verdicts.filter(({ ms }) => ms > TARGET.worstMs).length,
  }
}

/**
 * @param {string} name
 * @param {Verdict[]} verdicts
 */
function printRow(name, verdicts) {
  const { iae, ms, above } = summarise(verdicts)
  console.log(
    `${name.padEnd(30)}median IAE ${iae.toFixed(2)}, median Ms ${ms.toFixed(2)}, ${above} above Ms 2`,
  )
}

/** @param {Entry[]} entries */
async function run(entries) {
  const usual = entries.filter(({ optimal }) => optimal && optimal.kc <= HIGHEST_OPTIMAL_GAIN)
  const integrating = entries.filter((entry) => entry.integrating)
  const others = entries.filter((entry) => !usual.includes(entry) && !entry.integrating)
  const describeWorst = (/** @type {Verdict[]} */ verdicts) => {
    const { name, ms } = summarise(verdicts).worst
    return `the worst Ms is ${ms.toFixed(2)} (${name})`
  }

  for (const [key, name] of Object.entries(RULES)) {
    const listed = usual.map(({ rules = {}, optimal }) => ({
      name,
      ms: rules[key].ms ?? Infinity,
      iae: (rules[key].iae ?? Infinity) / (optimal?.iae ?? 1),
    }))
    printRow(name, listed)
  }
  const own = await tuneAll(usual, NOISE)
  printRow('Ferrule', own)
  const { iae, ms, above } = summarise(own)
  report(`${own.length} processes: median IAE ${iae.toFixed(2)} of the optimum`, iae <= TARGET.iae)
  report(`${own.length} processes: median Ms ${ms.toFixed(2)}`, ms <= TARGET.ms)
  report(`${own.length} processes: ${describeWorst(own)}`, above === 0)

  for (const [name, group] of Object.entries({ integrating, 'high-gain': others })) {
    const verdicts = await tuneAll(group, NOISE)
    report(`${group.length} ${name} processes: ${describeWorst(verdicts)}`, summarise(verdicts).above === 0)
  }
  const noisy = await tuneAll(entries, MORE_NOISE)
  printRow(
    'Ferrule, five times the noise',
    noisy.filter((verdict) => usual.some(({ name }) => name === verdict.name)),
  )
  report(
    `all ${entries.length} with five times the noise: ${describeWorst(noisy)}`,
    noisy.every((verdict) => verdict.ms < Infinity),
  )
}

if (existsSync(BATCH)) await run(JSON.parse(readFileSync(BATCH, 'utf8')))
else console.log('skipped: the test batch needs a shared/pid-batch folder beside the checkout')
