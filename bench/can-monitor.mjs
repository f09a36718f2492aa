// Whether the monitor keeps every frame of a full bus at 500 kbit/s, and of ten times that. It needs socat.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { FOLDER, ferrule, report, start } from './support/run.mjs'

/** A frame of eight bytes takes about 125 bits. */
const FULL_BUS = 4000
const SECONDS = 10

/**
 * @param {number} perSecond
 * @returns {Promise<{ lost: number, megabytes: number }>}
 */
async function measure(perSecond) {
  const [port, log] = [`port-${perSecond}`, 'bus.log'].map((name) => join(FOLDER, name))
  const adapter = await start('busy-adapter.mjs', [port, perSecond, SECONDS])
  const options = ['--for', `${SECONDS + 1}`, '--node', '1', '--out', log]
  const { megabytes } = ferrule(['can', 'monitor', `slcan:${port}?bitrate=500000&listen=0`, ...options])
  await adapter.stop()
  const lines = readFileSync(log, 'utf8').trim().split('\n')
  const inOrder = lines.filter((line, at) => Number(line.split('#')[1]) === at)
  return { lost: perSecond * SECONDS - inOrder.length, megabytes }
}

const usual = await measure(FULL_BUS)
const large = await measure(10 * FULL_BUS)
report(
  `at 4,000 frames a second the monitor loses ${usual.lost}, and at 40,000 ${large.lost} (none)`,
  usual.lost + large.lost === 0,
)
report(
  `ten times the frames take ${(large.megabytes / usual.megabytes).toFixed(1)} times the memory, ${large.megabytes.toFixed(0)} MB (at most 10 times)`,
  large.megabytes <= 10 * usual.megabytes,
)
