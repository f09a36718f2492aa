// Scrolling and searching an object dictionary, at 10,000 entries and at ten times that.
import { writeLargeEds } from './support/eds-dictionary.mjs'
import { openPage, reportScrolling } from './support/page.mjs'
import { report } from './support/run.mjs'

const USUAL_ENTRIES = 10_000
/** At the usual size. Within this, a response feels immediate. */
const KEY_LIMIT_MS = 100
const QUERY = 'torque 991'
/** Runs in the page: types the query a letter at a time, and gives the time from each to its painted frame. */
const TYPE = `(async () => {
  const field = document.querySelector('input[type=search]')
  const times = []
  field.focus()
  for (const letter of '${QUERY}') {
    const started = performance.now()
    document.execCommand('insertText', false, letter)
    await new Promise(requestAnimationFrame)
    await new Promise((resolve) => setTimeout(resolve))
    times.push(performance.now() - started)
  }
  return times
})()`

const { page, press, close } = await openPage()
await press('CANopen')
for (const entries of [USUAL_ENTRIES, 10 * USUAL_ENTRIES]) {
  const subject = `dictionary, ${entries.toLocaleString('en')} entries`
  await page.getByLabel('EDS or DCF files').setInputFiles(writeLargeEds(entries))
  await page.getByRole('region', { name: `Device ${entries}` }).waitFor({ timeout: 120_000 })
  await press('Add to the network')
  await page.getByLabel('Supervision').waitFor({ timeout: 120_000 })
  await press('Next: Mapping')
  await reportScrolling(page, subject)

  /** @type {number[]} */
  const times = await page.evaluate(TYPE)
  await page.getByText('Torque 991', { exact: false }).first().waitFor()
  const [slowest, limit] = [Math.max(...times), (KEY_LIMIT_MS * entries) / USUAL_ENTRIES]
  report(
    `${subject}: the slowest key of a search takes ${slowest.toFixed(0)} ms (limit ${limit})`,
    slowest <= limit,
  )
  await press('Back')
}
await close()
