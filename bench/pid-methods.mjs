// Each kind of test on the simulated oven, beside the simulated Twido's own auto-tune. All are judged on the true plant.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '../scripts/setup.mjs'
import { FOLDER, ferruleJson, report } from './support/run.mjs'
import { judge } from './support/true-process.mjs'

/** @typedef {import('../src/shared/pid/result').TuningResult} TuningResult */
/** @typedef {TuningResult & { testSeconds: number, recommendedTs: number | null, onboard: TuningResult['comparison'][number] | null }} TuneResult */

const SHARE_OF_TIME = 0.5

const example = JSON.parse(readFileSync(join(ROOT, 'resources/examples/oven.ferrule.json'), 'utf8'))
const { gain, lagsSeconds, deadTimeSeconds } = example.controllers[0].simulation.plants[0]
const [first, second] = lagsSeconds
const oven = {
  name: 'oven',
  numerator: [gain],
  denominator: [first * second, first + second, 1],
  delay: deadTimeSeconds,
  integrating: false,
}

/**
 * @param {string[]} flags
 * @returns {Promise<TuneResult>}
 */
function tune(...flags) {
  return /** @type {Promise<TuneResult>} */ (ferruleJson(['tune', ...flags]))
}

/**
 * @param {string} name
 * @param {number} seconds
 * @param {TuningResult['comparison'][number]} gains
 */
function printRow(name, seconds, { tuning, outputNoise }) {
  const { iae, ms } = judge(oven, tuning)
  const figures = `IAE ${iae.toFixed(2)}, Ms ${ms.toFixed(2)}, output noise ${(outputNoise / 100).toFixed(1)} %`
  console.log(`${name.padEnd(32)}${(seconds / 60).toFixed(0).padStart(4)} min, ${figures}`)
}

/**
 * @param {string} name
 * @param {TuneResult} result
 */
function printOwn(name, { testSeconds, comparison }) {
  for (const gains of comparison) if (gains.id === 'ferrule') printRow(name, testSeconds, gains)
}

const onboard = await tune('--demo', '--method', 'onboard')
if (!onboard.onboard) throw new Error('The auto-tune gave no gains.')
printRow('The controller’s own gains', onboard.testSeconds, onboard.onboard)
for (const method of ['step', 'relay', 'setpoint']) {
  const result = await tune('--demo', '--method', method)
  printOwn(`Ferrule, ${method} test`, result)
  const share = result.testSeconds / onboard.testSeconds
  report(`${method} test: ${share.toFixed(2)} of the auto-tune’s time`, share <= SHARE_OF_TIME)
}

// Like for like: as little margin as the auto-tune leaves, and the period that Ferrule recommends.
const path = join(FOLDER, 'oven.ferrule.json')
example.loops[0].samplingPeriod = onboard.recommendedTs
writeFileSync(path, JSON.stringify(example))
const fast = await tune('sim:project', '--project', path, '--method', 'relay', '--ms', '1.9', '--yes')
printOwn(`Ferrule, relay, Ms 1.9, Ts ${fast.tuning.ts} s`, fast)
