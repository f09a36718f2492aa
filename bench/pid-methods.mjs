// Each kind of test on the simulated oven, beside the simulated Twido's own auto-tune. All are judged on the true plant.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '../scripts/setup.mjs'
import { ferruleJson, report } from './support/run.mjs'
import { judge } from './support/true-process.mjs'

/** @typedef {import('../src/shared/pid/result').TuningResult} TuningResult */
/** @typedef {TuningResult & { testSeconds: number, onboard: TuningResult['comparison'][number] | null }} TuneResult */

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
 * @param {string} method
 * @returns {Promise<TuneResult>}
 */
function tune(method) {
  return /** @type {Promise<TuneResult>} */ (ferruleJson(['tune', '--demo', '--method', method]))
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

const onboard = await tune('onboard')
if (!onboard.onboard) throw new Error('The auto-tune gave no gains.')
printRow('The controller’s own gains', onboard.testSeconds, onboard.onboard)
for (const method of ['step', 'relay', 'setpoint']) {
  const { testSeconds, comparison } = await tune(method)
  for (const gains of comparison)
    if (gains.id === 'ferrule') printRow(`Ferrule, ${method} test`, testSeconds, gains)
  const share = testSeconds / onboard.testSeconds
  report(`${method} test: ${share.toFixed(2)} of the auto-tune’s time`, share <= SHARE_OF_TIME)
}
