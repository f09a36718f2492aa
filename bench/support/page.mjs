import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { chromium } from '@playwright/test'
import { ROOT } from '../../scripts/setup.mjs'
import { prepareTools } from '../../scripts/test-tools.mjs'
import { FOLDER, report } from './run.mjs'

/** Two frames of a 60 Hz screen. */
const LIMIT_MS = 34
const FRAMES = 120
const PIXELS_A_FRAME = 56
/** Runs in the page, and gives each frame's time. */
const SCROLL = `(async () => {
  const times = []
  while (times.length <= ${FRAMES}) {
    times.push(await new Promise(requestAnimationFrame))
    document.querySelector('.long-table').scrollTop += ${PIXELS_A_FRAME}
  }
  return times
})()`

/** @typedef {import('@playwright/test').Page} Page */

/**
 * Opens the web host in Chromium.
 * @returns {Promise<{ page: Page, press: (name: string) => Promise<void>, close: () => Promise<void> }>}
 */
export async function openPage() {
  const server = spawn(process.execPath, [join(ROOT, 'bin/ferrule.cjs'), 'serve'], {
    env: { ...process.env, FERRULE_HOME: FOLDER },
    stdio: ['ignore', 'pipe', 'ignore'],
  })
  const [address] = await once(server.stdout, 'data')
  const browser = await chromium.launch({ executablePath: prepareTools().chromium })
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } })
  await page.goto(String(address).trim())
  return {
    page,
    press: (name) => page.getByRole('button', { name, exact: true }).click(),
    close: () => browser.close().then(() => void server.kill()),
  }
}

/**
 * Scrolls the page's long table, and reports its frame times.
 * @param {Page} page
 * @param {string} subject
 */
export async function reportScrolling(page, subject) {
  /** @type {number[]} */
  const times = await page.evaluate(SCROLL)
  const frameMs = times.slice(1).map((time, frame) => time - times[frame])
  const [median, slow] = [0.5, 0.95].map(
    (share) => frameMs.toSorted((a, b) => a - b)[Math.floor(share * FRAMES)],
  )
  report(
    `${subject}: a frame takes ${median.toFixed(0)} ms, and 95 % take ${slow.toFixed(0)} ms or less (limit ${LIMIT_MS})`,
    slow <= LIMIT_MS,
  )
}
