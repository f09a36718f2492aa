// 16 pens at 10 Hz for a simulated day, and for ten: the recorder's memory, and the time to open each file.
import { openPage } from './support/page.mjs'
import { median, report } from './support/run.mjs'
import { openRecording, recordFor, timeFrames } from './support/trends.mjs'

const PENS = 16
const OPEN_LIMIT_SECONDS = 1
/** The second half of a run may use this much more than the first. */
const GROWTH_LIMIT = 1.15

for (const hours of [24, 240]) {
  const name = `long ${hours}`
  const { megabytes, peakMegabytes, bytes } = recordFor(name, PENS, hours)
  const [early, late] = [megabytes.slice(0, 6), megabytes.slice(6)].map((half) => Math.max(...half))
  report(
    `trend, ${hours} h of ${PENS} pens: up to ${early.toFixed(1)} MB in use in the first half and ${late.toFixed(1)} in the second (limit ${GROWTH_LIMIT} times); the process peaks at ${peakMegabytes.toFixed(0)} MB; the file has ${(bytes / 1e6).toFixed(0)} MB`,
    late <= GROWTH_LIMIT * early,
  )

  const { page, press, close } = await openPage()
  await press('Trends')
  const seconds = await openRecording(page, name)
  const frameMs = median(await timeFrames(page, 40))
  await close()
  report(
    `trend, ${hours} h of ${PENS} pens: the first picture after ${seconds.toFixed(2)} s (limit ${OPEN_LIMIT_SECONDS}), then ${frameMs.toFixed(0)} ms a frame`,
    seconds <= OPEN_LIMIT_SECONDS,
  )
}
