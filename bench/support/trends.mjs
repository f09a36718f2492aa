import { execFileSync } from 'node:child_process'
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'vite'
import { ROOT } from '../../scripts/setup.mjs'
import { FOLDER } from './run.mjs'

/** @typedef {import('@playwright/test').Page} Page */

export const CHART = '.trend-chart'

await build({
  configFile: false,
  logLevel: 'error',
  resolve: { alias: { '@shared': join(ROOT, 'src/shared') } },
  ssr: { noExternal: true },
  build: {
    ssr: join(ROOT, 'bench/support/long-recording.ts'),
    outDir: join(FOLDER, 'recorder'),
    rollupOptions: { output: { entryFileNames: 'main.mjs' } },
  },
})

/**
 * Runs the window's sampler, triggers and recorder on a simulated clock, into the folder that the window lists.
 * @param {string} name
 * @param {number} pens
 * @param {number} hours
 * @returns {{ megabytes: number[], peakMegabytes: number, bytes: number }}
 */
export function recordFor(name, pens, hours) {
  mkdirSync(join(FOLDER, 'recordings'), { recursive: true })
  const args = [join(FOLDER, 'recorder/main.mjs'), join(FOLDER, 'recordings', `${name}.ftrend`), pens, hours]
  return JSON.parse(
    execFileSync(process.execPath, ['--expose-gc', ...args.map(String)], { encoding: 'utf8' }),
  )
}

/**
 * Opens one of those from the Trends screen.
 * @param {Page} page
 * @param {string} name
 * @returns {Promise<number>} the seconds from the click to the first picture's pixels
 */
export async function openRecording(page, name) {
  const back = page.getByRole('button', { name: 'Back to live' })
  if (await back.isVisible()) await back.click()
  await page.getByRole('button', { name: 'Open…' }).click()
  await page.getByText(name, { exact: true }).waitFor()
  return page.evaluate(`(async () => {
    const startMs = performance.now()
    document.querySelector('[title$="${name}.ftrend"]').click()
    while (!document.querySelector('${CHART} canvas')) await new Promise(requestAnimationFrame)
    document.querySelector('${CHART} canvas').getContext('2d').getImageData(0, 0, 1, 1)
    return (performance.now() - startMs) / 1000
  })()`)
}

/**
 * Zooms a little at a time, so that every frame shows another view of nearly all of the recording.
 * @param {Page} page
 * @param {number} frames
 * @returns {Promise<number[]>} for each, the milliseconds from the wheel, through main and back, to the pixels
 */
export function timeFrames(page, frames) {
  return page.evaluate(`(async () => {
    const chart = document.querySelector('${CHART}')
    const canvas = chart.querySelector('canvas')
    const times = []
    for (let frame = 0; frame < ${frames}; frame++) {
      await new Promise((next) => requestAnimationFrame(() => setTimeout(next, 20)))
      const painted = new Promise((done) => {
        const observer = new MutationObserver(() => done(observer.disconnect()))
        observer.observe(canvas, { attributeFilter: ['data-from'] })
      })
      const startMs = performance.now()
      chart.dispatchEvent(new WheelEvent('wheel', { deltaY: frame % 10 < 5 ? -4 : 4, clientX: 600 }))
      await painted
      canvas.getContext('2d').getImageData(0, 0, 1, 1)
      times.push(performance.now() - startMs)
    }
    return times
  })()`)
}
