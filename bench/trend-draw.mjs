// A frame of the Trends screen beside one of uPlot: the same 8 pens, the same size, turn and turn about in one Chromium.
import { join } from 'node:path'
import { ROOT } from '../scripts/setup.mjs'
import { openPage } from './support/page.mjs'
import { median, report } from './support/run.mjs'
import { signal } from './support/signal.mjs'
import { CHART, openRecording, recordFor, timeFrames } from './support/trends.mjs'

const PENS = 8
const ROUNDS = 4
const FRAMES = 20
const CASES = [
  { hours: 1, limit: 1 },
  { hours: 24, limit: 0.25 },
]

const { page, press, close } = await openPage()
await press('Trends')
for (const { hours, limit } of CASES) {
  const points = 36_000 * hours
  recordFor(`draw ${hours}`, PENS, hours)
  await openRecording(page, `draw ${hours}`)
  const peer = await openPeer(points)
  /** @type {number[][]} */
  const [own, peers] = [[], []]
  for (let round = 0; round <= ROUNDS; round++) {
    await page.bringToFront()
    const ownTimes = await timeFrames(page, FRAMES)
    await peer.bringToFront()
    /** @type {number[]} */
    const peerTimes = await peer.evaluate(`timeFrames(${FRAMES})`)
    // The first round warms both up.
    if (round === 0) continue
    own.push(...ownTimes)
    peers.push(...peerTimes)
  }
  await peer.close()
  const ratio = median(own) / median(peers)
  report(
    `trend, ${PENS} pens of ${points} points: a frame takes ${median(own).toFixed(1)} ms, uPlot's ${median(peers).toFixed(1)}, so ${ratio.toFixed(2)} of it (limit ${limit})`,
    ratio <= limit,
  )
}
await close()

/**
 * uPlot as it comes, less its legend and cursor, with its data in the page.
 * @param {number} points
 * @returns {Promise<import('@playwright/test').Page>}
 */
async function openPeer(points) {
  const size = await page.locator(CHART).boundingBox()
  const peer = await page.context().browser()?.newPage({ viewport: page.viewportSize() })
  if (!peer || !size) throw new Error('The chart is not on the page.')
  await peer.addScriptTag({ path: join(ROOT, 'node_modules/uplot/dist/uPlot.iife.min.js') })
  await peer.addStyleTag({ path: join(ROOT, 'node_modules/uplot/dist/uPlot.min.css') })
  await peer.evaluate(`{
    ${signal}
    const column = (valueAt) => Array.from({ length: ${points} }, (_, row) => valueAt(row))
    const pens = Array.from({ length: ${PENS} }, (_, pen) => column((row) => signal(pen, row)))
    const times = column((row) => 1.8e9 + row / 10)
    let onDraw = () => {}
    const plot = new uPlot({
      width: ${size.width},
      height: ${size.height},
      legend: { show: false },
      cursor: { show: false },
      series: [{}, ...pens.map((_, pen) => ({ stroke: 'hsl(' + 45 * pen + ' 70% 40%)' }))],
      hooks: { draw: [() => onDraw()] },
    }, [times, ...pens], document.body)
    window.timeFrames = async (frames) => {
      const taken = []
      for (let frame = 0; frame < frames; frame++) {
        await new Promise((next) => requestAnimationFrame(() => setTimeout(next, 20)))
        const margin = (${points} / 10) * 0.001 * (1 + (frame % 5))
        const startMs = performance.now()
        await new Promise((drawn) => {
          onDraw = drawn
          plot.setScale('x', { min: times[0] - margin, max: times.at(-1) + margin })
        })
        plot.ctx.getImageData(0, 0, 1, 1)
        taken.push(performance.now() - startMs)
      }
      return taken
    }
    undefined
  }`)
  return peer
}
